/* Three kinds of job on four stations. */
#include <stdbool.h>

#include "arguments.h"
#include "calendar.h"
#include "random.h"

enum { ORDER, END_WORK };
enum { KINDS = 3, STATIONS = 4, EXIT = 0, MEAN_GAP = 600 };

static const int ROUTES[KINDS][STATIONS + 1] = {{1, 2, 4, EXIT}, {3, 1, EXIT}, {2, 3, 1, 4, EXIT}};
static const double MEAN_WORK[STATIONS + 1] = {0, 360, 450, 630, 540};

static double mean_stay(int64_t jobs) {
    Calendar calendar = {0};
    Random random = seeded_random();
    Transaction source, *pool = NULL;
    Line lines[STATIONS + 1] = {{0}};
    bool is_busy[STATIONS + 1] = {false};
    int64_t unordered = jobs, total_stay = 0;
    schedule(&calendar, &source, ORDER, exponential(&random, MEAN_GAP));
    while (calendar.pending > 0) {
        Transaction *job = next_mover(&calendar);
        if (job->step == ORDER) {
            if (--unordered > 0)
                schedule(&calendar, &source, ORDER, exponential(&random, MEAN_GAP));
            job = create(&pool, calendar.now);
            job->kind = between(&random, 0, KINDS - 1);
        } else {
            const int left = ROUTES[job->kind][job->leg++];
            Transaction *waiter = take_first(&lines[left]);
            if (waiter)
                schedule(&calendar, waiter, END_WORK, exponential(&random, MEAN_WORK[left]));
            else
                is_busy[left] = false;
        }
        const int station = ROUTES[job->kind][job->leg];
        if (station == EXIT) {
            total_stay += calendar.now - job->arrived;
            recycle(&pool, job);
        } else if (is_busy[station]) {
            join(&lines[station], job);
        } else {
            is_busy[station] = true;
            schedule(&calendar, job, END_WORK, exponential(&random, MEAN_WORK[station]));
        }
    }
    free_pool(pool);
    return (double)total_stay / (double)jobs;
}

int main(int argc, char **argv) {
    printf("%f\n", mean_stay(size_argument(argc, argv, 1, "jobs")));
    return 0;
}
