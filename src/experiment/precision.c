#include "sol/experiment/precision.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/report/findings.h"

enum { MOST_LINES = 10 };

struct ScenarioEstimates {
    bool has_started;
    size_t noted_count; /* of its runs */
    ARRAY(Estimate) estimates;
};

void precision_add_goal(Precision *precision, const char *figure, size_t figure_length,
                        double half_width, bool is_relative) {
    Goal goal = {.half_width = half_width, .is_relative = is_relative};
    buffer_add(&goal.figure, figure, figure_length);
    buffer_text(&goal.figure);
    ARRAY_PUSH(precision->goals, goal);
    if (!precision->scenarios)
        precision->scenarios =
            memory_allocate(precision->scenario_count, sizeof *precision->scenarios);
}

void precision_add_expectation(Precision *precision, const Expectation *expectation) {
    precision_add_goal(precision, expectation->figure, strlen(expectation->figure), 0, false);
    precision->goals.items[precision->goals.count - 1].expectation = expectation;
}

static bool locate(Precision *precision, const FigureTable *table, const Shape *shape,
                   struct ScenarioEstimates *own, Buffer *problem) {
    Figure *figures = shape_copy_figures(table, shape);
    const bool is_last = precision->started_count + 1 == precision->scenario_count;
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < precision->goals.count; i++) {
        Goal *goal = &precision->goals.items[i];
        const Positions found = figures_matching(figures, shape->count, goal->figure.bytes);
        goal->is_found |= found.count > 0;
        for (size_t k = 0; k < found.count; k++)
            ARRAY_PUSH(own->estimates, ((Estimate){.goal = i, .position = found.items[k]}));
        if (found.count > 1 || (is_last && !goal->is_found)) {
            const size_t start = problem->length;
            buffer_add_text(problem, goal->expectation ? "--expect: " : "--precision: ");
            is_sound = figures_match_pattern(figures, shape->count, goal->figure.bytes, problem) ==
                       PATTERN_FOUND;
            problem->length = is_sound ? start : problem->length;
        }
        free(found.items);
    }
    free(figures);
    return is_sound;
}

bool precision_note(Precision *precision, const Experiment *experiment, size_t scenario,
                    Buffer *problem) {
    const Scenario *runs = &experiment->scenarios.items[scenario];
    if (precision->goals.count == 0 || !runs->shape)
        return true;
    struct ScenarioEstimates *own = &precision->scenarios[scenario];
    if (!own->has_started && !locate(precision, &experiment->table, runs->shape, own, problem))
        return false;
    precision->started_count += !own->has_started;
    precision->bytes += own->has_started ? 0 : ARRAY_BYTES(own->estimates) + sizeof *own;
    own->has_started = true;
    for (size_t i = 0; i < own->estimates.count; i++) {
        Estimate *estimate = &own->estimates.items[i];
        const Type type = shape_figure(&experiment->table, runs->shape, estimate->position)->type;
        for (size_t run = own->noted_count; run < runs->runs.count; run++) {
            const double value = figure_value(&runs->runs.items[run], estimate->position, type);
            if (!isnan(value))
                tally_add(&estimate->tally, value);
        }
    }
    own->noted_count = runs->runs.count;
    return true;
}

static double shortfall_of_claim(const Claim *claim, const Tally *tally) {
    if (claim_judge(claim, tally, RISK) != VERDICT_UNDECIDED)
        return 1;
    const double excess =
        ratio_or_undefined(sequence_radius(tally->count, RISK) * tally_stddev(tally),
                           claim_slack(claim, tally_mean(tally)));
    return excess * excess > 1 ? excess * excess : NAN;
}

/* The runs that are needed over those that were made; NaN where no number would do, as far as can
 * be told. An interval narrows with the square root of the number of runs. */
static double shortfall_of(const Precision *precision, const Estimate *estimate) {
    const Goal *goal = &precision->goals.items[estimate->goal];
    if (goal->expectation)
        return shortfall_of_claim(&goal->expectation->claim, &estimate->tally);
    const Summary summary = summary_of(&estimate->tally);
    if (summary.n < FEWEST_RUNS || (goal->is_relative && summary.mean == 0))
        return NAN;
    if (are_all_equal(&estimate->tally))
        return equal_runs_needed(goal->is_relative ? goal->half_width : 0) / (double)summary.n;
    const double excess =
        ratio_or_undefined((summary.high - summary.low) / 2,
                           goal->half_width * (goal->is_relative ? fabs(summary.mean) : 1));
    return excess * excess;
}

/* Stops early once the ratio exceeds `enough`. */
static double worst_shortfall(const Precision *precision, double enough) {
    double worst =
        precision->goals.count > 0 && precision->started_count == precision->scenario_count ? 0
                                                                                            : NAN;
    for (size_t scenario = 0; scenario < precision->scenario_count && worst <= enough; scenario++)
        for (size_t i = 0; i < precision->scenarios[scenario].estimates.count && worst <= enough;
             i++) {
            const double shortfall =
                shortfall_of(precision, &precision->scenarios[scenario].estimates.items[i]);
            worst = shortfall <= worst ? worst : shortfall;
        }
    return worst;
}

bool precision_is_reached(const Precision *precision) {
    return worst_shortfall(precision, 1) <= 1;
}

double precision_progress(const Precision *precision) {
    const double shortfall = worst_shortfall(precision, INFINITY);
    return shortfall <= 1 ? 1 : 1 / shortfall;
}

