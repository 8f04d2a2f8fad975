/* M/M/1 needs no calendar: there is one next arrival and one next departure. */
#include "arguments.h"
#include "random.h"

/* At load 0.9 the queue never nears this. */
enum { MOST_PRESENT = 1 << 16 };

static const double MEAN_GAP = 1111.11, MEAN_SERVICE = 1000;

static double mean_stay(uint64_t customers) {
    int64_t arrived[MOST_PRESENT] = {0};
    Random random = seeded_random();
    uint64_t arrivals = 0, departures = 0;
    int64_t next_arrival = exponential(&random, MEAN_GAP), next_departure = INT64_MAX;
    int64_t total_stay = 0;
    while (departures < customers) {
        if (next_arrival < next_departure) {
            if (arrivals == departures)
                next_departure = next_arrival + exponential(&random, MEAN_SERVICE);
            arrived[arrivals++ % MOST_PRESENT] = next_arrival;
            next_arrival += exponential(&random, MEAN_GAP);
        } else {
            total_stay += next_departure - arrived[departures++ % MOST_PRESENT];
            next_departure = arrivals == departures
                                 ? INT64_MAX
                                 : next_departure + exponential(&random, MEAN_SERVICE);
        }
    }
    return (double)total_stay / (double)customers;
}

int main(int argc, char **argv) {
    printf("%f\n", mean_stay((uint64_t)size_argument(argc, argv, 1, "customers")));
    return 0;
}
