/* The fast path. Each handler does the common case of its instruction and falls back on the general
 * code for the rest, before it has changed anything. The next transaction is chosen right here
 * whenever the choice is plain. */
#include <math.h>

#include "execute.h"
#include "sol/bytecode/arithmetic.h"
#include "vm/resources/resources.h"
#include "vm/schedule/schedule.h"

#if SOL_GNU_C
#define GO_TO_CODE(code) __extension__({ goto *handlers[code]; })
#define DISPATCH() __extension__({ goto * ip->handler; })
#else
#define GO_TO_CODE(which) \
    do {                  \
        code = (which);   \
        goto select;      \
    } while (0)
#define DISPATCH() GO_TO_CODE(ip->entry)
#endif

#define A (*at_slot(vm, ip->a))
#define B (*at_slot(vm, ip->b))
#define C (*at_slot(vm, ip->c.slot))

/* The general code sees the run through `vm` alone. */
#define SAVE() (vm->now = now, vm->steps = steps, vm->ip = ip)

#define NEXT(quads)    \
    do {               \
        ip += (quads); \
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
        ip = tx->pc;         \
        DISPATCH();          \
    } while (0)

/* Each place that stops a transaction has its own copy, which lets the processor learn what tends
 * to follow it. */
#define NEXT_MOVE()                                       \
    do {                                                  \
        if (UNLIKELY(steps >= vm->fast_until))            \
            goto dispatch_slowly;                         \
        if (vm->ready.head) {                             \
            tx = vm->ready.head;                          \
            vm->ready.head = tx->next;                    \
            steps++;                                      \
            MOVE_TO(tx);                                  \
        }                                                 \
        if (UNLIKELY(!stands_alone(vm->future.earliest))) \
            goto dispatch_slowly;                         \
        ADVANCE_TO(vm->future.earliest->time);            \
        MOVE_TO((vm->future.earliest--)->transaction);    \
    } while (0)

#define ADVANCE_TO(time) (now = (int64_t)(time), vm->steps_at_advance = steps++)

/* `ip` is the WAIT. A transaction that would be next anyway just goes on. */
#define WAIT_FOR_DURATION()                                              \
    do {                                                                 \
        const Event event = {(uint64_t)now + (uint64_t)duration, tx};    \
        if (UNLIKELY((int64_t)event.time <= now))                        \
            goto waited_slowly;                                          \
        if (!vm->ready.head && event.time < vm->future.earliest->time && \
            LIKELY(steps < vm->fast_until)) {                            \
            ADVANCE_TO(event.time);                                      \
            NEXT(1);                                                     \
        }                                                                \
        if (UNLIKELY(!future_add_quickly(&vm->future, event)))           \
            goto waited_slowly;                                          \
        tx->pc = ip + 1;                                                 \
        tx->due = (int64_t)event.time;                                   \
        tx->stamp = take_stamp(vm);                                      \
        NEXT_MOVE();                                                     \
    } while (0)

#define JUMP_IF(condition, quads)             \
    do {                                      \
        if (!(condition))                     \
            NEXT(quads);                      \
        ++*ip->as.arrivals;                   \
        vm->other_steps += ip->is_backward;   \
        steps += ip->is_backward;             \
        if (UNLIKELY(steps > vm->next_check)) \
            goto checked_jump;                \
        ip = ip->target;                      \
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
        REQUIRE(index < ip->length);                              \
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
    const size_t first = process->first_local;
    for (size_t i = process->size; i-- > first;)
        ((Value *)child)[i] = ((const Value *)parent)[i];
    child->id = ++vm->last_id;
    child->priority = parent->priority;
    child->stamp = take_stamp(vm);
    return child;
}

