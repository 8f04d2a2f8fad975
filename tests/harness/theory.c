#include "harness/theory.h"

#include <math.h>

enum { STATES = 400 };

static double departure_rate(Queueing q, int present) {
    return fmin(present, q.servers) * q.service + fmax(present - q.servers, 0) * q.abandonment;
}

static void find_steady_state(Queueing q, double chances[STATES]) {
    double total = chances[0] = 1;
    for (int n = 1; n < STATES; n++) {
        chances[n] = chances[n - 1] * q.arrival / departure_rate(q, n);
        total += chances[n];
    }
    for (int n = 0; n < STATES; n++)
        chances[n] /= total;
}

double mean_queue_of(Queueing queueing) {
    double chances[STATES];
    find_steady_state(queueing, chances);
    double queued = 0;
    for (int n = 0; n < STATES; n++)
        queued += chances[n] * fmax(n - queueing.servers, 0);
    return queued;
}

/* Follows one arrival in small steps of time: ahead[n] is the chance that it is still there, behind
 * n others. */
double share_served_within(Queueing queueing, double limit) {
    enum { STEPS = 5000 };
    const double step = limit / STEPS;
    double ahead[STATES];
    find_steady_state(queueing, ahead);
    for (int i = 0; i < STEPS; i++) {
        for (int n = (int)queueing.servers; n < STATES; n++) {
            const double moved_up = ahead[n] * departure_rate(queueing, n) * step;
            ahead[n - 1] += moved_up;
            ahead[n] -= moved_up + ahead[n] * queueing.abandonment * step;
        }
    }
    double served = 0;
    for (int n = 0; n < queueing.servers; n++)
        served += ahead[n];
    return served;
}

double erlang_b(int servers, double load) {
    double blocked = 1;
    for (int n = 1; n <= servers; n++)
        blocked = load * blocked / (n + load * blocked);
    return blocked;
}

double erlang_c(int servers, double load) {
    const double blocked = erlang_b(servers, load);
    return blocked / (1 - load / servers * (1 - blocked));
}

double poisson_probability(int count, double mean) {
    return exp(count * log(mean) - mean - lgamma(count + 1));
}
