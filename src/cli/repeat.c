#include "repeat.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/file.h"
#include "sol/support/hash.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

/* Larger results are not saved unless the user asks: their JSON would be too big. */
enum { MOST_SAVED_BYTES = 1 << 26, MOST_SHARDS = 8 };

#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,"

/* Sets of options. */
#define ONLY(option) (UINT64_C(1) << (option))
#define OF_REPORT (ONLY(OPTION_FORMAT) | ONLY(OPTION_REPORT) | ONLY(OPTION_NO_REPORT))
#define OF_SCENARIOS (ONLY(OPTION_SWEEP) | ONLY(OPTION_SCENARIOS))
#define OF_READING                                                                              \
    (ONLY(OPTION_START) | ONLY(OPTION_COLUMN) | ONLY(OPTION_READ_AS) | ONLY(OPTION_SKIP_ROWS) | \
     ONLY(OPTION_SEPARATOR))
#define OF_DECISIONS (ONLY(HEADING_REPORT) - ONLY(HEADING_DECISIONS))
#define OF_EXTENT (ONLY(OPTION_REPLICATIONS) | ONLY(OPTION_PRECISION) | OF_DECISIONS)

static bool is_printable(const char *text) {
    for (const char *byte = text; *byte != '\0'; byte++)
        if ((unsigned char)*byte < ' ' || *byte == 0x7F)
            return false;
    return text_valid_prefix(text, strlen(text)) == strlen(text);
}

/* Double quotes are preferred because the shells of Windows know them too. */
void add_shell_word(const char *text, Buffer *out) {
    const size_t length = strlen(text);
    if (length > 0 && strspn(text, PLAIN) == length) {
        buffer_printf(out, " %s", text);
    } else if (!is_printable(text)) {
        buffer_add_text(out, " $'");
        for (; *text != '\0'; text++)
            buffer_printf(out, strchr(PLAIN, *text) ? "%c" : "\\%03o", (unsigned char)*text);
        buffer_add_char(out, '\'');
    } else if (length > 0 && !strpbrk(text, "\"$`!") && !strstr(text, "\\\\") &&
               text[length - 1] != '\\') {
        buffer_printf(out, " \"%s\"", text);
    } else {
        buffer_add_text(out, " '");
        for (; *text != '\0'; text++)
            buffer_printf(out, *text == '\'' ? "%c\\''" : "%c", *text);
        buffer_add_char(out, '\'');
    }
}

/* A path that would look like an option gets `./` before it. */
static void add_path(const char *path, Buffer *out) {
    Buffer word = {0};
    buffer_printf(&word, "%s%s", path[0] == '-' && path[1] != '\0' ? "./" : "", path);
    add_shell_word(buffer_text(&word), out);
    buffer_free(&word);
}

void add_compile_command(const char *source_path, const char *model_path, Buffer *out) {
    buffer_add_text(out, "solc");
    add_path(source_path, out);
    buffer_add_text(out, " -o");
    add_path(model_path, out);
}

static void add_options(const Request *request, uint64_t options, Buffer *out) {
    for (size_t i = 0; i < request->given.count; i++) {
        const GivenOption *given = &request->given.items[i];
        assert(given->option < 64);
        if (!(options & ONLY(given->option)))
            continue;
        add_shell_word(SOLVM.options[given->option].name, out);
        if (given->value)
            add_shell_word(given->value, out);
    }
}

/* The command that was given, less some options. Like every word, it starts with a blank. */
static void add_command(const Request *request, uint64_t left_out, Buffer *out) {
    add_shell_word(request->command, out);
    add_path(request->paths.items[0], out);
    add_options(request, ~left_out, out);
}

typedef struct {
    int64_t first, last;
} Range;

static void add_range(Range range, Buffer *out) {
    buffer_printf(out, " --replications %" PRId64 "..%" PRId64, range.first, range.last);
}

static void add_scenario(const Plan *plan, size_t scenario, Buffer *out) {
    RunSetup setup = plan_run(plan, scenario, 1);
    Buffer pair = {0};
    for (size_t i = plan->settings.count; i < setup.setting_count; i++) {
        const Override *setting = &setup.settings[i];
        pair.length = 0;
        plan_add_setting_name(plan, setting, &pair);
        buffer_add_char(&pair, '=');
        const NamedValue value = plan_setting_value(plan, setting);
        add_named_value(&value, &pair);
        buffer_add_text(out, " --set");
        add_shell_word(buffer_text(&pair), out);
    }
    buffer_free(&pair);
    run_setup_free(&setup);
}

/* The repeated command has no goals, so --figures must collect their figures. */
static void add_goal_figures(const Request *request, const Plan *plan, Buffer *out) {
    if (plan->provenance.goal_count == 0)
        return;
    Buffer list = {0};
    buffer_add_text(&list, request->figures.count > 0 ? "" : ",*");
    for (size_t i = plan->figures.count - plan->provenance.goal_count; i < plan->figures.count; i++)
        buffer_printf(&list, ",%s", plan->figures.items[i]);
    buffer_add_text(out, " --figures");
    add_shell_word(buffer_text(&list) + 1, out);
    buffer_free(&list);
}

