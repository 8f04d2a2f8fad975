/* The fast path. Each handler does the common case of its Op and falls back on the general code for
 * the rest, before it has changed anything. The next transaction is chosen right here whenever the
 * choice is plain. */
#include <math.h>

#include "machine.h"
#include "sol/arithmetic.h"

#if SOL_GNU_C
#define GO_TO_CODE(code) __extension__({ goto *handlers[code]; })
#define DISPATCH() __extension__({ goto * op->handler; })
#else
#define GO_TO_CODE(which) \
    do {                  \
        code = (which);   \
        goto select;      \
    } while (0)
#define DISPATCH() GO_TO_CODE(op->entry)
#endif

#define A (*at_slot(vm, op->a))
#define B (*at_slot(vm, op->b))
#define C (*at_slot(vm, op->c))

/* The general code sees the run through `vm` alone. */
#define SAVE() (vm->now = now, vm->steps = steps, vm->op = op)

#define NEXT(quads)    \
    do {               \
        op += (quads); \
        DISPATCH();    \
    } while (0)

#define REQUIRE(condition)          \
    do {                            \
        if (UNLIKELY(!(condition))) \
            goto GENERAL;           \
    } while (0)

#define MOVE_TO(transaction) \
    do {                     \
        tx = (transaction);  \
        set_current(vm, tx); \
        op = tx->pc;         \
        DISPATCH();          \
    } while (0)

#define JUMP_IF(condition, quads)             \
    do {                                      \
        if (!(condition))                     \
            NEXT(quads);                      \
        ++*op->as.arrivals;                   \
        vm->other_steps += op->is_backward;   \
        steps += op->is_backward;             \
        if (UNLIKELY(steps > vm->next_check)) \
            goto checked_jump;                \
        op = op->target;                      \
        DISPATCH();                           \
    } while (0)

#define INTEGER_ARITHMETIC(checked)                      \
    do {                                                 \
        int64_t result;                                  \
        REQUIRE(checked(B.integer, C.integer, &result)); \
        A.integer = result;                              \
        NEXT(1);                                         \
    } while (0)

#define REAL_RESULT(expression)             \
    do {                                    \
        const double result = (expression); \
        REQUIRE(isfinite(result));          \
        A.real = result;                    \
        NEXT(1);                            \
    } while (0)

/* The array element that a subscript names. */
#define ELEMENT(first, subscript, result)                         \
    do {                                                          \
        const uint64_t index = (uint64_t)(subscript).integer - 1; \
        REQUIRE(index < op->length);                              \
        (result) = (first) + index;                               \
    } while (0)

/* The earliest event may be taken alone if it is real and nothing else is due at its time. */
static ALWAYS_INLINE bool stands_alone(const Event *earliest) {
    return (uint64_t)earliest->transaction->due == earliest->time &&
           earliest->time < earliest[-1].time;
}

static ALWAYS_INLINE bool append_to_ready(Machine *vm, Transaction *transaction) {
    transaction->due = DUE_READY;
    return queue_append(&vm->ready, transaction, BY_PRIORITY);
}

static ALWAYS_INLINE Transaction *copy_from_pool(Machine *vm, RoutineState *process,
                                                 const Transaction *parent) {
    Transaction *child = process->pool;
    process->pool = child->next;
    process->transactions++;
    for (uint32_t i = process->first_local; i < process->size; i++)
        ((Value *)child)[i] = ((const Value *)parent)[i];
    child->id = ++vm->last_id;
    child->priority = parent->priority;
    child->stamp = take_stamp(vm);
    return child;
}

