/* What a run gathers for its results. */
#ifndef SOL_VM_MEASURE_H
#define SOL_VM_MEASURE_H

#include "vm/state/machine.h"

/* statistics.c */
void reset_statistics(Machine *vm, int64_t time);
double line_area(const WaitingLine *line, int64_t now);
double backlog_area(const Backlog *backlog, int64_t now);
int64_t busy_time(const Facility *facility, int64_t now);

/* results.c */
void collect_entity(const Machine *vm, Identity *entity, Results *results);
void collect_results(const Machine *vm, Results *results);
/* Copies the name into the results, and empties the buffer. */
const char *keep_name(Results *results, Buffer *name);

/* timelines.c */
void start_timelines(Machine *vm);
/* When the next point ends, or NO_HORIZON. */
uint64_t next_point_time(const Machine *vm);
void add_point(Machine *vm);
void rebase_timelines(Machine *vm, int64_t time);
void collect_timelines(const Machine *vm, Results *results);

#endif
