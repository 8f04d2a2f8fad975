/* The general code: what each quad means, in every case. */
#include <inttypes.h>

#include "calls.h"
#include "execute.h"
#include "ties.h"
#include "unit_files.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/resources/requests.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"
#include "vm/state/census.h"

uint32_t checked_subscript(Machine *vm, const char *name, int64_t subscript, uint32_t length) {
    if (subscript < 1 || subscript > length)
        fault(vm, NULL, SUBSCRIPT_OUT_OF_RANGE, subscript, name, length);
    return (uint32_t)subscript - 1;
}

Identity *entity_at(Machine *vm, const Quad *quad, int position) {
    assert(role_is_entity(opcode_info[quad->opcode].roles[position]));
    const uint32_t entity = quad->operands[position];
    const uint32_t subscript = quad->operands[position + 1];
    if (subscript == ABSENT)
        return whole_entity(vm, entity);
    return entity_element(vm, entity,
                          checked_subscript(vm, vm->program->entities.items[entity].name,
                                            value_of(vm, subscript).integer,
                                            vm->entities[entity].length));
}

Instruction *arrive_at(Machine *vm, const Transaction *transaction, uint32_t quad) {
    if (vm->program->quads.items[quad].opcode != OP_LABEL)
        return &vm->instructions[quad];
    label_at(vm, quad)->count++;
    notify(vm, &label_at(vm, quad)->watchers);
    tell_event(vm, EVENT_LABEL, transaction, NULL, quad);
    return &vm->instructions[quad + 1];
}

Instruction *jump_to(Machine *vm, uint32_t quad) {
    if (&vm->instructions[quad] <= vm->ip)
        count_step(vm);
    return arrive_at(vm, current(vm), quad);
}

static int64_t integer_at(const Machine *vm, const Quad *quad, int position) {
    return value_of(vm, quad->operands[position]).integer;
}

static Instruction *calculate(Machine *vm, const Quad *quad) {
    const Value b = value_of(vm, quad->operands[1]);
    const Value c = quad->operands[2] == ABSENT ? b : value_of(vm, quad->operands[2]);
    Value result;
    if (!(vm->ip->is_of_time ? arithmetic_of_time(vm, quad->opcode, b, c, &result)
                             : arithmetic_apply(quad->opcode, b, c, &result))) {
        vm->is_undefined = arithmetic_divides_by_zero(quad->opcode, c);
        arithmetic_explain(quad->opcode, b, c, new_message(vm));
        fault_with_message(vm, NULL);
    }
    if (opcode_rounds(quad->opcode)) {
        rounding_add(vm->ip->state.rounding, b.real, result.integer);
        vm->ip->state.rounding->latest_excess = b.real - (double)result.integer;
    }
    return store_result(vm, quad, result);
}

/* A relation is true when it jumps to its end. */
static Instruction *take_branch(Machine *vm, uint32_t target) {
    const Reads *reads = vm->ip->reads;
    return reads && target == quad_of(vm, reads->until)->operands[0]
               ? pass_relation(vm, reads->until)
               : jump_to(vm, target);
}

static Instruction *branch_if(Machine *vm, const Quad *quad) {
    return compare_operands(vm, quad) & orders_of_jump(quad->opcode)
               ? take_branch(vm, quad->operands[2])
               : vm->ip + 1;
}

static Instruction *select_label(Machine *vm, const Quad *quad) {
    const Operands targets = quad_operands(vm->program, quad, 1);
    const int64_t selector = integer_at(vm, quad, 0);
    if (selector < 0 || selector > targets.count)
        fault(vm, NULL, "this 'go to' has %" PRIu32 " label%s, so it cannot choose number %" PRId64,
              targets.count, targets.count == 1 ? "" : "s", selector);
    return selector == 0 ? vm->ip + 1 : jump_to(vm, targets.items[selector - 1]);
}

static Instruction *access_element(Machine *vm, const Quad *quad) {
    const uint32_t array = quad->operands[1];
    const uint32_t element =
        checked_subscript(vm, vm->program->variables.items[array].name, integer_at(vm, quad, 2),
                          vm->variables[array].length);
    Value *elements = at_slot(vm, vm->variables[array].slot);
    if (vm->ip->reads && vm->variables[array].watchers)
        note_cell(vm, &vm->variables[array].watchers[element]);
    if (quad->opcode == OP_LOAD)
        return store_result(vm, quad, elements[element]);
    assign_element(vm, array, elements, element, value_of(vm, quad->operands[0]));
    return vm->ip + 1;
}

