/* Each baseline is a bare event loop for the model of its name in ../models. It takes the size of
 * the run as arguments, and prints the figure that the run is checked by. */
#ifndef BASELINES_ARGUMENTS_H
#define BASELINES_ARGUMENTS_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline int64_t size_argument(int argc, char **argv, int position, const char *meaning) {
    char *end = NULL;
    const int64_t size = position < argc ? strtoll(argv[position], &end, 10) : 0;
    if (size > 0 && *end == '\0')
        return size;
    fprintf(stderr, "%s: argument %d must be the number of %s\n", argv[0], position, meaning);
    exit(2);
}

#endif
