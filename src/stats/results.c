#include "sol/stats/results.h"

#include <stdlib.h>

void results_free(Results *results) {
    free(results->parameters.items);
    free(results->variables.items);
    free(results->labels.items);
    free(results->processes.items);
    free(results->facilities.items);
    free(results->stores.items);
    free(results->tables.items);
    free(results->sets.items);
    free(results->accumulated.items);
    free(results->further.items);
    free(results->figures.items);
    free(results->timelines.items);
    arena_free(&results->storage);
    *results = (Results){0};
}
