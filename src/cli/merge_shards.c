/* --merge. */
#include <stdlib.h>

#include "console.h"
#include "modes.h"
#include "sol/bytecode/bytecode.h"
#include "sol/experiment/merge.h"
#include "sol/support/bounds.h"

typedef struct {
    FILE *stream;
    bool has_begun, is_bytecode;
} Input;

static size_t read_piece(void *origin, char *bytes, size_t most) {
    Input *input = origin;
    const size_t length = fread(bytes, 1, most, input->stream);
    input->is_bytecode |= !input->has_begun && bytecode_has_signature(bytes, length);
    input->has_begun = true;
    return input->is_bytecode ? 0 : length;
}

static Status read_shard(const char *path, uint64_t most_bytes, Experiment *shard) {
    Buffer failure = {0};
    Buffer problem = {0};
    Input input = {.stream = file_open_input(path, &failure)};
    if (!input.stream)
        return complain_of(&SOLVM, &failure);
    Status status = json_read_stream((ByteSource){read_piece, &input}, most_bytes, shard, &problem);
    if (!file_close_input(input.stream, path, &failure))
        status = complain_of(&SOLVM, &failure);
    else if (status != STATUS_DONE)
        complain(&SOLVM, "%s: %s", path,
                 input.is_bytecode ? "this is a compiled model, not text" : buffer_text(&problem));
    buffer_free(&problem);
    return status;
}

/* The patterns of --figures, each with the complaint that stands until some shard has it. */
typedef struct {
    Texts patterns;
    size_t chosen_count; /* those that follow are of claims */
    struct Search {
        bool is_found;
        Buffer problem;
    } * searches;
    Arena storage;
} Choice;

static Choice choice_start(const Request *request, Expectations expectations) {
    Choice choice = {0};
    for (size_t i = 0; i < request->figures.count; i++)
        add_patterns(request->figures.items[i], &choice.patterns, &choice.storage);
    choice.chosen_count = choice.patterns.count;
    for (size_t i = 0; i < expectations.count; i++)
        ARRAY_PUSH(choice.patterns, expectations.items[i].figure);
    choice.searches = memory_allocate(choice.patterns.count, sizeof *choice.searches);
    return choice;
}

static const char *option_of(const Choice *choice, size_t pattern) {
    return pattern < choice->chosen_count ? "--figures" : "--expect";
}

static Status choice_apply(Choice *choice, Experiment *shard) {
    for (size_t i = 0; i < choice->patterns.count; i++) {
        struct Search *search = &choice->searches[i];
        search->problem.length = 0;
        const PatternMatch match =
            figures_match_pattern(shard->table.figures.items, shard->table.figures.count,
                                  choice->patterns.items[i], &search->problem);
        if (match == PATTERN_AMBIGUOUS)
            return complain(&SOLVM, "%s: %s", option_of(choice, i), buffer_text(&search->problem));
        search->is_found |= match == PATTERN_FOUND;
    }
    if (choice->patterns.count > choice->chosen_count) {
        Provenance with_goals = shard->provenance;
        with_goals.goals = choice->patterns.items + choice->chosen_count;
        with_goals.goal_count = choice->patterns.count - choice->chosen_count;
        experiment_set_provenance(shard, &with_goals);
    }
    Provenance chosen = shard->provenance;
    chosen.figures = choice->patterns.items;
    chosen.figure_count = choice->patterns.count;
    /* `--figures '*'` cannot restore figures that the shard did not keep. */
    if (choice->chosen_count > 0 &&
        (!provenance_keeps_all(&chosen) || provenance_keeps_all(&shard->provenance))) {
        experiment_set_provenance(shard, &chosen);
        experiment_narrow(shard);
    }
    return STATUS_DONE;
}

static Status choice_finish(Choice *choice, Status status) {
    for (size_t i = 0; i < choice->patterns.count; i++) {
        if (status == STATUS_DONE && !choice->searches[i].is_found)
            status = complain(&SOLVM, "%s: among those that the shards kept, %s",
                              option_of(choice, i), buffer_text(&choice->searches[i].problem));
        buffer_free(&choice->searches[i].problem);
    }
    free(choice->searches);
    free(choice->patterns.items);
    arena_free(&choice->storage);
    return status;
}

