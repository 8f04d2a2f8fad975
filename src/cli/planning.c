#include "planning.h"

#include <stdlib.h>
#include <string.h>

#include "sol/bytecode/bytecode.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/hash.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

Status read_text_file(const char *path, Buffer *text) {
    Buffer bytes = {0};
    Buffer problem = {0};
    Status status = file_read(path, MAX_FILE_BYTES, &bytes, &problem);
    if (status == STATUS_DONE) {
        buffer_printf(&problem, "%s: ", path);
        if (bytecode_has_signature(bytes.bytes, bytes.length))
            buffer_add_text(&problem, "this is a compiled model, not text");
        if (bytecode_has_signature(bytes.bytes, bytes.length) ||
            !text_decode(bytes.bytes, bytes.length, text, &problem))
            status = STATUS_BAD_INPUT;
    }
    if (status != STATUS_DONE)
        complain(&SOLVM, "%s", buffer_text(&problem));
    buffer_text(text);
    buffer_free(&bytes);
    buffer_free(&problem);
    return status;
}

/* What to do with a file that is text, and so not what solvm runs. */
static void add_advice(const char *path, const Buffer *bytes, Buffer *problem) {
    Buffer text = {0};
    Buffer ignored = {0};
    const int stem = (int)(file_extension(path) - path);
    if (bytes->length > 0 && text_decode(bytes->bytes, bytes->length, &text, &ignored)) {
        if (buffer_text(&text)[strspn(buffer_text(&text), " \n")] == '{')
            buffer_printf(problem, "; if it holds results, read them with 'solvm --merge %s'",
                          path);
        else if (strcmp(path, "-") == 0 || strcmp(path + stem, ".sqb") == 0)
            buffer_add_text(problem, "; if it is a model's source, compile it with solc first");
        else
            buffer_printf(problem,
                          "; if it is a model's source, compile it first: 'solc %s -o %.*s.sqb'",
                          path, stem, path);
    }
    buffer_free(&text);
    buffer_free(&ignored);
}

static Status load_program(const char *path, Program *program) {
    Buffer bytes = {0};
    Buffer problem = {0};
    Status status = file_read(path, MAX_FILE_BYTES, &bytes, &problem);
    if (status == STATUS_DONE) {
        buffer_printf(&problem, "%s: ", strcmp(path, "-") == 0 ? "standard input" : path);
        status = bytecode_read(bytes.bytes, bytes.length, program, &problem) ? STATUS_DONE
                                                                             : STATUS_BAD_INPUT;
        if (!bytecode_has_signature(bytes.bytes, bytes.length))
            add_advice(path, &bytes, &problem);
    }
    if (status != STATUS_DONE)
        complain(&SOLVM, "%s", buffer_text(&problem));
    buffer_free(&bytes);
    buffer_free(&problem);
    return status;
}

bool refuses_output(const Request *request, const Plan *plan, const char *path) {
    const char *input =
        file_would_clash(path, request->paths.items[0]) ? request->paths.items[0] : NULL;
    for (size_t i = 0; i < plan->units.count; i++)
        if (!plan->units.items[i].is_written && file_would_clash(path, plan->units.items[i].path))
            input = plan->units.items[i].path;
    if (input)
        complain(&SOLVM, "writing %s would overwrite the input %s", path, input);
    return input != NULL;
}

static Status check_outputs(const Request *request, const Plan *plan) {
    Texts outputs = {0};
    if (request->report_path)
        ARRAY_PUSH(outputs, request->report_path);
    if (request->output_path)
        ARRAY_PUSH(outputs, request->output_path);
    for (size_t i = 0; i < plan->units.count; i++)
        if (plan->units.items[i].is_written)
            ARRAY_PUSH(outputs, plan->units.items[i].path);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < outputs.count && status == STATUS_DONE; i++) {
        status = refuses_output(request, plan, outputs.items[i]) ? STATUS_BAD_INPUT : STATUS_DONE;
        for (size_t earlier = 0; earlier < i && status == STATUS_DONE; earlier++)
            if (file_would_clash(outputs.items[i], outputs.items[earlier]))
                status = complain(&SOLVM, "two outputs would overwrite each other in %s",
                                  outputs.items[i]);
    }
    free(outputs.items);
    return status;
}

/* A sum, so that the order of the options does not matter. */
static uint64_t hash_of_data(const Plan *plan) {
    uint64_t sum = 0;
    for (size_t i = 0; i < plan->units.count; i++) {
        const UnitFile *unit = &plan->units.items[i];
        if (unit->text.bytes)
            sum += hash_mix(
                hash_bytes(HASH_START + unit->number, unit->text.bytes, unit->text.length));
    }
    return sum;
}

static int64_t last_replication_of(const Request *request) {
    if (request->last_replication > 0)
        return request->last_replication;
    return request->precisions.count > 0 ? DEFAULT_PRECISION_REPLICATIONS : 1;
}

Status plan_make(Plan *plan, const Request *request) {
    *plan =
        (Plan){.first_replication = request->first_replication > 0 ? request->first_replication : 1,
               .last_replication = last_replication_of(request),
               .jobs = request->jobs,
               .max_memory = request->max_memory,
               .max_stall = request->max_stall,
               .traces = request->traces,
               .keeps_output = request->output_path != NULL,
               .colours_diagnostics = platform_wants_colour(stderr)};
    const Program *program = &plan->program;
    Status status = load_program(request->paths.items[0], &plan->program);
    if (status == STATUS_DONE)
        status = resolve_settings(plan, request);
    if (status == STATUS_DONE)
        status = resolve_units(plan, request);
    if (status == STATUS_DONE)
        status = check_outputs(request, plan);
    const bool continues = request->on_error == ON_ERROR_BY_DIALECT
                               ? vm_default_options(program).continues_after_errors
                               : request->on_error == ON_ERROR_CONTINUE;
    plan->provenance = (Provenance){.model = program->source_name,
                                    .dialect = program->dialect,
                                    .checksum = program->checksum,
                                    .seed = request->seed,
                                    .until = request->until,
                                    .warmup = request->warmup,
                                    .continues_after_errors = continues,
                                    .wakes_all = request->wakes_all,
                                    .data = is_experiment(request) ? hash_of_data(plan) : 0};
    return status;
}
