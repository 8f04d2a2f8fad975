/* When transactions are due, and in what order. */
#ifndef SOL_SCHEDULE_SCHEDULE_H
#define SOL_SCHEDULE_SCHEDULE_H

#include "conditions.h"
#include "vm/state/machine.h"

/* clock.c */
/* For one that does not simply go last. */
void insert_ready(Machine *vm, Transaction *entry);
void schedule(Machine *vm, Transaction *entry, uint64_t time);
/* Takes it out of the ready queue or the future, and gives the time it had left. */
int64_t unschedule(Machine *vm, Transaction *entry);
void reprioritise(Machine *vm, Transaction *entry, uint32_t priority);
/* A fault if the clock cannot hold it. A negative duration is 0. */
int64_t time_after(Machine *vm, int64_t duration);
Instruction *wait_for(Machine *vm, int64_t duration);

static ALWAYS_INLINE void make_ready(Machine *vm, Transaction *entry) {
    *due_of(entry) = DUE_READY;
    if (UNLIKELY(!queue_append(&vm->ready, entry, BY_PRIORITY)))
        insert_ready(vm, entry);
}

/* An event is cancelled by changing its transaction's `due`, and dropped when it is met. */
static ALWAYS_INLINE bool is_live(Event event) {
    return (uint64_t)*due_of(event.transaction) == event.time;
}

/* progress.c */
enum { STEPS_BETWEEN_POLLS = 1 << 16 };
void poll_host(Machine *vm);
/* After a move, backward jump or call has been counted. */
void check_progress(Machine *vm);
void count_step(Machine *vm);

/* transactions.c */
Transaction *new_transaction(Machine *vm, uint32_t process);
/* When none is free. */
void add_free_handle(Machine *vm);

static ALWAYS_INLINE void add_handle(Machine *vm, Transaction *transaction) {
    if (UNLIKELY(vm->free_handle == 0))
        add_free_handle(vm);
    const uint32_t index = vm->free_handle;
    Handle *handle = &vm->handles[index];
    vm->free_handle = handle->next_free;
    handle->transaction = transaction;
    links_of(transaction)->reference = (int64_t)handle->generation << 32 | index;
}

static ALWAYS_INLINE void drop_handle(Machine *vm, Transaction *transaction) {
    const uint32_t index = (uint32_t)links_of(transaction)->reference;
    notify(vm, &links_of(transaction)->watchers);
    /* An entry whose generations are used up is retired. */
    if (LIKELY(++vm->handles[index].generation < INT32_MAX)) {
        vm->handles[index].next_free = vm->free_handle;
        vm->free_handle = index;
    }
}

/* openings.c */
void start_openings(Machine *vm);
/* Has the resources of a closed calendar looked at when it opens. */
void await_opening(Machine *vm, CalendarState *calendar);
/* Once the openings that are due have been dealt with. */
void await_further_openings(Machine *vm);
/* When no request is left waiting. */
void call_off_openings(Machine *vm);
/* For a relation that reads the calendar. */
void set_calendar_alarm(Machine *vm, const CalendarState *calendar);

/* pauses.c */
/* Whether a wait or time-out of its with so much time left has to stand still. */
bool must_pause(Transaction *transaction, int64_t time_left);
Instruction *wait_during(Machine *vm, int64_t duration, const CalendarState *calendar);
/* One more, or one fewer, of the resources that it holds is suspended. */
void stop_clocks(Machine *vm, Transaction *holder);
void restart_clocks(Machine *vm, Transaction *holder);
void interrupt(Machine *vm, Transaction *victim);
void end_interrupt(Machine *vm, Transaction *victim);
/* Lets it move after this time, which runs only while its clocks do. */
void make_due(Machine *vm, Transaction *transaction, int64_t delay);

/* timers.c */
void start_timers(Machine *vm);
/* For one that has just queued at an instruction that is timed. */
void start_timer(Machine *vm, Transaction *waiter);
void drop_timer(Machine *vm, Transaction *waiter);
/* Each of these acts only if must_pause says so. */
void pause_timer(Machine *vm, Timer *timer);
void resume_timer(Machine *vm, Timer *timer);

static ALWAYS_INLINE void stop_timer(Machine *vm, Transaction *waiter) {
    if (claims_of(waiter)->timer)
        drop_timer(vm, waiter);
}

/* It has been given what it waited for. */
static ALWAYS_INLINE void wake(Machine *vm, Transaction *waiter) {
    stop_timer(vm, waiter);
    waiter->due = DUE_READY;
    if (UNLIKELY(claims_of(waiter)->interrupts > 0 ||
                 !queue_append(&vm->ready, waiter, BY_PRIORITY)))
        make_due(vm, waiter, 0);
}

/* activation.c */
Instruction *activate(Machine *vm, const Quad *quad);
Instruction *passivate(Machine *vm, const Quad *quad);
/* Takes one that is due, and not current, out of its place; gives the time it had left. */
int64_t withdraw(Machine *vm, Transaction *transaction);
/* Itself, if it is in no chain. */
Transaction *head_of_chain(Transaction *member);
/* It is about to move: those chained to it follow at once. */
void unchain_for_move(Machine *vm, Transaction *transaction);

/* next_event.c */
Transaction *next_due(const Machine *vm, Transaction *transaction);

#endif
