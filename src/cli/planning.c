#include "planning.h"

#include <string.h>

#include "quantities.h"
#include "repeat.h"
#include "sol/bytecode/bytecode.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/hash.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

static Status read_text_file(const char *path, Buffer *text, bool *is_guessed) {
    Buffer bytes = {0};
    Buffer problem = {0};
    Status status = file_read(path, MAX_FILE_BYTES, &bytes, &problem);
    if (status == STATUS_DONE) {
        buffer_printf(&problem, "%s: ", path);
        const bool is_bytecode = bytecode_has_signature(bytes.bytes, bytes.length);
        if (is_bytecode)
            buffer_add_text(&problem, "this is a compiled model, not text");
        if (is_bytecode || !text_decode(bytes.bytes, bytes.length, text, &problem))
            status = STATUS_BAD_INPUT;
    }
    if (status != STATUS_DONE)
        complain(&SOLVM, "%s", buffer_text(&problem));
    if (status == STATUS_DONE && is_guessed)
        *is_guessed = text_encoding_is_guessed(bytes.bytes, bytes.length);
    buffer_text(text);
    buffer_free(&bytes);
    buffer_free(&problem);
    return status;
}

Status read_input(Plan *plan, const char *path, Buffer *text, bool *is_guessed) {
    for (size_t i = 0; i < plan->inputs.count; i++)
        if (is_standard_input(path) && is_standard_input(plan->inputs.items[i]))
            return complain(&SOLVM, "standard input can be read only once, and '-' is given twice; "
                                    "name a file for one of them");
    ARRAY_PUSH(plan->inputs, path);
    return read_text_file(path, text, is_guessed);
}

/* What to do with a file that is text, and so not what solvm runs. */
static void add_advice(const char *path, const Buffer *bytes, Buffer *problem) {
    Buffer text = {0};
    Buffer ignored = {0};
    const bool is_text =
        bytes->length > 0 && text_decode(bytes->bytes, bytes->length, &text, &ignored);
    if (is_text && buffer_text(&text)[strspn(buffer_text(&text), " \n")] == '{') {
        buffer_add_text(problem, "; if it holds results, read them with: solvm --merge");
        add_shell_word(path, problem);
    } else if (is_text && (is_standard_input(path) || strcmp(file_extension(path), ".sqb") == 0)) {
        buffer_add_text(problem, "; if it is a model's source, compile it with solc first");
    } else if (is_text) {
        text.length = 0;
        buffer_printf(&text, "%.*s.sqb", (int)(file_extension(path) - path), path);
        buffer_add_text(problem, "; if it is a model's source, compile it first: ");
        add_compile_command(path, buffer_text(&text), problem);
    }
    buffer_free(&text);
    buffer_free(&ignored);
}

