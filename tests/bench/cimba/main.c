/* Runs the model that the first argument names, and prints its answer. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models.h"

enum { MOST_SIZES = 2 };

static const struct {
    const char *name;
    int size_count;
    double (*run)(const int64_t *sizes);
} MODELS[] = {{"mm1", 1, run_mm1},        {"hold", 2, run_hold}, {"terminals", 1, run_terminals},
              {"calls", 1, run_calls},    {"jobs", 1, run_jobs}, {"clinic", 1, run_clinic},
              {"buffers", 1, run_buffers}};

int main(int argc, char **argv) {
    for (size_t i = 0; i < sizeof MODELS / sizeof *MODELS; i++) {
        if (argc != 2 + MODELS[i].size_count || strcmp(argv[1], MODELS[i].name) != 0)
            continue;
        int64_t sizes[MOST_SIZES];
        for (int k = 0; k < MODELS[i].size_count; k++)
            sizes[k] = strtoll(argv[2 + k], NULL, 10);
        cmb_logger_flags_off(CMB_LOGGER_INFO);
        cmb_random_initialize(1);
        cmb_event_queue_initialize(0);
        printf("%f\n", MODELS[i].run(sizes));
        return 0;
    }
    fprintf(stderr,
            "usage: %s mm1|terminals|calls|jobs|clinic|buffers SIZE, or hold PENDING EVENTS\n",
            argv[0]);
    return 2;
}