void interpret(Machine *vm, Instruction *ip) {
#if SOL_GNU_C
#define X(name) __extension__ &&name, /* NOLINT(bugprone-macro-parentheses): a label */
    static const void *const handlers[CODE_COUNT] = {SOL_CODES(X)};
#undef X
    for (size_t i = 0; i < vm->program->quads.count && !vm->proxy_instruction.handler; i++)
        vm->instructions[i].handler = handlers[vm->instructions[i].entry];
    vm->proxy_instruction.handler = handlers[CODE_PROXY];
#else
    uint8_t code;
#endif
    Transaction *tx;
    int64_t now;
    int64_t steps;
    int64_t duration;
    Facility *facility;
    Store *store;
    Table *table;
    Value *element;
    double observation;
    if (!ip)
        ip = dispatch(vm, NULL);

resume:
    now = vm->now;
    steps = vm->steps;
    tx = current(vm);
    if (LIKELY(ip))
        DISPATCH();

    NEXT_MOVE();

dispatch_slowly:
    vm->now = now;
    vm->steps = steps;
    ip = dispatch(vm, NULL);
    goto resume;

PROXY:
    vm->now = now;
    vm->steps = steps - 1;
    ip = dispatch(vm, tx);
    goto resume;

checked_jump:
    SAVE();
    check_progress(vm);
    ip = ip->target;
    DISPATCH();

GENERAL:
    SAVE();
    ip = execute_quad(vm, ip);
    goto resume;

IN_FRAME:
    load_frame(vm);
    GO_TO_CODE(ip->code);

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
STEP : {
    int64_t result;
    REQUIRE(checked_add(A.integer, ip->as.number, &result));
    A.integer = result;
    NEXT(1);
}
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
    ((LabelState *)ip->on.object)->count++;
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
IF_WITHIN:
    JUMP_IF((uint64_t)A.integer - ip->on.low <= ip->c.spread, 1);
STEP_IF_WITHIN : {
    int64_t result;
    REQUIRE(checked_add(A.integer, ip->as.number, &result));
    A.integer = result;
    ip++;
    JUMP_IF((uint64_t)result - ip->on.low <= ip->c.spread, 1);
}
IF_BUSY:
    ELEMENT((Facility *)ip->on.object, C, facility);
    JUMP_IF(is_busy(vm, facility) == ip->jumps_when, 2);
IF_CHANCE:
    REQUIRE(C.real >= 0 && C.real <= 1);
    JUMP_IF((sample_unit(ip->on.object) < C.real) == ip->jumps_when, 2);

RANGE : {
    const int64_t low = B.integer;
    const uint64_t spread = (uint64_t)C.integer - (uint64_t)low;
    REQUIRE(low <= C.integer && spread < UINT32_MAX);
    A.integer = low + sample_below(ip->on.object, (uint32_t)spread + 1);
    NEXT(1);
}
PICK:
    A = ip->as.choices[sample_below(ip->on.object, ip->length)];
    NEXT(1);
EXPONENTIAL:
    REQUIRE(C.real >= 0 && C.real < 1e300);
    A.real = C.real * sample_exponential(ip->on.object);
    NEXT(1);

SPAWN : {
    REQUIRE(((RoutineState *)ip->on.object)->pool);
    Transaction *child = copy_from_pool(vm, ip->on.object, tx);
    child->pc = ip->target;
    ++*ip->as.arrivals;
    if (UNLIKELY(!append_to_ready(vm, child))) {
        SAVE();
        make_ready(vm, child);
    }
    NEXT(1);
}
CANCEL : {
    RoutineState *process = ip->on.object;
    REQUIRE(vm->parts == PARTS_HEADER || claims_of(tx)->holds == 0);
    tx->due = DUE_NEVER;
    tx->next = process->pool;
    process->pool = tx;
    NEXT_MOVE();
}

WAIT_EXPONENTIAL:
    if (UNLIKELY(ip->length == 0)) {
        SAVE();
        draw_ahead(vm, ip);
    }
    duration = ip->as.durations[--ip->length];
    ip += 2;
    WAIT_FOR_DURATION();
WAIT_FIXED:
    duration = ip->as.number;
    WAIT_FOR_DURATION();
WAIT:
    duration = A.integer;
    WAIT_FOR_DURATION();
waited_slowly:
    SAVE();
    ip = wait_for(vm, duration);
    goto resume;

SEIZE_ELEMENT:
    ELEMENT((Facility *)ip->on.object, B, facility);
    goto seize;
SEIZE:
    facility = ip->on.object;
seize:
    if (!facility->holder) {
        facility->busy_time -= now;
        facility_occupy(facility, tx, ip->as.number);
        NEXT(1);
    }
    REQUIRE(ip->as.number <= facility->strength && facility->holder != tx);
    claims_of(tx)->amount = ip->as.number;
    tx->stamp = take_stamp(vm);
    REQUIRE(queue_append(&facility->line.queue, tx, BY_STRENGTH));
    line_note_arrival(&facility->line, tx, now);
    claims_of(tx)->awaited = facility;
    tx->pc = ip + 1;
    tx->due = DUE_AT_FACILITY;
    NEXT_MOVE();

RELEASE_ELEMENT:
    ELEMENT((Facility *)ip->on.object, B, facility);
    goto release;
RELEASE:
    facility = ip->on.object;
release : {
    Transaction *waiter = facility->line.queue.head;
    REQUIRE(facility->holder == tx && !facility->interrupted);
    if (!waiter) {
        claims_of(tx)->holds--;
        facility->holder = NULL;
        facility->busy_time += now;
        NEXT(1);
    }
    REQUIRE((claims_of(waiter)->interrupts | facility->line.queue.heap_count) == 0 &&
            !claims_of(waiter)->timer);
    claims_of(tx)->holds--;
    line_serve(&facility->line, BY_STRENGTH, now);
    facility_occupy(facility, waiter, claims_of(waiter)->amount);
    if (UNLIKELY(!append_to_ready(vm, waiter))) {
        SAVE();
        make_ready(vm, waiter);
    }
    NEXT(1);
}

ENTER:
    ELEMENT((Store *)ip->on.object, B, store);
    SAVE();
    ip = enter(vm, store, C.integer);
    goto resume;
LEAVE:
    ELEMENT((Store *)ip->on.object, B, store);
    SAVE();
    leave(vm, store, C.integer);
    NEXT(1);

TABULATE:
    ELEMENT((Table *)ip->on.object, B, table);
    observation = C.real;
    REQUIRE(observation <= table->most);
    table_add(table, observation);
    NEXT(1);
TABULATE_ELAPSED:
    ELEMENT((Table *)ip->on.object, B, table);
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
