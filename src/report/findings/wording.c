#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "findings.h"

enum { MOST_LISTED = 10 };

const char *const verdict_keys[VERDICT_REFUTED + 1] = {
    [VERDICT_UNDECIDED] = "undecided", [VERDICT_SHOWN] = "shown", [VERDICT_REFUTED] = "refuted"};
const char *const standing_keys[STANDING_OPEN + 1] = {[STANDING_BEST] = "best",
                                                      [STANDING_NEAREST_MISS] = "nearest miss",
                                                      [STANDING_RUNNER_UP] = "runner-up",
                                                      [STANDING_UNDECIDED] = "undecided",
                                                      [STANDING_OPEN] = "open"};

int64_t total_runs(const Answer *answer) {
    return answer->runs[STAGE_EXPLORATION] + answer->runs[STAGE_SELECTION] +
           answer->runs[STAGE_FRESH];
}

void charts_free(Charts *charts) {
    for (size_t i = 0; i < charts->count; i++)
        free(charts->items[i].samples.items);
    free(charts->items);
}

const char *headline_of(const Answer *answer) {
    if (answer->contenders.items[0].standing != STANDING_BEST)
        return "No setting is shown to meet the requirements. The nearest miss";
    return answer->finish == FINISH_DECIDED ? "Best setting" : "Best setting so far";
}

static void add_interval(Summary summary, Buffer *out) {
    Buffer half = {0};
    add_estimate(summary, out, &half);
    if (summary.high > summary.low)
        buffer_printf(out, " ± %s", buffer_text(&half));
    buffer_free(&half);
}

static void add_list(const Text *texts, size_t count, Buffer *out) {
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        buffer_printf(out, "%s%s", i == 0 ? "" : i + 1 == count ? " and " : ", ", texts[i]);
    if (count > MOST_LISTED)
        buffer_printf(out, " and %zu more", count - MOST_LISTED);
}

static size_t count_of(const Answer *answer, Standing standing) {
    size_t count = 0;
    for (size_t i = 0; i < answer->contenders.count; i++)
        count += answer->contenders.items[i].standing == standing;
    return count;
}

/* One that is undecided but better by very little cannot break the promise. */
static void add_guarantee(const Answer *answer, Buffer *out) {
    size_t undecided = 0;
    for (size_t i = 0; i < answer->contenders.count; i++) {
        const Contender *own = &answer->contenders.items[i];
        const double at_best = answer->maximizes ? own->difference.high : -own->difference.low;
        undecided += own->standing == STANDING_UNDECIDED && !(at_best <= answer->tolerance / 2);
    }
    buffer_printf(out, "With 95%% confidence that is within %.3g of the %s among %zu %s",
                  answer->tolerance, answer->maximizes ? "most" : "least", answer->contender_count,
                  answer->has_searched ? "finalists and neighbours" : "settings");
    if (undecided > 0)
        buffer_printf(out, ", leaving aside %zu undecided on a requirement", undecided);
    buffer_add_text(out, ".\n");
}

static void add_early_end(const Answer *answer, Buffer *out) {
    if (answer->finish == FINISH_INTERRUPTED)
        buffer_add_text(out, "The work was interrupted");
    else if (answer->finish == FINISH_OUT_OF_BUDGET)
        buffer_printf(out, "The budget of %" PRId64 " runs ended", answer->budget);
    else
        buffer_add_text(out, "The limit of --replications was reached");
    const size_t open = count_of(answer, STANDING_OPEN) + answer->unrun_count;
    if (answer->unrun_count > 0)
        buffer_printf(out, " with %zu more still open, %zu of them without a run", open,
                      answer->unrun_count);
    else if (open > 0)
        buffer_printf(out, " with %zu more still open", open);
    else
        buffer_printf(out, " before the %s was done",
                      answer->has_searched ? "search" : "selection");
    buffer_add_text(out, ", so a better setting may remain.\n");
}

void add_conclusions(const Answer *answer, Buffer *out) {
    const Contender *first = answer->contenders.items;
    if (first->name)
        buffer_printf(out, "That is the scenario '%s'.\n", first->name);
    buffer_printf(out, "It gives %s = ", answer->objective);
    add_interval(first->objective, out);
    buffer_add_text(out, first->is_fresh || first->objective.stddev == 0
                             ? ".\n"
                             : ", in the runs that chose it, which may flatter it.\n");
    if (first->weakest.figure && first->weakest.summary.n == 0) {
        buffer_printf(out, "The requirement %s is undecided: %s is defined in no run.\n",
                      first->weakest.claim, first->weakest.figure);
    } else if (first->weakest.figure) {
        buffer_printf(out, "The requirement %s is %s: %s = ", first->weakest.claim,
                      verdict_keys[first->weakest.verdict], first->weakest.figure);
        add_interval(first->weakest.summary, out);
        buffer_printf(out, " in %" PRId64 " runs.\n", first->weakest.summary.n);
    } else if (answer->requirements.count > 0) {
        buffer_add_text(out, "It is shown to meet ");
        add_list(answer->requirements.items, answer->requirements.count, out);
        buffer_add_text(out, ".\n");
    }
    if (answer->finish != FINISH_DECIDED)
        add_early_end(answer, out);
    else if (first->standing == STANDING_BEST)
        add_guarantee(answer, out);
    if (answer->has_searched)
        buffer_add_text(out, "A search is no proof about the rest of the space.\n");
    if (answer->edges.count > 0) {
        buffer_add_text(out, "It lies on the edge of the range of ");
        add_list(answer->edges.items, answer->edges.count, out);
        buffer_add_text(out, "; a wider range may hold a better one.\n");
    }
}

