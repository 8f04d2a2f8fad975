/* The figures that a model reads, and those that it declares. */
#include <math.h>
#include <string.h>

#include "calls.h"
#include "execute.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/measure/figures.h"

/* A run that met its limit still gets this much for the calls of its figures. */
#define ROOM_FOR_FIGURES (UINT64_C(1) << 26)

static const Statistic *statistic_of(const Machine *vm, const Quad *quad) {
    assert(quad->opcode == OP_STATISTIC);
    return &vm->program->statistics.items[quad->operands[1]];
}

/* For any subject but a label. */
static Item statistic_item(Machine *vm, const Quad *quad) {
    const Statistic *statistic = statistic_of(vm, quad);
    const uint32_t index = statistic->index;
    const bool is_variable = statistic->subject == SUBJECT_ACCUMULATED;
    if (!is_variable && quad->operands[2] == ABSENT)
        return entity_item(whole_entity(vm, index));
    const uint32_t element =
        quad->operands[2] == ABSENT
            ? 0
            : checked_subscript(vm, statistic_subject_name(vm->program, statistic),
                                value_of(vm, quad->operands[2]).integer,
                                is_variable ? vm->variables[index].length
                                            : vm->entities[index].length);
    return is_variable ? gauge_item(&vm->variables[index].gauges[element])
                       : entity_item(entity_element(vm, index, element));
}

Watch **statistic_watchers(Machine *vm, const Quad *quad) {
    const Statistic *statistic = statistic_of(vm, quad);
    return statistic->subject == SUBJECT_LABEL
               ? &label_at(vm, statistic->index)->watchers
               : &as_table(statistic_item(vm, quad).entity)->identity.watchers;
}

Value read_statistic(Machine *vm, const Quad *quad) {
    const Statistic *statistic = statistic_of(vm, quad);
    const FigureKey key = vm->keys[quad->operands[1]];
    if (statistic->subject == SUBJECT_LABEL)
        return (Value){.integer = label_at(vm, statistic->index)->count};
    const Value value = figure_of(vm, statistic_item(vm, quad), key);
    if (key.type == TYPE_REAL && isnan(value.real)) {
        vm->is_undefined = true;
        fault(vm, NULL,
              "%s.%s is undefined: there is too little to work it out from, so test a count or the "
              "time first",
              statistic_subject_name(vm->program, statistic), statistic->key);
    }
    return value;
}

static double evaluate(Machine *vm, uint32_t figure) {
    const Routine *routine = &vm->program->routines.items[figure];
    drop_calls(current(vm));
    push_frame(vm, calls_with_room(vm, &vm->routines[figure]),
               &(Call){.callee = &vm->routines[figure]}, 0);
    vm->steps_at_advance = vm->steps;
    Instruction *ip = &vm->instructions[routine->first_quad];
    while (quad_of(vm, ip)->opcode != OP_RETURN || claims_of(current(vm))->calls->depth > 1)
        ip = execute_quad(vm, ip);
    load_frame(vm);
    return value_of(vm, routine->result).real;
}

static double evaluate_or_undefined(Machine *vm, uint32_t figure) {
    vm->is_undefined = false;
    switch (setjmp(vm->exit)) {
    case 0: return evaluate(vm, figure);
    case EXIT_SKIPPED: break;
    default: return NAN;
    }
    if (!vm->is_undefined) {
        buffer_printf(&vm->message, ", so figure %s is undefined",
                      vm->program->routines.items[figure].name);
        advise(vm, TOPIC_FIGURE, figure, current_place(vm));
    }
    return NAN;
}

void collect_declared_figures(Machine *vm, Results *results) {
    /* It stands for the transaction whose calls a figure would make, were the run still on. */
    struct {
        Transaction header;
        Claims claims;
        Links links;
    } nobody = {.header.due = DUE_NEVER};
    set_current(vm, &nobody.header);
    vm->is_concluding = true;
    vm->budget.most += vm->budget.most < UINT64_MAX / 2 ? ROOM_FOR_FIGURES : 0;
    for (uint32_t i = 0; i < vm->program->routines.count; i++) {
        const char *name = vm->program->routines.items[i].name;
        if (!vm->program->routines.items[i].is_figure)
            continue;
        const NamedValue figure = {arena_copy_text(&results->storage, name, strlen(name)),
                                   TYPE_REAL,
                                   {.real = evaluate_or_undefined(vm, i)},
                                   NULL};
        ARRAY_PUSH(results->figures, figure);
    }
    set_current(vm, NULL);
}