/* The options for reading, and the start, for a command that has no scenario file to read. */
static void add_reading_options(const Request *request, const Plan *plan, Buffer *out) {
    const Epoch start = plan->provenance.start;
    for (size_t i = 0; i < request->given.count; i++) {
        const GivenOption *given = &request->given.items[i];
        bool is_kept = (OF_READING & ONLY(given->option)) && given->option != OPTION_START;
        for (size_t k = 0; k < plan->scenario_options.count; k++)
            is_kept &= plan->scenario_options.items[k] != given->value;
        if (is_kept) {
            add_shell_word(SOLVM.options[given->option].name, out);
            add_shell_word(given->value, out);
        }
    }
    if (!start.is_given)
        return;
    const int minutes = (int)(plan->zone / 60000000);
    buffer_add_text(out, " --start ");
    add_moment(out, start.microseconds, start.has_date, 'T');
    if (minutes != 0 && start.has_date)
        buffer_printf(out, "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
                      abs(minutes) % 60);
}

void add_repeat_command(const Request *request, const Plan *plan, uint64_t task, bool is_lost,
                        Buffer *out) {
    const uint64_t left_out = OF_EXTENT | OF_REPORT | ONLY(OPTION_OUTPUT) | ONLY(OPTION_QUIET);
    const int64_t replication = replication_of(plan, task);
    if (is_lost && !request->objective) {
        add_command(request, left_out, out);
        add_goal_figures(request, plan, out);
    } else {
        add_command(request,
                    left_out | OF_SCENARIOS | OF_READING | ONLY(OPTION_FIGURES) |
                        ONLY(OPTION_JOBS) | ONLY(OPTION_SHORT_JOBS),
                    out);
        add_reading_options(request, plan, out);
        add_scenario(plan, scenario_of(plan, task), out);
    }
    add_range((Range){replication, replication}, out);
}

typedef struct {
    const Request *request;
    const Runner *runner;
    bool is_report_a_part; /* it is JSON, in a file */
    ARRAY(Range) gaps;
    Buffer stem;  /* of the files' names */
    Buffer parts; /* the files to merge, as shell words */
    Buffer path, commands;
} Finishing;

static void add_gap(Finishing *f, Range gap) {
    Range *latest = f->gaps.count > 0 ? &f->gaps.items[f->gaps.count - 1] : NULL;
    if (latest && (gap.first <= latest->last + 1 || f->gaps.count == MOST_SHARDS))
        latest->last = gap.last;
    else
        ARRAY_PUSH(f->gaps, gap);
}

/* The replications of which any run was lost or not made. A merge counts a doubled run once. */
static void find_gaps(Finishing *f) {
    const Runner *runner = f->runner;
    const Plan *plan = runner->plan;
    for (uint64_t task = 0; task < runner->next_task; task++) {
        const Scenario *scenario = &runner->experiment.scenarios.items[scenario_of(plan, task)];
        assert(task / plan->scenario_count < scenario->runs.count);
        const RunRecord *run = &scenario->runs.items[task / plan->scenario_count];
        if (run->is_lost)
            add_gap(f, (Range){run->replication, run->replication});
    }
    if (runner->next_task < runner->task_count && runner->halt != HALT_PRECISE)
        add_gap(f, (Range){replication_of(plan, runner->next_task), plan->last_replication});
}

static bool reports_to_file(const Request *request) {
    return !is_standard_output(request->report_path) &&
           !platform_is_special_file(request->report_path);
}

/* The hash keeps apart the files of experiments that are interrupted in one folder. */
static void choose_stem(Finishing *f) {
    const char *model = file_base_name(f->request->paths.items[0]);
    const char *base = reports_to_file(f->request) ? f->request->report_path
                       : is_standard_input(model)  ? "model"
                                                   : model;
    Buffer command = {0};
    add_command(f->request, 0, &command);
    const uint64_t hash =
        hash_mix(hash_bytes(HASH_START + f->runner->done, command.bytes, command.length) +
                 f->runner->plan->provenance.checksum);
    buffer_printf(&f->stem, "%.*s-%06" PRIx64, (int)(file_extension(base) - base), base,
                  hash >> 40);
    buffer_free(&command);
}

static const char *name_file(Finishing *f, const char *part) {
    f->path.length = 0;
    buffer_printf(&f->path, "%s.%s.json", buffer_text(&f->stem), part);
    return buffer_text(&f->path);
}