static Status load_program(const char *path, Program *program) {
    Buffer bytes = {0};
    Buffer problem = {0};
    Status status = file_read(path, MAX_FILE_BYTES, &bytes, &problem);
    if (status == STATUS_DONE) {
        buffer_printf(&problem, "%s: ", file_input_name(path));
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

static Status resolve_start(Plan *plan, const Request *request) {
    const bool is_first = request->start && text_same_name(request->start, "first");
    Moment start;
    if (request->start && !is_first && !take_start(request->start, &start))
        return STATUS_BAD_INPUT;
    if (request->start && !time_unit_is_physical(plan->program.time_unit))
        return complain(
            &SOLVM,
            "--start needs a model that names its unit of time, as with 'time in minutes;'");
    if (!plan_set_clock(plan, request->start && !is_first ? &start : NULL, is_first))
        return complain(
            &SOLVM,
            "--start first needs a date or a time of day, and no file that is read has one; "
            "--read-as NAME=unix or NAME=excel makes dates of numbers");
    /* The zone is part of how the units are read. */
    plan->provenance.data += plan->provenance.data != 0 ? (uint64_t)plan->zone : 0;
    return STATUS_DONE;
}

static Status resolve_times(Plan *plan, const Request *request) {
    Provenance *times = &plan->provenance;
    const TimeUnit unit = plan->program.time_unit;
    if ((request->until && !take_time_or_date("--until", request->until, unit,
                                              plan->provenance.start, plan->zone, &times->until)) ||
        (request->warmup && !take_time_or_date("--warmup", request->warmup, unit,
                                               plan->provenance.start, plan->zone, &times->warmup)))
        return STATUS_BAD_INPUT;
    if (request->until && times->warmup > times->until)
        return complain(&SOLVM, "--warmup %s lies after --until %s, so nothing would be measured",
                        request->warmup, request->until);
    return STATUS_DONE;
}

static Status resolve_periods(Plan *plan, const Request *request) {
    Provenance *times = &plan->provenance;
    if (!request->period)
        return STATUS_DONE;
    if (!take_time("--period", request->period, times->time_unit, &times->period) ||
        (request->cycle && !take_time("--cycle", request->cycle, times->time_unit, &times->cycle)))
        return STATUS_BAD_INPUT;
    if (times->period == 0)
        return complain(&SOLVM, "--period %s is no time at all; give the length of a period",
                        request->period);
    if (request->cycle && (times->cycle == 0 || times->cycle % times->period != 0))
        return complain(
            &SOLVM, "--cycle %s must be a whole number of periods, but holds %.10g of --period %s",
            request->cycle, (double)times->cycle / (double)times->period, request->period);
    if (((request->cycle ? times->cycle : times->until) - 1) / times->period < MAX_PERIODS)
        return STATUS_DONE;
    complain(&SOLVM,
             "--period %s divides %s %s into more than the limit of %d periods; choose a longer "
             "one%s",
             request->period, request->cycle ? "--cycle" : "--until",
             request->cycle ? request->cycle : request->until, MAX_PERIODS,
             request->cycle ? "" : ", or fold them with --cycle");
    return STATUS_LIMIT;
}

static Status review_files(Plan *plan, const Request *request) {
    const Status status = request->shows_data ? show_input_files(plan) : STATUS_DONE;
    Buffer warnings = {0};
    plan_add_clock_warnings(plan, &warnings);
    for (const char *line = buffer_text(&warnings); *line != '\0'; line += strcspn(line, "\n") + 1)
        warn(&SOLVM, "%.*s", (int)strcspn(line, "\n"), line);
    buffer_free(&warnings);
    return status;
}

static Status resolve_outputs(Plan *plan, const Request *request) {
    const char *named[] = {request->report_path, request->output_path, request->log_path,
                           request->finalists_path};
    for (size_t i = 0; i < COUNT_OF(named); i++)
        if (named[i])
            ARRAY_PUSH(plan->outputs, named[i]);
    for (size_t i = 0; i < plan->units.count; i++)
        if (plan->units.items[i].is_written)
            ARRAY_PUSH(plan->outputs, plan->units.items[i].path);
    Buffer problem = {0};
    for (size_t i = 0; i < plan->outputs.count; i++)
        if (plan_would_overwrite(plan, plan->outputs.items[i], i, &problem))
            return complain_of(&SOLVM, &problem);
    return STATUS_DONE;
}

void add_patterns(const char *list, Texts *patterns, Arena *storage) {
    while (*(list += strspn(list, ", ")) != '\0') {
        size_t length = 0;
        for (bool is_inside = false; list[length] != '\0' && (is_inside || list[length] != ',');
             length++)
            is_inside = list[length] == '[' || (is_inside && list[length] != ']');
        ARRAY_PUSH(*patterns, arena_copy_text(storage, list, length));
        list += length;
    }
}

static Status resolve_figures(Plan *plan, const Request *request) {
    for (size_t i = 0; i < request->figures.count; i++)
        add_patterns(request->figures.items[i], &plan->figures, &plan->storage);
    const size_t chosen = plan->figures.count;
    if (chosen == 0 && request->figures.count > 0)
        return complain(&SOLVM, "--figures takes names such as mean_wait,utilization");
    for (size_t i = 0; i < request->precisions.count; i++) {
        const char *goal = request->precisions.items[i];
        ARRAY_PUSH(plan->figures, arena_copy_text(&plan->storage, goal, strcspn(goal, "=")));
    }
    plan->shows_only_figures = chosen > 0 && is_experiment(request);
    plan->provenance.goal_count = request->precisions.count;
    plan->provenance.goals = plan->figures.items ? plan->figures.items + chosen : NULL;
    plan->provenance.figures = plan->figures.items;
    plan->provenance.figure_count = chosen > 0 ? plan->figures.count : 0;
    Buffer problem = {0};
    const FigureCheck check = plan_check_figures(plan, &problem);
    const size_t bad = check.bad_pattern;
    if (bad < plan->figures.count)
        complain(&SOLVM, "%s: %s", bad < chosen ? "--figures" : "--precision",
                 buffer_text(&problem));
    else if (plan->shows_only_figures && check.drops_periods)
        warn(&SOLVM,
             "--period shows nothing, since each of --figures is one number for the whole run, as "
             "declared figures are; add one such as mean_wait, utilization or wait_within_20");
    buffer_free(&problem);
    return bad < plan->figures.count ? STATUS_BAD_INPUT : STATUS_DONE;
}

/* A sum, so that the order of the options does not matter. */
static uint64_t hash_of_arrays(const Plan *plan) {
    uint64_t sum = 0;
    for (size_t i = 0; i < plan->settings.count; i++) {
        const Override *array = &plan->settings.items[i];
        if (!array->values)
            continue;
        uint64_t hash = hash_mix(HASH_START + ((uint64_t)array->variable << 32 | array->rows));
        for (size_t k = 0; k < (size_t)array->rows * (array->columns > 0 ? array->columns : 1); k++)
            hash = hash_mix(hash + HASH_START + (uint64_t)array->values[k].integer);
        sum += hash;
    }
    return sum;
}

static int64_t last_replication_of(const Request *request) {
    if (request->last_replication > 0)
        return request->last_replication;
    return has_goals(request) ? DEFAULT_PRECISION_REPLICATIONS : 1;
}

static Status resolve_model(Plan *plan, const Request *request) {
    const Program *program = &plan->program;
    ARRAY_PUSH(plan->inputs, request->paths.items[0]);
    const Status status = load_program(request->paths.items[0], &plan->program);
    if (status != STATUS_DONE)
        return status;
    warn_of_changed_source(program, request->paths.items[0]);
    const bool continues = request->on_error == ON_ERROR_BY_DIALECT
                               ? vm_default_options(program).continues_after_errors
                               : request->on_error == ON_ERROR_CONTINUE;
    plan->provenance = (Provenance){.model = program->source_name,
                                    .dialect = program->dialect,
                                    .time_unit = program->time_unit,
                                    .checksum = program->checksum,
                                    .seed = request->seed,
                                    .until = NO_TIME_LIMIT,
                                    .continues_after_errors = continues,
                                    .wakes_all = request->wakes_all};
    return STATUS_DONE;
}

Status plan_make(Plan *plan, const Request *request) {
    static Status (*const steps[])(Plan *, const Request *) = {
        resolve_model,     open_input_files, resolve_start,   resolve_times,
        resolve_periods,   review_files,     resolve_data,    resolve_settings,
        resolve_scenarios, resolve_sweeps,   resolve_outputs, resolve_figures};
    *plan =
        (Plan){.scenario_count = 1,
               .log_path = request->log_path,
               .first_replication = request->first_replication > 0 ? request->first_replication : 1,
               .last_replication = last_replication_of(request),
               .jobs = request->jobs,
               .max_memory = request->max_memory,
               .max_stall = request->max_stall,
               .max_results = results_limit(request),
               .traces = request->traces,
               .keeps_output = request->output_path != NULL,
               .colours_diagnostics = platform_wants_colour(stderr)};
    Status status = STATUS_DONE;
    for (size_t i = 0; i < COUNT_OF(steps) && status == STATUS_DONE; i++)
        status = steps[i](plan, request);
    plan->provenance.array_data = hash_of_arrays(plan);
    return status;
}
