#include "harness/model.h"

#include <string.h>

#include "harness/testing.h"
#include "sol/bytecode/bytecode.h"
#include "sol/codegen/compile.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"

bool model_try(Model *model, const char *source) {
    *model = (Model){0};
    const CompileOptions options = {.path = "model.sol"};
    Program compiled = {0};
    Buffer file = {0};
    if (compile(source, strlen(source), &options, &compiled, &model->diagnostics) != STATUS_DONE) {
        program_free(&compiled);
        return false;
    }
    bytecode_write(&compiled, &file);
    if (!bytecode_read(file.bytes, file.length, &model->program, &model->diagnostics))
        fail_msg("%s", buffer_text(&model->diagnostics));
    buffer_free(&file);
    program_free(&compiled);

    model->options = vm_default_options(&model->program);
    model->options.output = sink_to_buffer(&model->output);
    model->options.diagnostics = sink_to_buffer(&model->diagnostics);
    model->options.collects_variables = true;
    return true;
}

bool model_try_file(Model *model, const char *path) {
    Buffer source = {0};
    Buffer problem = {0};
    if (file_read(path, MAX_SOURCE_BYTES, &source, &problem) != STATUS_DONE)
        fail_msg("%s", buffer_text(&problem));
    const bool is_compiled = model_try(model, buffer_text(&source));
    buffer_free(&source);
    return is_compiled;
}

void model_compile(Model *model, const char *source) {
    if (!model_try(model, source))
        fail_msg("%s", buffer_text(&model->diagnostics));
}

void model_compile_file(Model *model, const char *path) {
    if (!model_try_file(model, path))
        fail_msg("%s", buffer_text(&model->diagnostics));
}

Status model_run(Model *model) {
    results_free(&model->results);
    model->output.length = 0;
    model->diagnostics.length = 0;
    return vm_run(&model->program, &model->options, &model->results);
}

void model_free(Model *model) {
    program_free(&model->program);
    results_free(&model->results);
    buffer_free(&model->output);
    buffer_free(&model->diagnostics);
}

size_t find_named(const void *items, size_t count, size_t item_size, const char *name) {
    for (size_t i = 0; i < count; i++) {
        const char *item_name; /* every result begins with its name */
        memcpy(&item_name, (const char *)items + i * item_size, sizeof item_name);
        if (strcmp(item_name, name) == 0)
            return i;
    }
    fail_msg("the results hold no %s", name);
    return 0;
}