static Status merge_files(Merger *merger, const Request *request, Expectations expectations) {
    const uint64_t most = results_limit(request);
    Choice choice = choice_start(request, expectations);
    Buffer problem = {0};
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->paths.count && status == STATUS_DONE; i++) {
        const uint64_t taken = merger_bytes(merger);
        Experiment shard = {0};
        status = read_shard(request->paths.items[i], taken < most ? most - taken : 0, &shard);
        if (status == STATUS_DONE)
            status = choice_apply(&choice, &shard);
        if (status == STATUS_DONE && !merger_add(merger, &shard, request->paths.items[i], &problem))
            status = complain_of(&SOLVM, &problem);
        experiment_free(&shard);
    }
    status = choice_finish(&choice, status);
    if (status == STATUS_DONE && !merger_finish(merger, &problem))
        status = complain_of(&SOLVM, &problem);
    return status;
}

/* Names the gaps and the failed runs, and gives the status of the unsharded run. Only
 * --replications can show that the last shards are missing. */
static Status review(const Experiment *whole, const Request *request) {
    const Scenario *scenarios = whole->scenarios.items;
    Status status = STATUS_DONE;
    int64_t last = 0;
    size_t failures = 0;
    for (size_t i = 0; i < whole->scenarios.count; i++)
        for (size_t k = 0; k < scenarios[i].runs.count; k++) {
            const RunRecord *run = &scenarios[i].runs.items[k];
            last = run->replication > last ? run->replication : last;
            failures += !run_is_sound(run);
            status = worse_status(status, run_status(run));
        }
    Buffer gaps = {0};
    for (size_t i = 0; i < whole->scenarios.count; i++) {
        gaps.length = 0;
        if (request->last_replication > 0)
            scenario_add_gaps(&scenarios[i], request->first_replication, request->last_replication,
                              &gaps);
        else
            scenario_add_gaps(&scenarios[i], 1, last, &gaps);
        if (gaps.length == 0)
            continue;
        buffer_add_text(&gaps, experiment_has_labels(whole) ? " of " : "");
        scenario_add_label(whole, &scenarios[i], 0, &gaps);
        warn(&SOLVM, "the shards leave a gap; these replications are missing: %s",
             buffer_text(&gaps));
    }
    buffer_free(&gaps);
    if (failures > 0)
        complain(&SOLVM,
                 "%zu of the runs failed and are left out of the means; the report lists them",
                 failures);
    return status;
}

static Status note_runs(Precision *goals, const Experiment *whole, Expectations expectations) {
    Buffer words = {0};
    goals->scenario_count = whole->scenarios.count;
    for (size_t i = 0; i < expectations.count; i++)
        precision_add_expectation(goals, &expectations.items[i]);
    for (size_t i = 0; i < whole->scenarios.count; i++)
        if (!precision_note(goals, whole, i, &words))
            return complain_of(&SOLVM, &words);
    precision_add_warnings(goals, whole, &words);
    say_lines(&words, false);
    buffer_free(&words);
    return STATUS_DONE;
}

Status merge_shards(const Request *request, Expectations expectations) {
    for (size_t i = 0; request->report_path && i < request->paths.count; i++)
        if (file_would_clash(request->report_path, request->paths.items[i]))
            return complain(&SOLVM, "writing %s would overwrite the input %s", request->report_path,
                            request->paths.items[i]);
    Console console;
    if (console_open(&console, request, false) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    Merger merger = {0};
    Experiment *whole = &merger.whole.experiment;
    Precision goals = {0};
    Status status = merge_files(&merger, request, expectations);
    if (status == STATUS_DONE)
        status = note_runs(&goals, whole, expectations);
    const bool is_merged = status == STATUS_DONE;
    if (is_merged) {
        status = review(whole, request);
        status = worse_status(status, report_and_judge(request, whole, &goals, &console));
    }
    precision_free(&goals);
    merger_free(&merger);
    return console_close(&console, status, is_merged);
}