static void add_subject(const Experiment *experiment, size_t scenario, const Estimate *estimate,
                        Buffer *out) {
    const Scenario *own = &experiment->scenarios.items[scenario];
    buffer_printf(out, "%s%s",
                  shape_figure(&experiment->table, own->shape, estimate->position)->name,
                  experiment_has_labels(experiment) ? " for " : "");
    scenario_add_label(experiment, own, 0, out);
}

static void add_cause(const Goal *goal, const Tally *tally, double shortfall, int64_t limit,
                      Buffer *out) {
    buffer_printf(out, " did not reach its precision within the limit of %" PRId64 " replications",
                  limit);
    if (tally->count < FEWEST_RUNS)
        buffer_printf(out, ": it needs %d sound runs in which it is defined, and had %" PRId64 "\n",
                      FEWEST_RUNS, tally->count);
    else if (goal->is_relative && tally_mean(tally) == 0)
        buffer_add_text(out, ": its mean is 0, and no interval is within a share of that; give a "
                             "half-width without %\n");
    else if (!isfinite(shortfall))
        buffer_add_text(out, ": its interval is too wide to estimate how many would do\n");
    else
        buffer_printf(
            out, "%s; about %.0f would do: raise the limit with --replications\n",
            are_all_equal(tally) ? ": all its values are equal, which so few may be by luck" : "",
            ceil(shortfall * (double)limit * (1 - ROUNDING)));
}

void precision_explain_shortfall(const Precision *precision, const Experiment *experiment,
                                 int64_t limit, Buffer *out) {
    size_t lines = 0;
    bool has_half_width = false;
    for (size_t i = 0; i < precision->goals.count; i++)
        has_half_width |= !precision->goals.items[i].expectation;
    if (has_half_width && precision->started_count < precision->scenario_count)
        buffer_printf(out,
                      "the precision was not reached: in %zu of the scenarios no run could start\n",
                      precision->scenario_count - precision->started_count);
    for (size_t scenario = 0; scenario < precision->scenario_count; scenario++)
        for (size_t i = 0; i < precision->scenarios[scenario].estimates.count; i++) {
            const Estimate *estimate = &precision->scenarios[scenario].estimates.items[i];
            const double shortfall = shortfall_of(precision, estimate);
            if (shortfall <= 1 || precision->goals.items[estimate->goal].expectation ||
                ++lines > MOST_LINES)
                continue;
            add_subject(experiment, scenario, estimate, out);
            add_cause(&precision->goals.items[estimate->goal], &estimate->tally, shortfall, limit,
                      out);
        }
    if (lines > MOST_LINES)
        buffer_printf(out, "%zu more did not reach their precision\n", lines - MOST_LINES);
}

void precision_add_warnings(const Precision *precision, const Experiment *experiment, Buffer *out) {
    size_t lines = 0;
    for (size_t scenario = 0; precision->scenarios && scenario < precision->scenario_count;
         scenario++)
        for (size_t i = 0; i < precision->scenarios[scenario].estimates.count; i++) {
            const Estimate *estimate = &precision->scenarios[scenario].estimates.items[i];
            const Tally *tally = &estimate->tally;
            if (!are_all_equal(tally) || !(shortfall_of(precision, estimate) <= 1) ||
                ++lines > MOST_LINES)
                continue;
            add_subject(experiment, scenario, estimate, out);
            buffer_printf(out,
                          " was %.6g in all %" PRId64
                          " runs, so its interval has no width; up to 1 run in %" PRId64
                          " may still differ, and more --replications would show it\n",
                          tally->first, tally->count, tally->count / RULE_OF_THREE);
        }
    if (lines > MOST_LINES)
        buffer_printf(out, "%zu more were the same in all their runs\n", lines - MOST_LINES);
}

bool precision_judge(const Precision *precision, const Experiment *experiment, Findings *findings) {
    bool are_all_shown = true;
    Buffer label = {0};
    for (size_t goal = 0; goal < precision->goals.count; goal++) {
        const Expectation *expectation = precision->goals.items[goal].expectation;
        for (size_t i = 0; expectation && i < precision->scenario_count; i++) {
            const struct ScenarioEstimates *own = &precision->scenarios[i];
            const Scenario *scenario = &experiment->scenarios.items[i];
            label.length = 0;
            scenario_add_label(experiment, scenario, 0, &label);
            Ruling ruling = {expectation->text, expectation->figure,
                             arena_copy_text(&findings->storage, buffer_text(&label), label.length),
                             summary_of(&(Tally){0}), VERDICT_UNDECIDED};
            if (!own->has_started)
                ARRAY_PUSH(findings->expectations, ruling);
            for (size_t k = 0; k < own->estimates.count; k++) {
                const Estimate *estimate = &own->estimates.items[k];
                if (estimate->goal != goal)
                    continue;
                ruling.figure =
                    shape_figure(&experiment->table, scenario->shape, estimate->position)->name;
                ruling.summary = summary_of(&estimate->tally);
                ruling.verdict = claim_judge(&expectation->claim, &estimate->tally, RISK);
                ARRAY_PUSH(findings->expectations, ruling);
            }
        }
    }
    for (size_t i = 0; i < findings->expectations.count; i++)
        are_all_shown &= findings->expectations.items[i].verdict == VERDICT_SHOWN;
    buffer_free(&label);
    return are_all_shown;
}

void precision_free(Precision *precision) {
    for (size_t i = 0; i < precision->goals.count; i++)
        buffer_free(&precision->goals.items[i].figure);
    for (size_t i = 0; precision->scenarios && i < precision->scenario_count; i++)
        free(precision->scenarios[i].estimates.items);
    free(precision->goals.items);
    free(precision->scenarios);
}
