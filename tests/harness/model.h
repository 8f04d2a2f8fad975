/* Compiling and running a model inside a test. Paths are from the project's root. */
#ifndef SOL_TESTS_MODEL_H
#define SOL_TESTS_MODEL_H

#include "sol/vm/vm.h"

typedef struct {
    Program program;
    RunOptions options; /* change them between model_compile and model_run */
    Results results;
    Buffer output, diagnostics;
} Model;

/* Both go through the file format, as the commands do, and fail the test on a compile error. */
void model_compile(Model *model, const char *source);
void model_compile_file(Model *model, const char *path);
/* The same, but they return false on a compile error. Free the model either way. */
bool model_try(Model *model, const char *source);
bool model_try_file(Model *model, const char *path);
/* Replaces the results, output and diagnostics of any earlier run. */
Status model_run(Model *model);
void model_free(Model *model);

/* The item with this name in one of the arrays of a Results; fails the test if there is none. */
#define FIND(array, name) \
    (&(array).items[find_named((array).items, (array).count, sizeof *(array).items, name)])
size_t find_named(const void *items, size_t count, size_t item_size, const char *name);

#endif
