#include "sol/stats/recording.h"

#include <stdlib.h>

void recording_free(Recording *recording) {
    free(recording->processes.items);
    free(recording->nodes.items);
    free(recording->arrows.items);
    free(recording->sites.items);
    free(recording->steps.items);
    free(recording->stays.items);
    arena_free(&recording->names);
}
