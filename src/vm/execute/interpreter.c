/* The interpreter. Each handler does the usual case of its instruction, and falls back on the
 * general code for the rest before it has changed anything. The next transaction is chosen right
 * here whenever the choice is plain. */
#include "interpreter.h"
#include "calls.h"
#include "execute.h"
#include "sol/support/bounds.h"
#include "ties.h"
#include "variables.h"
#include "vm/resources/requests.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"
#include "vm/state/census.h"

void interpret(Machine *vm, Instruction *ip) {
#if SOL_GNU_C
#define X(name) __extension__ &&name, /* NOLINT(bugprone-macro-parentheses): a label */
    static const void *const handlers[CODE_COUNT] = {SOL_CODES(X)};
#undef X
    for (size_t i = 0; i < vm->program->quads.count && !vm->proxy_instruction.handler; i++)
        vm->instructions[i].handler = handlers[vm->instructions[i].entry];
    for (size_t i = 0; i < vm->extra_count && !vm->proxy_instruction.handler; i++)
        vm->extras[i].handler = handlers[vm->extras[i].entry];
    vm->proxy_instruction.handler = handlers[CODE_PROXY];
#else
    uint8_t code;
#endif
    Transaction *tx;
    int64_t now;
    int64_t steps;
    /* No handler leaves anything in these for the next. */
    int64_t integer;
    int64_t duration;
    uint64_t index;
    double real;
    Value value;
    Value *element;
    Transaction *other;
    Facility *facility;
    Store *store;
    Table *table;
    Calls *calls;
    const Variate *variate;

    if (!ip)
        ip = dispatch(vm, NULL);
    else
        load_frame(vm);
resume:
    now = vm->now;
    steps = vm->steps;
    tx = current(vm);
    if (LIKELY(ip))
        DISPATCH();
    NEXT_MOVE();

dispatch_with_care:
    if (vm->urgent && !vm->moves_need_care && steps < vm->next_check) {
        steps++;
        MOVE_TO(pop_urgent(vm));
    }
dispatch_slowly:
    /* Usually the earliest event is just a time-out that was called off. */
    if (steps < vm->fast_until && is_called_off(vm, vm->future.earliest)) {
        vm->future.earliest--;
        NEXT_MOVE();
    }
    vm->steps = steps;
    ip = dispatch(vm, NULL);
    goto resume;

PROXY:
    vm->steps = --steps;
    if (as_proxy(tx)->kind != PROXY_CONDITION) {
        ip = dispatch(vm, tx);
        goto resume;
    }
    as_proxy(tx)->due = DUE_NEVER;
    ip = begin_examination(vm, (Condition *)tx);
    tx = current(vm);
    DISPATCH();

jump_slowly:
    SAVE();
    check_progress(vm);
    GO_TO(ip->target);

wait_slowly:
    SAVE();
    ip = wait_and_count(vm, duration);
    goto resume;

GENERAL:
    vm->steps = steps;
    ip = execute_quad(vm, &vm->instructions[ip->quad]);
    goto resume;

IN_FRAME:
    load_frame(vm);
    GO_TO_CODE(ip->code);

WATCH:
    for (int i = 0; i < ip->reads->cell_count; i++)
        note_cell(vm, ip->reads->cells[i]);
    if (ip->reads->has_more) {
        SAVE();
        note_further_reads(vm, ip);
    }
    GO_TO_CODE(ip->code);

    /* Variables */

DETOUR:
    GO_TO(ip->target);

COMMIT:
    element = &A;
    value = *element;
    *element = vm->bases[BASE_STATIC][STATIC_ASIDE];
    if (must_notify(ip->fast.array.variable, 0)) {
        SAVE();
        notify_change(vm, ip->fast.array.variable, element, 0, value);
    }
    GO_TO(ip->target);

FOLDED:
    A = ip->fast.value;
    GO_TO(ip->target);

MOVE:
    A = B;
    NEXT(1);

LOAD:
    SUBSCRIPT(C, array);
    A = (&B)[index];
    NEXT(1);

LOAD_WATCHED:
    SUBSCRIPT(C, array);
    note_cell(vm, ip->fast.array.watchers + index);
    A = (&B)[index];
    NEXT(1);

STORE:
    SUBSCRIPT(C, array);
    (&B)[index] = A;
    NEXT(1);

STORE_NOTIFYING:
    SUBSCRIPT(C, array);
    element = &B;
    value = element[index];
    element[index] = A;
    if (must_notify(ip->fast.array.variable, index)) {
        SAVE();
        notify_change(vm, ip->fast.array.variable, element, (size_t)index, value);
    }
    NEXT(1);

INDEX:
    TWO_SUBSCRIPTS();
    A.integer = integer + 1;
    NEXT(1);

INDEX_LOAD:
    TWO_SUBSCRIPTS();
    ip++;
    A = (&B)[integer];
    NEXT(1);

    /* Arithmetic */

ADD_INT:
    INTEGER_RESULT(checked_add, B.integer, C.integer);
SUB_INT:
    INTEGER_RESULT(checked_subtract, B.integer, C.integer);
MUL_INT:
    INTEGER_RESULT(checked_multiply, B.integer, C.integer);
ADD_FIXED:
    INTEGER_RESULT(checked_add, B.integer, ip->fast.step);

DIV_INT:
    REQUIRE(C.integer > 0);
    A.integer = B.integer / C.integer;
    NEXT(1);

MOD_INT:
    REQUIRE(B.integer >= 0 && C.integer > 0);
    A.integer = B.integer % C.integer;
    NEXT(1);

MAX_INT:
    A.integer = B.integer > C.integer ? B.integer : C.integer;
    NEXT(1);

MIN_INT:
    A.integer = B.integer < C.integer ? B.integer : C.integer;
    NEXT(1);

ADD_REAL:
    REAL_RESULT(B.real + C.real);
SUB_REAL:
    REAL_RESULT(B.real - C.real);
MUL_REAL:
    REAL_RESULT(B.real * C.real);
DIV_REAL:
    REQUIRE(C.real != 0);
    REAL_RESULT(B.real / C.real);

MAX_REAL:
    A.real = B.real > C.real ? B.real : C.real;
    NEXT(1);

MIN_REAL:
    A.real = B.real < C.real ? B.real : C.real;
    NEXT(1);

CALCULATE:
    REQUIRE(arithmetic_apply((Opcode)ip->opcode, B, C, &A));
    NEXT(1);

CALCULATE_OF_TIME:
    REQUIRE(arithmetic_of_time(vm, (Opcode)ip->opcode, B, C, &A));
    NEXT(1);

FLOAT:
    A.real = (double)B.integer;
    NEXT(1);

FROM_TICKS:
    A.real = real_time(vm, B.integer);
    NEXT(1);

TO_INTEGER:
    CONVERT(B);
    ip->state.rounding->latest_excess = real - (double)integer;
    A.integer = integer;
    NEXT(1);

TIME:
    A.integer = now;
    NEXT(1);

REAL_TIME:
    ip++;
    A.real = real_time(vm, now);
    NEXT(1);

TIME_SINCE:
    REQUIRE(C.integer >= 0);
    at_slot(vm, ip[2].a)->real = (double)(now - C.integer);
    NEXT(3);

REAL_TIME_SINCE:
    at_slot(vm, ip[2].a)->real = real_time(vm, now) - C.real;
    NEXT(3);

    /* Jumps and calls */

LABEL:
    ip->state.label->count++;
    NEXT(1);

JUMP:
    JUMP_IF(true, 1);

SWITCH:
    index = (uint64_t)A.integer - 1;
    REQUIRE(index < ip->fast.cases.count && ip->fast.cases.quads[index] > ip->quad);
    GO_TO(&vm->instructions[ip->fast.cases.quads[index]]);

IF_EQ_INT:
    JUMP_IF(A.integer == B.integer, 1);
IF_NE_INT:
    JUMP_IF(A.integer != B.integer, 1);
IF_LT_INT:
    JUMP_IF(A.integer < B.integer, 1);
IF_LE_INT:
    JUMP_IF(A.integer <= B.integer, 1);
IF_EQ_REAL:
    JUMP_IF(A.real == B.real, 1);
IF_NE_REAL:
    JUMP_IF(A.real != B.real, 1);
IF_LT_REAL:
    JUMP_IF(A.real < B.real, 1);
IF_LE_REAL:
    JUMP_IF(A.real <= B.real, 1);
IF_TIMES:
    JUMP_IF(order_of_reals(A.real, B.real, tie_margin(vm)) & orders_of_jump((Opcode)ip->opcode), 1);
IF_WITHIN:
    JUMP_IF((uint64_t)A.integer - ip->fast.jump.low <= ip->fast.jump.spread, 1);

STEP_IF_WITHIN:
    REQUIRE(checked_add(A.integer, ip->fast.step, &integer));
    STORE_AND_TEST((Value){.integer = integer});

LOAD_IF_WITHIN:
    SUBSCRIPT(C, array);
    STORE_AND_TEST((&B)[index]);

LOAD_WATCHED_IF_WITHIN:
    SUBSCRIPT(C, array);
    note_cell(vm, ip->fast.array.watchers + index);
    STORE_AND_TEST((&B)[index]);

INDEX_LOAD_IF_WITHIN:
    TWO_SUBSCRIPTS();
    ip++;
    STORE_AND_TEST((&B)[integer]);

DRAWN_IF_WITHIN:
    ENSURE_DRAWN();
    STORE_AND_TEST(TAKE_DRAWN());

LOOP:
    REQUIRE(steps < vm->next_check && checked_add(A.integer, ip->fast.step, &integer));
    A.integer = integer;
    steps++;
    vm->other_steps++;
    if (integer <= B.integer)
        GO_TO(ip->target + 1);
    GO_TO(ip->target);

IF_BUSY:
    SUBSCRIPT(C, entity);
    facility = ENTITY(Facility) + index;
    ip++;
    JUMP_IF(is_busy(vm, facility) == ip[-1].fast.entity.jumps_if_busy, 1);

CALL:
    calls = claims_of(tx)->calls;
    REQUIRE(calls && calls->capacity - calls->size >= ip->fast.call.callee->size &&
            calls->depth < MAX_CALL_DEPTH && steps < vm->next_check);
    steps++;
    vm->other_steps++;
    push_frame(vm, calls, &ip->fast.call, ip->quad);
    GO_TO(ip->target);

RETURN:
    calls = claims_of(tx)->calls;
    if (ip->fast.result_index == 0)
        GO_TO(pop_frame(vm, calls) + 1);
    element = calls->values + calls->frame;
    REQUIRE(!vm->instructions[element[FRAME_CALL_QUAD].integer].notifies_change);
    element += ip->fast.result_index;
    ip = pop_frame(vm, calls);
    A = *element;
    NEXT(1);

INLINE_RETURN:
    calls = claims_of(tx)->calls;
    REQUIRE((!calls || calls->depth < MAX_CALL_DEPTH) && steps < vm->next_check);
    steps++;
    vm->other_steps++;
    A = B;
    GO_TO(ip->target);

    /* Random values */

DRAW:
    SAVE();
    value = draw_value(vm, ip);
    A = value;
    NEXT(1);

RANGE:
    index = (uint64_t)C.integer - (uint64_t)B.integer;
    REQUIRE(B.integer <= C.integer && index < UINT32_MAX);
    integer = B.integer + sample_below(ip->fast.draw.stream, (uint32_t)index + 1);
    A.integer = integer;
    NEXT(1);

CHANCE:
    REQUIRE(C.real >= 0 && C.real <= 1);
    integer = sample_unit(ip->fast.draw.stream) < C.real;
    A.integer = integer;
    NEXT(1);

PICK:
    value = ip->fast.draw.choices[sample_below(ip->fast.draw.stream, ip->fast.draw.choice_count)];
    A = value;
    NEXT(1);

DISCRETE:
    variate = ip->state.variate;
    REQUIRE(at_slot(vm, variate->weights.edition)->integer == variate->weights.summed);
    integer = sample_discrete(variate->stream, variate->weights.sums, variate->weights.count);
    A.integer = integer;
    NEXT(1);

SCALED:
    ENSURE_DRAWN();
    variate = ip->state.variate;
    real = variate->scaler->scale(variate->scaler, ip->fast.drawn.next->real, B.real, C.real,
                                  at_slot(vm, variate->arguments[2])->real);
    REQUIRE(isfinite(real));
    ip->fast.drawn.next++;
    A.real = real;
    NEXT(1);

EXPONENTIAL:
    REQUIRE(B.real >= 0 && B.real < 1e300);
    ENSURE_DRAWN();
    A.real = B.real * TAKE_DRAWN().real;
    NEXT(1);

DRAWN:
    ENSURE_DRAWN();
    A = TAKE_DRAWN();
    NEXT(1);

DRAWN_INTEGER:
    ENSURE_DRAWN();
    *at_slot(vm, ip[1].a) = TAKE_DRAWN();
    NEXT(2);

    /* Transactions and time */

SPAWN:
    SPAWN_CHILD();
    NEXT(1);

SPAWN_LINKED:
    SPAWN_CHILD();
    SAVE();
    add_handle(vm, other);
    NEXT(1);

CANCEL_LINKED:
    REQUIRE(claims_of(tx)->holds == 0);
    SAVE();
    if (links_of(tx)->set)
        set_remove(vm, tx);
    drop_handle(vm, tx);
CANCEL_CLAIMANT:
    REQUIRE(claims_of(tx)->holds == 0);
    claims_of(tx)->share.units = 0;
CANCEL:
    tx->due = DUE_NEVER;
    tx->next = ip->fast.lifecycle.process->pool;
    ip->fast.lifecycle.process->pool = tx;
    NEXT_MOVE();

SET_PRIORITY:
    REQUIRE((uint64_t)A.integer <= MAX_PRIORITY);
    tx->priority = (uint32_t)A.integer;
    tx->pc = ip + 1;
    tx->stamp = take_stamp(vm);
    MAKE_READY(tx);
    NEXT_MOVE();

WITHIN:
    REQUIRE(checked_add(now, A.integer, &integer));
    vm->within_time = integer > now ? integer : now;
    NEXT(1);

WAIT_DRAWN:
    ENSURE_DRAWN();
    duration = TAKE_DRAWN().integer;
    ip += 2;
    WAIT_FOR_DURATION();

WAIT_COUNTED:
    ENSURE_DRAWN();
    duration = TAKE_DRAWN().integer;
    ip++;
    WAIT_FOR_DURATION();

WAIT_EXPONENTIAL:
    ENSURE_DRAWN();
    real = B.real * ip->fast.drawn.next->real * ip[1].state.rounding->scale;
    REQUIRE(B.real >= 0 && real < PLAINLY_ROUNDED_TICKS);
    ip->fast.drawn.next++;
    ip++;
    duration = round_and_count(ip->state.rounding, real);
    ip++;
    WAIT_FOR_DURATION();

WAIT_REAL:
    CONVERT(B);
    duration = integer;
    ip++;
    WAIT_FOR_DURATION();

WAIT_FIXED_REAL:
    ip++;
WAIT_FIXED:
    duration = ip->fast.duration;
    WAIT_FOR_DURATION();

WAIT_UNLESS_STOPPED:
    REQUIRE(!is_stopped(tx));
WAIT:
    duration = A.integer;
    ip->state.durations->sum += (uint64_t)duration;
    WAIT_FOR_DURATION();

UNTIL:
    begin_relation(vm);
    NEXT(1);

PASS:
    if (!vm->examined && !vm->is_last_look) {
        ip->state.backlog->passes++;
        GO_TO(ip->target);
    }
    SAVE();
    ip = pass_relation(vm, &vm->instructions[ip->quad]);
    goto resume;

BLOCK:
    SAVE();
    ip = fail_relation(vm, ip->reads->until);
    goto resume;

    /* Facilities, stores and tables */

SEIZE_ELEMENT:
    SUBSCRIPT(B, entity);
    facility = ENTITY(Facility) + index;
    goto seize;
SEIZE:
    facility = ENTITY(Facility);
seize:
    REQUIRE(!facility->identity.watchers);
    if (!facility->holder) {
        facility->busy_time -= now;
        facility_occupy(facility, tx, ip->fast.entity.how.fixed);
        NEXT(1);
    }
    REQUIRE(ip->fast.entity.how.fixed <= facility->strength && facility->holder != tx);
    QUEUE_AT(facility, ip->fast.entity.how.fixed, BY_STRENGTH, DUE_AT_FACILITY);

RELEASE_ELEMENT:
    SUBSCRIPT(B, entity);
    facility = ENTITY(Facility) + index;
    goto release;
RELEASE:
    facility = ENTITY(Facility);
release:
    REQUIRE(facility->holder == tx && !facility->interrupted && !facility->identity.watchers);
    claims_of(tx)->holds--;
    if (!facility->line.queue.head) {
        facility->holder = NULL;
        facility->busy_time += now;
        NEXT(1);
    }
    SAVE();
    other = line_serve(&facility->line, BY_STRENGTH, now);
    facility_occupy(facility, other, claims_of(other)->amount);
    wake(vm, other);
    NEXT(1);

ENTER_ELEMENT:
    SUBSCRIPT(B, entity);
    store = ENTITY(Store) + index;
    integer = C.integer;
    goto enter;
ENTER:
    store = ENTITY(Store);
    integer = ip->fast.entity.how.fixed;
enter:
    REQUIRE((uint64_t)integer <= (uint64_t)store->capacity && !store->identity.watchers);
    if (store->line.queue.head || integer > store->capacity - store->occupancy.value)
        QUEUE_AT(store, integer, BY_PRIORITY, DUE_AT_STORE);
    SAVE();
    take_units(vm, store, tx, integer);
    NEXT(1);

LEAVE_ELEMENT:
    SUBSCRIPT(B, entity);
    store = ENTITY(Store) + index;
    integer = C.integer;
    goto leave;
LEAVE:
    store = ENTITY(Store);
    integer = ip->fast.entity.how.fixed;
leave:
    REQUIRE((uint64_t)integer <= (uint64_t)store->occupancy.value &&
            store->occupancy.value <= store->capacity && !store->identity.watchers);
    SAVE();
    return_units(vm, store, tx, integer);
    while (head_fits(store)) {
        other = line_serve(&store->line, BY_PRIORITY, now);
        take_units(vm, store, other, claims_of(other)->amount);
        wake(vm, other);
    }
    NEXT(1);

PERFORM:
    SUBSCRIPT(B, entity);
    SAVE();
    PROCEED(ip->fast.entity.how.perform(
        vm, (Identity *)(void *)(ENTITY(char) + index * ip->fast.entity.stride), C.integer));

ACQUIRE_ANY:
    SAVE();
    begin_request(vm, rank_of(vm, ip, A.real), quad_of(vm, ip)->operands[1] != 0);
    vm->ip = ++ip;
    PROCEED(acquire_any(vm, ENTITY(Identity), C.integer, quad_of(vm, ip)->operands[0]));

SEIZE_ANY:
    real = rank_of(vm, ip, A.real);
    ip++;
    SAVE();
    PROCEED(seize_of_plain_pool(vm, ENTITY(Identity), C.integer, real, &A));

TABULATE:
    TABULATE_IN(ENTITY(Table), C.real, 1);

TABULATE_ELEMENT:
    SUBSCRIPT(B, entity);
    TABULATE_IN(ENTITY(Table) + index, C.real, 1);

TABULATE_TIME_SINCE:
    REQUIRE(C.integer >= 0);
    TABULATE_IN(ip[3].fast.entity.first, (double)(now - C.integer), 4);

TABULATE_REAL_TIME_SINCE:
    TABULATE_IN(ip[3].fast.entity.first, real_time(vm, now) - C.real, 4);

READ_COUNT:
    SUBSCRIPT(C, entity);
    A.integer = *(const int64_t *)entity_field(ip, index);
    NEXT(1);

FULL:
    SUBSCRIPT(C, entity);
    store = ENTITY(Store) + index;
    A.integer = store->occupancy.value >= store->capacity;
    NEXT(1);

READ_MEMBER:
    SUBSCRIPT(C, entity);
    A = reference_to(*(Transaction *const *)entity_field(ip, index));
    NEXT(1);

    /* References and sets */

NEW:
    REQUIRE(ip->fast.call.callee->pool && vm->free_handle != 0 && !vm->may_trace_or_log);
    other = take_from_pool(vm, ip->fast.call.callee, tx);
    other->pc = ip->target;
    other->due = DUE_PASSIVE;
    add_handle(vm, other);
    pass_arguments(vm, &ip->fast.call, (Value *)other);
    A = reference_to(other);
    NEXT(1);

CURRENT:
    A = reference_to(tx);
    NEXT(1);

GET_FIELD:
    other = referent(vm, C);
    REQUIRE(other && other->process == ip->fast.field_owner);
    A = ((Value *)other)[ip->b.index];
    NEXT(1);

SET_FIELD:
    other = referent(vm, C);
    REQUIRE(other && other->process == ip->fast.field_owner && other->due != DUE_AT_RELATION &&
            !links_of(other)->watchers);
    ((Value *)other)[ip->b.index] = A;
    NEXT(1);

INTO:
    SUBSCRIPT(B, entity);
    other = referent(vm, C);
    REQUIRE(other && !links_of(other)->set);
    SAVE();
    set_insert(vm, ENTITY(Set) + index, other, NULL);
    NEXT(1);

REMOVE:
    REQUIRE(A.integer != 0);
    SAVE();
    set_remove(vm, referent(vm, A));
    NEXT(1);

IDLE:
    REQUIRE(B.integer != 0);
    A.integer = is_idle(vm, referent(vm, B));
    NEXT(1);

PASSIVATE:
    REQUIRE(A.integer == links_of(tx)->reference && !vm->moves_need_care);
    tx->pc = ip + 1;
    tx->due = DUE_PASSIVE;
    NEXT_MOVE();

ACTIVATE:
    FIND_PASSIVE();
    REQUIRE(steps < vm->next_check);
    tx->pc = ip + 1;
    push_urgent(vm, tx);
    other->due = DUE_CHAINED;
    steps++;
    MOVE_TO(other);

ACTIVATE_AFTER:
    FIND_PASSIVE();
    REQUIRE(B.integer == links_of(tx)->reference);
    push_urgent(vm, other);
    NEXT(1);

ACTIVATE_LATER:
    FIND_PASSIVE();
    REQUIRE(B.integer >= 0 && checked_add(now, B.integer, &integer));
    other->stamp = take_stamp(vm);
    SAVE();
    schedule(vm, other, (uint64_t)integer);
    NEXT(1);

#if !SOL_GNU_C
select:
    switch ((Code)code) {
#define X(name) \
    case CODE_##name: goto name;
        SOL_CODES(X)
#undef X
    case CODE_COUNT: break;
    }
#endif
}