void interpret(Machine *vm, Op *op) {
#if SOL_GNU_C
#define X(name) __extension__ &&name,
    static const void *const handlers[CODE_COUNT] = {SOL_CODES(X)};
#undef X
    for (size_t i = 0; i < vm->program->quads.count && !vm->proxy_op.handler; i++)
        vm->ops[i].handler = handlers[vm->ops[i].entry];
    vm->proxy_op.handler = handlers[CODE_PROXY];
#else
    uint8_t code;
#endif
    Transaction *tx;
    int64_t now;
    int64_t steps;
    int64_t duration;
    Facility *facility;
    Table *table;
    Value *element;
    double observation;
    if (!op)
        op = choose(vm, NULL);

resume:
    now = vm->now;
    steps = vm->steps;
    tx = current(vm);
    if (LIKELY(op))
        DISPATCH();

next_move:
    if (UNLIKELY(steps >= vm->next_check))
        goto chosen_slowly;
    if (vm->ready.head) {
        if (UNLIKELY(vm->ready.heap_count > 0))
            goto chosen_slowly;
        steps++;
        MOVE_TO(queue_pop(&vm->ready, BY_PRIORITY));
    }
    if (UNLIKELY(!stands_alone(vm->future.earliest)))
        goto chosen_slowly;
    now = (int64_t)vm->future.earliest->time;
    vm->steps_at_advance = steps++;
    MOVE_TO((vm->future.earliest--)->transaction);

chosen_slowly:
    vm->now = now;
    vm->steps = steps;
    op = choose(vm, NULL);
    goto resume;

PROXY:
    vm->now = now;
    vm->steps = steps - 1;
    op = choose(vm, tx);
    goto resume;

checked_jump:
    SAVE();
    check_progress(vm);
    op = op->target;
    DISPATCH();

GENERAL:
    SAVE();
    op = perform(vm, op);
    goto resume;

IN_FRAME:
    load_frame(vm);
    GO_TO_CODE(op->code);

MOVE:
    A = B;
    NEXT(1);
TIME:
    A.integer = now;
    NEXT(1);
LOAD:
    ELEMENT(&B, C, element);
    A = *element;
    NEXT(1);
STORE:
    ELEMENT(&B, C, element);
    *element = A;
    NEXT(1);

ADD_INT:
    INTEGER_ARITHMETIC(checked_add);
SUB_INT:
    INTEGER_ARITHMETIC(checked_subtract);
MUL_INT:
    INTEGER_ARITHMETIC(checked_multiply);
MOD_INT:
    REQUIRE(B.integer >= 0 && C.integer > 0);
    A.integer = B.integer % C.integer;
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
FLOAT:
    A.real = (double)B.integer;
    NEXT(1);
TO_INTEGER:
    REQUIRE(B.real >= 0 && B.real < 0x1p62);
    A.integer = (int64_t)(B.real + vm->rounding);
    NEXT(1);

LABEL:
    ++*(int64_t *)op->object;
    NEXT(1);
JUMP:
    JUMP_IF(true, 1);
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
IF_BUSY:
    ELEMENT((Facility *)op->object, C, facility);
    JUMP_IF(is_busy(vm, facility) == op->jumps_when, 2);
IF_CHANCE:
    REQUIRE(C.real >= 0 && C.real <= 1);
    JUMP_IF((sample_unit(op->object) < C.real) == op->jumps_when, 2);

RANGE : {
    const int64_t low = B.integer;
    const uint64_t spread = (uint64_t)C.integer - (uint64_t)low;
    REQUIRE(low <= C.integer && spread < UINT32_MAX);
    A.integer = low + sample_below(op->object, (uint32_t)spread + 1);
    NEXT(1);
}
PICK:
    A = op->as.choices[sample_below(op->object, op->length)];
    NEXT(1);
EXPONENTIAL:
    REQUIRE(C.real >= 0 && C.real < 1e300);
    A.real = C.real * sample_exponential(op->object);
    NEXT(1);

SPAWN : {
    REQUIRE(((RoutineState *)op->object)->pool);
    Transaction *child = copy_from_pool(vm, op->object, tx);
    child->pc = op->target;
    ++*op->as.arrivals;
    if (UNLIKELY(!append_to_ready(vm, child))) {
        SAVE();
        make_ready(vm, child);
    }
    NEXT(1);
}
CANCEL : {
    RoutineState *process = op->object;
    REQUIRE(vm->parts == PARTS_HEADER || claims_of(tx)->holds == 0);
    tx->due = DUE_NEVER;
    tx->next = process->pool;
    process->pool = tx;
    goto next_move;
}

WAIT_EXPONENTIAL:
    duration = op->as.duration;
    op->as.duration = draw_duration(vm, op);
    op += 2;
    goto wait;
WAIT:
    duration = A.integer;
    goto wait;
WAIT_FIXED:
    duration = op->as.duration;
wait : {
    const Event event = {(uint64_t)now + (uint64_t)duration, tx};
    Event *earliest = vm->future.earliest;
    if (UNLIKELY(duration <= 0 || event.time > INT64_MAX || steps >= vm->next_check)) {
        SAVE();
        op = wait_for(vm, duration);
        goto resume;
    }
    if (!vm->ready.head && event.time < earliest->time) { /* it would be next anyway */
        now = (int64_t)event.time;
        vm->steps_at_advance = steps++;
        NEXT(1);
    }
    tx->pc = op + 1;
    tx->due = (int64_t)event.time;
    tx->stamp = take_stamp(vm);
    if (UNLIKELY(!future_add_quickly(&vm->future, event))) {
        SAVE();
        future_add(&vm->future, event);
    }
    goto next_move;
}

SEIZE_ELEMENT:
    ELEMENT((Facility *)op->object, B, facility);
    goto seize;
SEIZE:
    facility = op->object;
seize:
    if (!facility->holder) {
        facility->busy_time -= now;
        facility_occupy(facility, tx, op->as.strength);
        NEXT(1);
    }
    REQUIRE(op->as.strength <= facility->strength && facility->holder != tx);
    claims_of(tx)->amount = op->as.strength;
    tx->stamp = take_stamp(vm);
    REQUIRE(queue_append(&facility->line.queue, tx, BY_STRENGTH));
    line_note_arrival(&facility->line, tx, now);
    claims_of(tx)->awaited = facility;
    tx->pc = op + 1;
    tx->due = DUE_AT_FACILITY;
    goto next_move;

RELEASE_ELEMENT:
    ELEMENT((Facility *)op->object, B, facility);
    goto release;
RELEASE:
    facility = op->object;
release : {
    Transaction *waiter = facility->line.queue.head;
    REQUIRE(facility->holder == tx && !facility->interrupted);
    if (!waiter) {
        claims_of(tx)->holds--;
        facility->holder = NULL;
        facility->busy_time += now;
        NEXT(1);
    }
    REQUIRE(claims_of(waiter)->interrupts == 0 && !claims_of(waiter)->timer &&
            facility->line.queue.heap_count == 0);
    claims_of(tx)->holds--;
    line_serve(&facility->line, BY_STRENGTH, now);
    facility_occupy(facility, waiter, claims_of(waiter)->amount);
    if (UNLIKELY(!append_to_ready(vm, waiter))) {
        SAVE();
        make_ready(vm, waiter);
    }
    NEXT(1);
}

TABULATE:
    ELEMENT((Table *)op->object, B, table);
    observation = C.real;
    REQUIRE(observation <= table->most);
    table_add(table, observation);
    NEXT(1);
TABULATE_ELAPSED:
    ELEMENT((Table *)op->object, B, table);
    REQUIRE(C.integer >= 0);
    observation = (double)(now - C.integer);
    REQUIRE(observation <= table->most);
    table_add(table, observation);
    NEXT(4);

#if !SOL_GNU_C
select:
    switch ((Code)code) {
#define X(name) \
    case CODE_##name: goto name;
        SOL_CODES(X)
#undef X
    default: goto GENERAL;
    }
#endif
}
