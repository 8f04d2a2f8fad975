/* The life of transactions, and the order of their moves. */
#ifndef SOL_VM_SCHEDULING_H
#define SOL_VM_SCHEDULING_H

#include "machine.h"

/* scheduler.c */
/* Makes the next transaction to move the current one. `proxy` has been taken from the ready queue
 * already, or is NULL. */
Op *choose(Machine *vm, Transaction *proxy);
/* After a backward jump or call has been counted. */
void check_progress(Machine *vm);
void count_step(Machine *vm);
/* After work that may have taken long, so that Ctrl-C is not kept waiting. */
void poll_soon(Machine *vm);
void make_ready(Machine *vm, Transaction *entry);
void schedule(Machine *vm, Transaction *entry, uint64_t time);
/* Takes it out of the ready queue or the future, and gives the time it had left. */
int64_t unschedule(Machine *vm, Transaction *entry);
/* A fault if the clock cannot hold it. A negative duration is 0. */
int64_t time_after(Machine *vm, int64_t duration);
Op *wait_for(Machine *vm, int64_t duration);
void set_clock(Machine *vm, int64_t time);
bool is_live(Event event);

/* transactions.c */
Transaction *new_transaction(Machine *vm, uint32_t process);
/* Makes a new one of the current one's process ready at that quad. */
void start_transaction(Machine *vm, Transaction *transaction, uint32_t quad);
void spawn(Machine *vm, uint32_t quad);
void cancel_current(Machine *vm);
Op *set_priority(Machine *vm, int64_t priority);

typedef ARRAY(Transaction *) Transactions;

/* In the order of creation. Records in the pool are offered too, as DUE_NEVER. */
Transactions list_transactions(const Machine *vm, bool (*is_wanted)(Transaction *));

/* interrupts.c */
void interrupt(Machine *vm, Transaction *victim);
void end_interrupt(Machine *vm, Transaction *victim);
/* Lets it move after this time, counted from when it is no longer interrupted. */
void let_go(Machine *vm, Transaction *transaction, int64_t delay);

/* timers.c */
/* Starts the current statement's time-out, if it has one, for one that has just queued. */
void start_timer(Machine *vm, Transaction *waiter);
void stop_timer(Machine *vm, Transaction *waiter);
void pause_timer(Machine *vm, Timer *timer);
void resume_timer(Machine *vm, Timer *timer);
Transaction *timer_owner(const Timer *timer);
Op *time_out(Machine *vm, Timer *timer);
void start_timers(Machine *vm);

/* activation.c */
Op *activate(Machine *vm, const Quad *quad);
Op *passivate(Machine *vm, const Quad *quad);
/* Takes one that is due, and not current, out of its place; gives the time it had left. */
int64_t withdraw(Machine *vm, Transaction *transaction);
/* It is about to move: those chained to it follow at once. */
void unchain_for_move(Machine *vm, Transaction *transaction);
bool is_due(const Machine *vm, Transaction *transaction);
int64_t due_time(const Machine *vm, Transaction *transaction);
uint32_t own_priority(Transaction *transaction);

/* next_event.c */
Transaction *next_due(const Machine *vm, Transaction *transaction);

#endif