void add_effort(const Answer *answer, Buffer *out) {
    buffer_printf(out, "Runs spent: %" PRId64 " of a budget of %" PRId64 ". ", total_runs(answer),
                  answer->budget);
    if (answer->has_searched)
        buffer_printf(out, "%" PRId64 " explored %zu settings, ", answer->runs[STAGE_EXPLORATION],
                      answer->explored_count);
    buffer_printf(out, "%" PRId64 " selected among %zu, and %" PRId64 " were fresh.",
                  answer->runs[STAGE_SELECTION], answer->contender_count,
                  answer->runs[STAGE_FRESH]);
    if (answer->failed_count > 0)
        buffer_printf(out, " Settings that dropped out when a run failed: %zu.",
                      answer->failed_count);
}

static void add_contender_row(const Contender *contender, bool has_requirements, Grid *grid) {
    Buffer *label = grid_cell(grid);
    buffer_printf(label, "%s%s%s", contender->name ? contender->name : "",
                  contender->name ? ": " : "", contender->label);
    grid_integer(grid, contender->objective.n);
    add_interval(contender->objective, grid_cell(grid));
    add_interval(contender->difference, grid_cell(grid));
    if (!has_requirements)
        return;
    Buffer *cell = grid_cell(grid);
    if (contender->standing == STANDING_RUNNER_UP || !contender->weakest.figure) {
        buffer_add_text(cell, verdict_keys[contender->weakest.verdict]);
    } else {
        buffer_printf(cell, "%s = ", contender->weakest.figure);
        add_interval(contender->weakest.summary, cell);
    }
}

Grid grid_of_contenders(const Answer *answer, Standing standing, Buffer *title) {
    const bool has_best = answer->contenders.items[0].standing == STANDING_BEST;
    const bool has_requirements = answer->figures.count > 1;
    const size_t count = count_of(answer, standing);
    Grid grid = {0};
    grid_head(&grid, has_requirements ? "SETTING|RUNS|OBJECTIVE|DIFFERENCE|REQUIREMENTS"
                                      : "SETTING|RUNS|OBJECTIVE|DIFFERENCE");
    for (size_t i = 0; i < answer->contenders.count && grid_rows(&grid) < MOST_LISTED; i++)
        if (answer->contenders.items[i].standing == standing)
            add_contender_row(&answer->contenders.items[i], has_requirements, &grid);
    if (count > 0)
        buffer_add_text(title, standing == STANDING_RUNNER_UP
                                   ? "Runners-up, with differences paired by replication"
                               : standing == STANDING_OPEN ? "Still open"
                               : has_best ? "Possibly better, but undecided on a requirement"
                                          : "Undecided on a requirement");
    if (count > MOST_LISTED)
        buffer_printf(title, " (the first %d of %zu)", MOST_LISTED, count);
    return grid;
}

static void add_ruling_cells(const Ruling *ruling, Grid *grid) {
    buffer_add_text(grid_cell(grid), ruling->figure);
    grid_integer(grid, ruling->summary.n);
    add_interval(ruling->summary, grid_cell(grid));
}

Grid grid_of_own_figures(const Answer *answer) {
    Grid grid = {0};
    grid_head(&grid, "FIGURE|RUNS|MEAN");
    for (size_t i = 0; i < answer->figures.count; i++)
        add_ruling_cells(&answer->figures.items[i], &grid);
    return grid;
}

Grid grid_of_expectations(const Rulings *expectations) {
    const bool has_scenarios = expectations->count > 0 && *expectations->items[0].scenario != '\0';
    Grid grid = {0};
    grid_head(&grid, has_scenarios ? "VERDICT|CLAIM|SCENARIO|FIGURE|RUNS|MEAN"
                                   : "VERDICT|CLAIM|FIGURE|RUNS|MEAN");
    for (size_t i = 0; i < expectations->count; i++) {
        const Ruling *ruling = &expectations->items[i];
        buffer_add_text(grid_cell(&grid), verdict_keys[ruling->verdict]);
        buffer_add_text(grid_cell(&grid), ruling->claim);
        if (has_scenarios)
            buffer_add_text(grid_cell(&grid), ruling->scenario);
        add_ruling_cells(ruling, &grid);
    }
    return grid;
}
