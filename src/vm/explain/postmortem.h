/* What can be said of the transactions that are left. */
#ifndef SOL_EXPLAIN_POSTMORTEM_H
#define SOL_EXPLAIN_POSTMORTEM_H

#include "vm/state/machine.h"

/* deadlock.c */
void report_deadlocks(Machine *vm);

/* waiters.c */
void report_waiters(Machine *vm);
/* True only the first time that it is asked at the line being run. */
bool is_first_warning_of_line(Machine *vm);
/* Warns, once for each line, that one is being cancelled while it holds a facility. */
void warn_of_holding(Machine *vm, Transaction *holder);
/* A suspended resource that it holds, or NULL. */
const Identity *find_stoppage(const Machine *vm, Transaction *holder);
void add_waiting_state(const Machine *vm, Transaction *waiter, Buffer *out);
Place place_of_waiter(const Machine *vm, const Transaction *waiter);

/* dump.c */
void add_dump(const Machine *vm, Buffer *out);

#endif