static Value sum_of(Machine *vm, uint32_t array) {
    const VariableState *state = &vm->variables[array];
    Value sum;
    if (!arithmetic_sum(vm->program->variables.items[array].type, at_slot(vm, state->slot),
                        state->length, &sum, new_message(vm)))
        fault_with_message(vm, NULL);
    return sum;
}

static int64_t flat_subscript(Machine *vm, const Quad *quad) {
    const char *name = vm->program->variables.items[quad->operands[1]].name;
    const VariableState *matrix = &vm->variables[quad->operands[1]];
    const uint32_t *subscripts = quad_operands(vm->program, quad, 2).items;
    const uint32_t row = checked_subscript(vm, name, value_of(vm, subscripts[0]).integer,
                                           matrix->length / matrix->columns);
    return row * matrix->columns +
           checked_subscript(vm, name, value_of(vm, subscripts[1]).integer, matrix->columns) + 1;
}

static Instruction *store_integer(Machine *vm, const Quad *quad, int64_t value) {
    return store_result(vm, quad, (Value){.integer = value});
}

static Instruction *store_reference(Machine *vm, const Quad *quad, Transaction *transaction) {
    return store_result(vm, quad, reference_to(transaction));
}

static int64_t to_ticks(Machine *vm, double time) {
    int64_t ticks;
    if (!ticks_from_time(vm->program->time_unit, time, &ticks))
        fault(vm, NULL, "%.10g %s is more than the clock can hold, which is about %.3g", time,
              time_unit_name(vm->program->time_unit),
              time_from_ticks(vm->program->time_unit, INT64_MAX));
    rounding_add(vm->ip->state.rounding, time * vm->ticks_per_unit, ticks);
    return ticks;
}

static void count_negative_wait(const Machine *vm, int64_t duration) {
    if (duration < 0) {
        vm->ip->state.durations->negative_count++;
        vm->ip->state.durations->negative_sum -= (double)duration;
    }
}

Instruction *wait_and_count(Machine *vm, int64_t duration) {
    count_negative_wait(vm, duration);
    return wait_for(vm, duration);
}

static Instruction *perform_wait(Machine *vm, const Quad *quad) {
    const int64_t duration = integer_at(vm, quad, 0);
    vm->ip->state.durations->sum += (uint64_t)duration;
    count_negative_wait(vm, duration);
    return quad->opcode == OP_WAIT ? wait_for(vm, duration)
                                   : wait_during(vm, duration, &vm->calendars[quad->operands[1]]);
}

static bool is_open(Machine *vm, const CalendarState *calendar) {
    if (vm->ip->reads)
        set_calendar_alarm(vm, calendar);
    return calendar_is_open(calendar, vm->now);
}

/* One that never closes stays open for all the time that the clock has left. */
static int64_t time_to_closing(const Machine *vm, const CalendarState *calendar) {
    if (!calendar_is_open(calendar, vm->now))
        return 0;
    const uint64_t closing = calendar_next_change(calendar, vm->now);
    return (closing > INT64_MAX ? INT64_MAX : (int64_t)closing) - vm->now;
}

static bool is_of_process(const Machine *vm, const Quad *quad) {
    const Transaction *subject = referent(vm, value_of(vm, quad->operands[1]));
    return subject && program_is_a(vm->program, subject->process, quad->operands[2]);
}

static bool is_full(const Store *store) {
    return store->occupancy.value >= store->capacity;
}

static void set_tracing(Machine *vm, bool is_on) {
    vm->is_tracing = is_on;
    vm->moves_need_care = true;
    vm->fast_until = 0;
}

