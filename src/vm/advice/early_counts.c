/* A plain `read` starts its transaction at once, and so counts it at its label at once. Finds
 * where the transaction then waits for its moment, so that the count is not one of arrivals. */
#include <inttypes.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/state/census.h"

/* How far a transaction is followed from its label. */
enum { MOST_QUADS = 32 };

/* Whether the statement that ends in this WAIT takes the clock from something. */
static bool waits_for_moment(const Quad *label, const Quad *wait) {
    bool subtracts = false;
    for (const Quad *quad = wait - 1; quad > label && quad->resume == wait->resume; quad--) {
        if (quad->opcode == OP_TIME)
            return subtracts;
        subtracts |= quad->opcode == OP_SUB_INT || quad->opcode == OP_SUB_REAL;
    }
    return false;
}

static bool has_alarm(const Quad *until) {
    const Quad *quad = until + 1;
    while (quad->opcode != OP_BLOCK && quad->opcode != OP_ALARM_INT &&
           quad->opcode != OP_ALARM_REAL)
        quad++;
    return quad->opcode != OP_BLOCK;
}

/* The `wait ARRIVAL - time` or `wait until time ≥ ARRIVAL` that is the first stop after the label,
 * or NULL. */
static const Quad *find_wait(const Quad *label) {
    for (const Quad *quad = label + 1; quad - label <= MOST_QUADS; quad++) {
        if (quad->opcode == OP_WAIT)
            return waits_for_moment(label, quad) ? quad : NULL;
        if (quad->opcode == OP_UNTIL)
            return has_alarm(quad) ? quad : NULL;
        if (opcode_info[quad->opcode].control != CONTROL_ON && quad->opcode != OP_SET_PRIORITY &&
            quad->opcode != OP_READ)
            break;
    }
    return NULL;
}

static int64_t count_waiting(const Machine *vm, uint32_t process, uint32_t wait) {
    const Instruction *ip = &vm->instructions[wait];
    if (quad_of(vm, ip)->opcode == OP_UNTIL)
        return ip->state.backlog->length;
    const RoutineState *state = &vm->routines[process];
    int64_t count = 0;
    for (const Slab *slab = state->slabs; slab; slab = slab->next)
        for (size_t i = 0; i < slab->used; i++) {
            const Transaction *transaction = record_in(state, slab, i);
            count += transaction->due > vm->now && transaction->pc == ip + 1;
        }
    return count;
}

static bool is_count_shown(Machine *vm, const LabelState *label) {
    const Program *program = vm->program;
    bool is = !vm->options->shows_only_figures;
    for (size_t i = 0; i < program->statistics.count; i++)
        is |= program->statistics.items[i].subject == SUBJECT_LABEL &&
              program->statistics.items[i].index == label->quad;
    buffer_add_text(new_message(vm), "labels.");
    program_add_routine_name(program, label->routine, &vm->message);
    buffer_printf(&vm->message, ".%s", label_name(vm, label->quad));
    return is || is_chosen_figure(vm, buffer_text(&vm->message));
}

static void check_read(Machine *vm, const Quad *read) {
    const Program *program = vm->program;
    const Quad *start = &program->quads.items[read->operands[1]];
    const Quad *wait = start->opcode == OP_LABEL ? find_wait(start) : NULL;
    if (!wait)
        return;
    const LabelState *label = label_at(vm, read->operands[1]);
    const Routine *routine = &program->routines.items[label->routine];
    const uint32_t process = routine->process == ABSENT ? label->routine : routine->process;
    const int64_t waiting = count_waiting(vm, process, (uint32_t)(wait - program->quads.items));
    const bool was_cleared = vm->statistics_start > 0 && label->count == 0;
    if ((waiting == 0 && !was_cleared) || !is_count_shown(vm, label))
        return;
    buffer_printf(new_message(vm),
                  "%s counts each row when it is read, not when its wait on line %" PRIu32
                  " is over, so ",
                  label_name(vm, label->quad), wait->place.line);
    if (was_cleared) {
        buffer_add_text(&vm->message, "all were cleared with the statistics at ");
        add_clock(vm, vm->statistics_start, &vm->message);
    } else {
        buffer_printf(&vm->message, "it includes %" PRId64 " that had not arrived by the end",
                      waiting);
    }
    buffer_printf(&vm->message,
                  "; in place of that wait, write 'read %" PRIu32
                  " to %s at' and the local that holds the moment",
                  read->operands[0], label_name(vm, label->quad));
    advise(vm, TOPIC_EARLY_COUNT, 0, read->place);
}

void warn_of_early_counts(Machine *vm) {
    const Quad *quads = vm->program->quads.items;
    for (size_t i = vm->program->setup_count; i < vm->program->quads.count; i++)
        if (quads[i].opcode == OP_READ && (i < 2 || quads[i - 2].opcode != OP_AWAIT_ROW))
            check_read(vm, &quads[i]);
}