static bool save_finished_runs(Finishing *f) {
    const char *path = name_file(f, "done");
    const Plan *plan = f->runner->plan;
    Buffer problem = {0};
    OutputFile *file = experiment_bytes(&f->runner->experiment) > MOST_SAVED_BYTES ||
                               plan_would_overwrite(plan, path, plan->outputs.count, &problem)
                           ? NULL
                           : output_file_open(path, &problem);
    const bool is_saved =
        file &&
        output_file_close(
            file, report_experiment(FORMAT_JSON, &f->runner->experiment, output_file_sink(file)),
            &problem);
    if (is_saved) {
        note(&SOLVM, "the finished runs are saved in %s", path);
        add_path(path, &f->parts);
    } else {
        note(&SOLVM,
             "the finished runs are not saved (%s); --format json --report FILE would keep them",
             problem.length > 0 ? buffer_text(&problem) : "there are too many");
    }
    buffer_free(&problem);
    return is_saved;
}

/* If the results reached their limit, appends a --max-memory with room for all of them. */
static void add_memory(const Runner *runner, Buffer *out) {
    if (runner->halt == HALT_RESULTS_LIMIT)
        buffer_printf(out, " --max-memory %.0fG",
                      1 + 0x1.4p-30 * (double)runner->plan->max_results *
                              (double)runner->task_count / (double)runner->done);
}

static void start_line(Finishing *f, uint64_t left_out) {
    const bool raises_memory = f->runner->halt == HALT_RESULTS_LIMIT;
    buffer_add_char(&f->commands, ' ');
    add_command(f->request, left_out | (raises_memory ? ONLY(OPTION_MAX_MEMORY) : 0), &f->commands);
    add_memory(f->runner, &f->commands);
}

static void add_shard(Finishing *f, Range gap) {
    char part[48];
    start_line(f, OF_EXTENT | (f->request->drops_report ? 0 : OF_REPORT));
    add_range(gap, &f->commands);
    if (!f->request->drops_report) {
        snprintf(part, sizeof part, "%" PRId64 "-%" PRId64, gap.first, gap.last);
        buffer_add_text(&f->commands, " --format json --report");
        add_path(name_file(f, part), &f->commands);
        add_path(name_file(f, part), &f->parts);
    }
    buffer_add_char(&f->commands, '\n');
}

/* A merge will not write over one of its parts. */
static void add_merge(Finishing *f) {
    const Plan *plan = f->runner->plan;
    buffer_add_char(&f->commands, ' ');
    add_shell_word(f->request->command, &f->commands);
    buffer_printf(&f->commands, " --merge%s", buffer_text(&f->parts));
    add_range((Range){plan->first_replication, plan->last_replication}, &f->commands);
    add_options(f->request,
                (f->is_report_a_part ? ONLY(OPTION_FORMAT) : OF_REPORT) |
                    (f->runner->halt == HALT_RESULTS_LIMIT ? 0 : ONLY(OPTION_MAX_MEMORY)),
                &f->commands);
    add_memory(f->runner, &f->commands);
    if (f->is_report_a_part) {
        buffer_add_text(&f->commands, " --report");
        add_path(name_file(f, "whole"), &f->commands);
    }
    buffer_add_char(&f->commands, '\n');
}

/* Shards can neither judge precision nor continue the one file of the model's output. */
static bool add_shards_and_merge(Finishing *f) {
    const Request *request = f->request;
    if (has_goals(request) || request->output_path || f->runner->done == 0)
        return false;
    choose_stem(f);
    if (f->is_report_a_part)
        add_path(request->report_path, &f->parts);
    else if (!request->drops_report && !save_finished_runs(f))
        return false;
    for (size_t i = 0; i < f->gaps.count; i++)
        add_shard(f, f->gaps.items[i]);
    if (!request->drops_report)
        add_merge(f);
    return true;
}

static bool reads_stream(const Plan *plan) {
    for (size_t i = 0; i < plan->inputs.count; i++)
        if (is_standard_input(plan->inputs.items[i]) ||
            platform_is_special_file(plan->inputs.items[i]))
            return true;
    return false;
}

void print_finishing_commands(const Request *request, const Runner *runner,
                              bool is_report_written) {
    Finishing f = {.request = request,
                   .runner = runner,
                   .is_report_a_part = is_report_written && request->format == FORMAT_JSON &&
                                       reports_to_file(request)};
    find_gaps(&f);
    if (f.gaps.count > 0 && !add_shards_and_merge(&f)) {
        start_line(&f, 0);
        buffer_add_char(&f.commands, '\n');
    }
    if (f.gaps.count > 0) {
        note(&SOLVM, "to finish the job%s%s:",
             runner->halt == HALT_OUT_OF_MEMORY ? " where there is more memory" : "",
             reads_stream(runner->plan) ? ", with the same input in place of each pipe" : "");
        sink_drain(sink_to_stream(stderr), &f.commands);
    }
    free(f.gaps.items);
    buffer_free(&f.stem);
    buffer_free(&f.parts);
    buffer_free(&f.path);
    buffer_free(&f.commands);
}