/* The one place where each opcode gets its meaning. It has no default, so none can be forgotten. */
Instruction *execute_quad(Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t a = quad->operands[0];
    vm->ip = ip;
    load_frame(vm);
    if (ip->reads)
        note_reads(vm, ip);
    switch (quad->opcode) {
#define X(name, effect, control, traits, a, b, c) case OP_##name:
        SOL_ARITHMETIC_OPCODES(X)
#undef X
        return calculate(vm, quad);
    case OP_JUMP: return take_branch(vm, a);
    case OP_IF_EQ_INT:
    case OP_IF_NE_INT:
    case OP_IF_LT_INT:
    case OP_IF_LE_INT:
    case OP_IF_EQ_REAL:
    case OP_IF_NE_REAL:
    case OP_IF_LT_REAL:
    case OP_IF_LE_REAL:
    case OP_IF_EQ_REF:
    case OP_IF_NE_REF: return branch_if(vm, quad);
    case OP_SWITCH: return select_label(vm, quad);
    case OP_LABEL: return arrive_at(vm, current(vm), ip->quad);
    case OP_CALL: return call_procedure(vm, ip);
    case OP_RETURN: return return_from_procedure(vm);

    case OP_LOAD:
    case OP_STORE: return access_element(vm, quad);
    case OP_INDEX: return store_integer(vm, quad, flat_subscript(vm, quad));
    case OP_TIME: return store_integer(vm, quad, vm->now);
    case OP_PRIORITY: return store_integer(vm, quad, current(vm)->priority);
    case OP_BUSY: return store_integer(vm, quad, is_busy(vm, as_facility(entity_at(vm, quad, 1))));
    case OP_FULL: return store_integer(vm, quad, is_full(as_store(entity_at(vm, quad, 1))));
    case OP_OCCUPANCY:
        return store_integer(vm, quad, as_store(entity_at(vm, quad, 1))->occupancy.value);

    case OP_RANDOM:
    case OP_RANGE:
    case OP_CHANCE:
    case OP_EXPONENTIAL:
    case OP_NORMAL:
    case OP_POISSON:
    case OP_GEOMETRIC:
    case OP_UNIFORM:
    case OP_TRIANGULAR:
    case OP_ERLANG:
    case OP_GAMMA:
    case OP_LOGNORMAL:
    case OP_WEIBULL:
    case OP_BETA:
    case OP_PERT:
    case OP_BINOMIAL: return store_result(vm, quad, draw_value(vm, ip));
    case OP_PICK: return store_result(vm, quad, draw_choice(vm, quad));
    case OP_DISCRETE:
    case OP_DISCRETE_OF: return store_integer(vm, quad, draw_discrete(vm, quad));
    case OP_INTERARRIVAL:
        return store_result(vm, quad, (Value){.real = draw_interarrival(vm, quad)});

    case OP_SPAWN: spawn(vm, a); break;
    case OP_CANCEL: cancel_current(vm); return NULL;
    case OP_STOP: end_run(vm, ENDING_STOP, STATUS_DONE);
    case OP_WAIT:
    case OP_WAIT_DURING: return perform_wait(vm, quad);
    case OP_SET_PRIORITY: return set_priority(vm, integer_at(vm, quad, 0));
    case OP_SET_TIME: set_clock(vm, integer_at(vm, quad, 0)); break;
    case OP_UNTIL: begin_relation(vm); break;
    case OP_BLOCK: assert(ip->reads); return fail_relation(vm, ip->reads->until);
    case OP_ALARM_INT:
    case OP_ALARM_REAL: set_alarm(vm, ip); break;
    case OP_WITHIN: vm->within_time = time_after(vm, integer_at(vm, quad, 0)); break;

    case OP_SEIZE: return seize(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2));
    case OP_RELEASE: return release(vm, entity_at(vm, quad, 0), 0);
    case OP_ENTER: return enter(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2));
    case OP_LEAVE: return leave(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2));
    case OP_TABULATE:
        tabulate(vm, as_table(entity_at(vm, quad, 0)), value_of(vm, quad->operands[2]).real);
        break;

    case OP_PRINT_TEXT: print_text(vm, vm->program->texts.items[a]); break;
    case OP_PRINT_INT: print_number(vm, TYPE_INTEGER, value_of(vm, a)); break;
    case OP_PRINT_REAL: print_number(vm, TYPE_REAL, value_of(vm, a)); break;
    case OP_PRINT_BREAK: print_break(vm, (LineBreak)a); break;
    case OP_PRINT_STATS:
    case OP_REPORT: print_statistics(vm, quad); break;
    case OP_DUMP: print_dump(vm); break;
    case OP_CODE: print_code(vm); break;
    case OP_READ: return read_row(vm, quad);
    case OP_WRITE: write_row(vm, a); break;
    case OP_RESET: clear_statistics(vm, vm->now); break;
    case OP_TRACE: set_tracing(vm, a != 0); break;

    case OP_NEW: return store_reference(vm, quad, create_passive(vm, ip));
    case OP_CURRENT: return store_reference(vm, quad, current(vm));
    case OP_GET_FIELD:
    case OP_SET_FIELD: return access_field(vm, quad);
    case OP_PRIORITY_OF:
        return store_integer(vm, quad,
                             own_priority(living_operand(vm, quad, 1, "reaching for PRIORITY")));
    case OP_IDLE:
        return store_integer(vm, quad, is_idle(vm, transaction_operand(vm, quad, 1, "'idle'")));
    case OP_TERMINATED:
        return store_integer(vm, quad, !transaction_operand(vm, quad, 1, "'terminated'"));
    case OP_EVTIME:
        return store_integer(vm, quad, event_time(vm, living_operand(vm, quad, 1, "'evtime'")));
    case OP_NEXTEV:
        return store_reference(vm, quad,
                               next_due(vm, transaction_operand(vm, quad, 1, "'nextev'")));
    case OP_PASSIVATE: return passivate(vm, quad);
    case OP_ACTIVATE_AT:
    case OP_ACTIVATE_BY: return activate(vm, quad);

    case OP_INTO: put_into(vm, quad); break;
    case OP_PRECEDE:
    case OP_FOLLOW: put_beside(vm, quad); break;
    case OP_REMOVE: set_remove(vm, transaction_operand(vm, quad, 0, "'remove'")); break;
    case OP_CLEAR: set_clear(vm, as_set(entity_at(vm, quad, 0))); break;
    case OP_CARDINAL: return store_integer(vm, quad, as_set(entity_at(vm, quad, 1))->length.value);
    case OP_FIRST: return store_reference(vm, quad, as_set(entity_at(vm, quad, 1))->first);
    case OP_LAST: return store_reference(vm, quad, as_set(entity_at(vm, quad, 1))->last);
    case OP_SUC:
    case OP_PRED: return store_reference(vm, quad, neighbour_in_set(vm, quad));

    case OP_TO_TICKS:
        return store_integer(vm, quad, to_ticks(vm, value_of(vm, quad->operands[1]).real));
    case OP_FROM_TICKS:
        return store_result(
            vm, quad,
            (Value){.real = time_from_ticks(vm->program->time_unit, integer_at(vm, quad, 1))});
    case OP_STATISTIC: return store_result(vm, quad, read_statistic(vm, quad));
    case OP_CAPACITY: return store_integer(vm, quad, as_store(entity_at(vm, quad, 1))->capacity);
    case OP_SET_CAPACITY:
        set_capacity(vm, as_store(entity_at(vm, quad, 0)), integer_at(vm, quad, 2));
        break;
    case OP_WAITING: return store_integer(vm, quad, line_of(entity_at(vm, quad, 1))->length);
    case OP_HOLDER: return store_reference(vm, quad, as_facility(entity_at(vm, quad, 1))->holder);
    case OP_FIRST_WAITER: return store_reference(vm, quad, first_waiter(entity_at(vm, quad, 1)));
    case OP_SET_PRIORITY_OF:
        promote(vm, living_operand(vm, quad, 0, "reaching for PRIORITY"), integer_at(vm, quad, 1));
        break;
    case OP_DIVERT: return divert(vm, quad);

    case OP_ELAPSED: return store_integer(vm, quad, vm->now - vm->statistics_start);
    case OP_SUM: return store_result(vm, quad, sum_of(vm, quad->operands[1]));
    case OP_PRINT_MEMBER:
        print_member(vm, program_category(vm->program, quad->operands[1]), integer_at(vm, quad, 0));
        break;
    case OP_AWAIT_ROW: return await_row(vm, quad);

    case OP_OPEN: return store_integer(vm, quad, is_open(vm, &vm->calendars[quad->operands[1]]));
    case OP_REMAINING:
        return store_integer(vm, quad, time_to_closing(vm, &vm->calendars[quad->operands[1]]));
    case OP_SUSPEND: suspend(vm, entity_at(vm, quad, 0)); break;
    case OP_RESUME: return resume(vm, entity_at(vm, quad, 0));
    case OP_SUSPENDED: return store_integer(vm, quad, is_suspended(entity_at(vm, quad, 1)));
    case OP_REQUEST:
        begin_request(vm, rank_of(vm, ip, value_of(vm, a).real), quad->operands[1] != 0);
        break;
    case OP_CLAIM: claim(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2)); break;
    case OP_ACQUIRE: return acquire_all(vm);
    case OP_ACQUIRE_ONE: return acquire_one(vm, whole_entity(vm, quad->operands[1]), a);
    case OP_ACQUIRE_ANY:
        return acquire_any(vm, whole_entity(vm, quad->operands[1]), integer_at(vm, quad, 2), a);
    case OP_NEXT_WAITER:
        return store_reference(
            vm, quad, next_waiter(vm, entity_at(vm, quad, 1), referent(vm, value_of(vm, a))));
    case OP_IS: return store_integer(vm, quad, is_of_process(vm, quad));
    case OP_FILL:
    case OPCODE_COUNT: assert(false && "the verifier keeps FILL in the set-up");
    }
    return ip + 1;
}

void execute_quads(Machine *vm, Instruction *ip) {
    for (;;)
        ip = ip ? execute_quad(vm, ip) : dispatch(vm, NULL);
}
