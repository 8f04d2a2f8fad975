/* What queueing theory says, for tests to compare runs with. */
#ifndef SOL_TESTS_THEORY_H
#define SOL_TESTS_THEORY_H

typedef struct {
    double servers, arrival, service, abandonment; /* the last three are rates */
} Queueing;

/* Of the birth-and-death chain: M/M/c, or with abandonment Erlang A. */
double mean_queue_of(Queueing queueing);
/* The share of all arrivals whose service starts within the limit. */
double share_served_within(Queueing queueing, double limit);
/* The share of arrivals that find all servers busy where nobody queues; `load` is in erlangs. */
double erlang_b(int servers, double load);
/* The same where all queue. */
double erlang_c(int servers, double load);
double poisson_probability(int count, double mean);

#endif
