/* Ten agents, and callers who hang up. No event is ever cancelled: a caller who queues is recycled
 * once both its place in the line and its time-out have come up. */
#include "arguments.h"
#include "calendar.h"
#include "random.h"

enum { RING, HANG_UP, END_CALL };
enum { AGENTS = 10, MEAN_GAP = 180, MEAN_PATIENCE = 1200, MEAN_TALK = 1800 };

static Transaction *first_still_waiting(Line *line, Transaction **pool) {
    Transaction *caller;
    while ((caller = take_first(line)) && caller->is_gone++)
        recycle(pool, caller);
    return caller;
}

static double mean_wait(int64_t calls) {
    Calendar calendar = {0};
    Random random = seeded_random();
    Transaction source, *pool = NULL;
    Line line = {0};
    int idle_agents = AGENTS;
    int64_t answered = 0, total_wait = 0;
    schedule(&calendar, &source, RING, exponential(&random, MEAN_GAP));
    while (calendar.pending > 0) {
        Transaction *mover = next_mover(&calendar), *caller;
        if (mover->step == RING) {
            caller = create(&pool, calendar.now);
            if (idle_agents > 0) {
                idle_agents--;
                answered++;
                schedule(&calendar, caller, END_CALL, exponential(&random, MEAN_TALK));
            } else {
                join(&line, caller);
                schedule(&calendar, caller, HANG_UP, exponential(&random, MEAN_PATIENCE));
            }
            if (--calls > 0)
                schedule(&calendar, mover, RING, exponential(&random, MEAN_GAP));
        } else if (mover->step == HANG_UP) {
            if (mover->is_gone++)
                recycle(&pool, mover);
        } else if ((caller = first_still_waiting(&line, &pool))) {
            answered++;
            total_wait += calendar.now - caller->arrived;
            schedule(&calendar, mover, END_CALL, exponential(&random, MEAN_TALK));
        } else {
            idle_agents++;
            recycle(&pool, mover);
        }
    }
    free_pool(pool);
    return (double)total_wait / (double)answered;
}

int main(int argc, char **argv) {
    printf("%f\n", mean_wait(size_argument(argc, argv, 1, "calls")));
    return 0;
}
