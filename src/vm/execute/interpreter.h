/* The pieces from which the handlers of `interpret` are made. They use its variables and labels. */
#ifndef SOL_EXECUTE_INTERPRETER_H
#define SOL_EXECUTE_INTERPRETER_H

#include "vm/schedule/schedule.h"
#include <math.h>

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
#define C (*at_slot(vm, ip->c))
#define ENTITY(Type) ((Type *)ip->fast.entity.first)

/* The general code sees the run through `vm` alone. */
#define SAVE() (vm->steps = steps, vm->ip = ip)

#define GO_TO(instruction)  \
    do {                    \
        ip = (instruction); \
        DISPATCH();         \
    } while (0)

#define NEXT(quads) GO_TO(ip + (quads))

/* Falls back on the general code, which does the whole quad. So a handler may change nothing before
 * its last REQUIRE; drawing ahead and noting what a relation reads do not count. */
#define REQUIRE(condition)          \
    do {                            \
        if (UNLIKELY(!(condition))) \
            goto GENERAL;           \
    } while (0)

#define MOVE_TO(transaction) \
    do {                     \
        tx = (transaction);  \
        set_current(vm, tx); \
        GO_TO(tx->pc);       \
    } while (0)

/* After a function that gives the next instruction, or NULL, and moves neither clock nor frame. */
#define PROCEED(call)   \
    do {                \
        ip = (call);    \
        if (ip)         \
            DISPATCH(); \
        NEXT_MOVE();    \
    } while (0)

#define ADVANCE_TO(time) (vm->now = now = (int64_t)(time), vm->steps_at_advance = steps++)

/* Starts the next move. It is a macro so that each handler has its own indirect jump, for which the
 * processor can learn what tends to follow. */
