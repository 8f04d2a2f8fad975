/* Four machines in a line. Nothing tests a relation: a machine that takes or passes on a part
 * nudges the neighbour that this may free. */
#include "arguments.h"
#include "calendar.h"
#include "random.h"

enum { STARVED, WORKING, BLOCKED };
enum { MACHINES = 4, BUFFER_SIZE = 3, MEAN_WORK = 100 };

typedef struct {
    Random random;
    int64_t waiting[MACHINES + 1]; /* before each machine, and after the last */
    Transaction machines[MACHINES];
    Calendar calendar;
} Factory;

static void nudge(Factory *factory, int64_t place) {
    Transaction *machine = &factory->machines[place];
    const int is_last = place == MACHINES - 1;
    if (machine->step == BLOCKED && (is_last || factory->waiting[place + 1] < BUFFER_SIZE)) {
        factory->waiting[place + 1]++;
        machine->step = STARVED;
        if (!is_last)
            nudge(factory, place + 1);
    }
    if (machine->step == STARVED && factory->waiting[place] > 0) {
        factory->waiting[place]--;
        schedule(&factory->calendar, machine, WORKING, exponential(&factory->random, MEAN_WORK));
        if (place > 0)
            nudge(factory, place - 1);
    }
}

int main(int argc, char **argv) {
    Factory factory = {.random = seeded_random(),
                       .waiting = {size_argument(argc, argv, 1, "parts")}};
    nudge(&factory, 0);
    while (factory.calendar.pending > 0) {
        Transaction *machine = next_mover(&factory.calendar);
        machine->step = BLOCKED;
        nudge(&factory, machine - factory.machines);
    }
    printf("%f\n", (double)factory.calendar.now);
    return 0;
}