#define NEXT_MOVE()                                       \
    do {                                                  \
        if (UNLIKELY(steps >= vm->fast_until))            \
            goto dispatch_with_care;                      \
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

/* `ip` is the WAIT. A transaction that would be next anyway just goes on. */
#define WAIT_FOR_DURATION()                                              \
    do {                                                                 \
        const Event event = {(uint64_t)now + (uint64_t)duration, tx};    \
        if (UNLIKELY((int64_t)event.time <= now))                        \
            goto wait_slowly;                                            \
        if (!vm->ready.head && event.time < vm->future.earliest->time && \
            LIKELY(steps < vm->fast_until)) {                            \
            ADVANCE_TO(event.time);                                      \
            NEXT(1);                                                     \
        }                                                                \
        if (UNLIKELY(!future_add_quickly(&vm->future, event)))           \
            goto wait_slowly;                                            \
        tx->pc = ip + 1;                                                 \
        tx->due = (int64_t)event.time;                                   \
        tx->stamp = take_stamp(vm);                                      \
        NEXT_MOVE();                                                     \
    } while (0)

#define JUMP_IF(condition, quads)             \
    do {                                      \
        if (!(condition))                     \
            NEXT(quads);                      \
        if (!ip->is_counted)                  \
            GO_TO(ip->target);                \
        ++*ip->fast.jump.arrivals;            \
        vm->other_steps += ip->is_backward;   \
        steps += ip->is_backward;             \
        if (UNLIKELY(steps > vm->next_check)) \
            goto jump_slowly;                 \
        GO_TO(ip->target);                    \
    } while (0)

/* Stores the value, and goes on as the IF_WITHIN that follows would on finding it there. */
#define STORE_AND_TEST(result)                                                           \
    do {                                                                                 \
        value = (result);                                                                \
        A = value;                                                                       \
        ip++;                                                                            \
        JUMP_IF((uint64_t)value.integer - ip->fast.jump.low <= ip->fast.jump.spread, 1); \
    } while (0)

/* Sets `integer` to the place from 0 that the two subscripts of an INDEX name. */
#define TWO_SUBSCRIPTS()                                                     \
    do {                                                                     \
        SUBSCRIPT(B, array);                                                 \
        REQUIRE((uint64_t)C.integer - 1 < (uint64_t)ip->fast.array.columns); \
        integer = (int64_t)index * ip->fast.array.columns + C.integer - 1;   \
    } while (0)

#define INTEGER_RESULT(checked, b, c)     \
    do {                                  \
        REQUIRE(checked(b, c, &integer)); \
        A.integer = integer;              \
        NEXT(1);                          \
    } while (0)

#define REAL_RESULT(expression)  \
    do {                         \
        real = (expression);     \
        REQUIRE(isfinite(real)); \
        A.real = real;           \
        NEXT(1);                 \
    } while (0)

/* Sets `index` to the place from 0 that a subscript names. */
#define SUBSCRIPT(subscript, member)               \
    do {                                           \
        index = (uint64_t)(subscript).integer - 1; \
        REQUIRE(index < ip->fast.member.length);   \
    } while (0)

/* Sets `integer` to the nearest tick, or as the dialect has it. */
#define CONVERT(given)                                       \
    do {                                                     \
        real = (given).real * ip->state.rounding->scale;     \
        REQUIRE(real >= 0 && real < PLAINLY_ROUNDED_TICKS);  \
        integer = round_and_count(ip->state.rounding, real); \
    } while (0)

#define MAKE_READY(transaction)                                              \
    do {                                                                     \
        (transaction)->due = DUE_READY;                                      \
        if (UNLIKELY(!queue_append(&vm->ready, transaction, BY_PRIORITY))) { \
            SAVE();                                                          \
            insert_ready(vm, transaction);                                   \
        }                                                                    \
    } while (0)

/* Joins the end of its line. One that belongs further up, or may even pass, is left to the general
 * code. */
#define QUEUE_AT(resource, wanted, ordering, state)                                              \
    do {                                                                                         \
        REQUIRE(queue_ends_with_equal(&(resource)->line.queue, tx->priority, wanted, ordering)); \
        claims_of(tx)->amount = (wanted);                                                        \
        tx->stamp = take_stamp(vm);                                                              \
        queue_push(&(resource)->line.queue, tx);                                                 \
        line_note_arrival(&(resource)->line, tx, now);                                           \
        claims_of(tx)->awaited = (resource);                                                     \
        tx->pc = ip + 1;                                                                         \
        tx->due = (state);                                                                       \
        if (ip->is_timed) {                                                                      \
            SAVE();                                                                              \
            start_timer(vm, tx);                                                                 \
        }                                                                                        \
        NEXT_MOVE();                                                                             \
    } while (0)

/* Leaves it in `other`. */
#define SPAWN_CHILD()                                               \
    do {                                                            \
        REQUIRE(ip->fast.lifecycle.process->pool);                  \
        other = copy_from_pool(vm, ip->fast.lifecycle.process, tx); \
        other->pc = ip->target;                                     \
        ++*ip->fast.lifecycle.arrivals;                             \
        MAKE_READY(other);                                          \
    } while (0)

#define TABULATE_IN(which, entry, quads)                           \
    do {                                                           \
        table = (which);                                           \
        real = (entry);                                            \
        REQUIRE(real <= table->most && !table->identity.watchers); \
        table_add(table, real);                                    \
        if (UNLIKELY(table->entries)) {                            \
            SAVE();                                                \
            distribution_add(table->entries, real);                \
        }                                                          \
        NEXT(quads);                                               \
    } while (0)

/* Sets `other` to whom an activation is for. One that is not passive is left alone, or to the
 * general code if it is reactivated. */
#define FIND_PASSIVE()                                                      \
    do {                                                                    \
        other = referent(vm, A);                                            \
        if (!other || other == tx || other->due != DUE_PASSIVE) {           \
            REQUIRE(!ip->fast.reactivates);                                 \
            NEXT(1);                                                        \
        }                                                                   \
        REQUIRE(claims_of(other)->interrupts == 0 && !vm->moves_need_care); \
    } while (0)

#define TAKE_DRAWN() (*ip->fast.drawn.next++)

#define ENSURE_DRAWN()                                             \
    do {                                                           \
        if (UNLIKELY(ip->fast.drawn.next == ip->fast.drawn.end)) { \
            SAVE();                                                \
            draw_ahead(vm, ip);                                    \
        }                                                          \
    } while (0)

/* Up to 2^53, a count of ticks is exact as a double. */
static ALWAYS_INLINE double real_time(const Machine *vm, int64_t ticks) {
    return LIKELY((uint64_t)ticks <= UINT64_C(1) << 53)
               ? (double)ticks / vm->ticks_per_unit
               : time_from_ticks(vm->program->time_unit, ticks);
}

/* The earliest event may be taken alone if it is real and nothing else is due at its time. */
static ALWAYS_INLINE bool stands_alone(const Event *earliest) {
    return (uint64_t)earliest->transaction->due == earliest->time &&
           earliest->time < earliest[-1].time;
}

static ALWAYS_INLINE int64_t round_and_count(Rounding *rounding, double positive) {
    const int64_t rounded = (int64_t)(positive + rounding->offset);
    rounding_add(rounding, positive, rounded);
    return rounded;
}

/* The horizon and the fence are never live either, but they must not be dropped here. */
static ALWAYS_INLINE bool is_called_off(const Machine *vm, const Event *event) {
    return event->transaction != &vm->future.nobody && !is_live(*event);
}

/* Its locals are yet to be set. */
static ALWAYS_INLINE Transaction *take_from_pool(Machine *vm, RoutineState *process,
                                                 const Transaction *parent) {
    Transaction *child = process->pool;
    process->pool = child->next;
    process->transactions++;
    child->id = ++vm->last_id;
    child->priority = parent->priority;
    child->stamp = take_stamp(vm);
    return child;
}

static ALWAYS_INLINE Transaction *copy_from_pool(Machine *vm, RoutineState *process,
                                                 const Transaction *parent) {
    Transaction *child = take_from_pool(vm, process, parent);
    assert(child->process == parent->process);
    for (size_t i = process->first_local, end = process->size; i < end; i++)
        ((Value *)child)[i] = ((const Value *)parent)[i];
    return child;
}

/* Whether a new value of this element is of interest to anyone just now. */
static ALWAYS_INLINE bool must_notify(const VariableState *variable, uint64_t element) {
    return variable->always_notifies || variable->watchers[element];
}

static ALWAYS_INLINE void *entity_field(const Instruction *ip, uint64_t index) {
    return ENTITY(char) + index * ip->fast.entity.stride + ip->fast.entity.offset;
}

/* Without chains, the urgent transactions are just a stack. */
static ALWAYS_INLINE void push_urgent(Machine *vm, Transaction *transaction) {
    transaction->due = DUE_CHAINED;
    transaction->stamp = take_stamp(vm);
    links_of(transaction)->chain_time = vm->now;
    links_of(transaction)->after = vm->urgent;
    if (vm->urgent)
        links_of(vm->urgent)->before = transaction;
    vm->urgent = transaction;
    vm->fast_until = 0;
}

static ALWAYS_INLINE Transaction *pop_urgent(Machine *vm) {
    Transaction *transaction = vm->urgent;
    vm->urgent = links_of(transaction)->after;
    links_of(transaction)->after = NULL;
    if (vm->urgent)
        links_of(vm->urgent)->before = NULL;
    else if (vm->ready.heap_count == 0)
        vm->fast_until = vm->next_check;
    return transaction;
}

#endif
