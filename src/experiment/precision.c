#include "sol/experiment/precision.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/stats/figures.h"
#include "sol/support/text.h"

/* With fewer, an interval is too often narrow by luck. */
enum { FEWEST_REPLICATIONS = 10 };

void precision_add_goal(Precision *precision, const char *figure, size_t figure_length,
                        double half_width, bool is_relative) {
    Goal goal = {.half_width = half_width, .is_relative = is_relative};
    buffer_add(&goal.figure, figure, figure_length);
    buffer_text(&goal.figure);
    goal.scenarios = memory_allocate(precision->scenario_count, sizeof *goal.scenarios);
    ARRAY_PUSH(precision->goals, goal);
}

typedef struct {
    struct Gauging *gauging;
    NearestName nearest;
    Buffer name, suggestion;
    size_t position;
} Search;

static void compare_figure(void *context, const Figure *figure) {
    Search *search = context;
    search->name.length = 0;
    figure_add_name(figure, &search->name);
    const char *name = buffer_text(&search->name);
    if (text_same_name(name, search->nearest.wanted))
        *search->gauging = (struct Gauging){
            .is_located = true, .position = search->position, .type = figure->type};
    const size_t best_so_far = search->nearest.best ? search->nearest.distance : SIZE_MAX;
    nearest_name_consider(&search->nearest, name);
    const bool lacks_only_section =
        strchr(name, '.') && text_same_name(strchr(name, '.') + 1, search->nearest.wanted);
    if (lacks_only_section || (search->nearest.best && search->nearest.distance < best_so_far)) {
        search->nearest = (NearestName){search->nearest.wanted, "",
                                        lacks_only_section ? 0 : search->nearest.distance};
        search->suggestion.length = 0;
        buffer_printf(&search->suggestion, "did you mean '%s'?", name);
    }
    search->position++;
}

static bool locate(const Goal *goal, const Scenario *scenario, struct Gauging *gauging,
                   Buffer *problem) {
    Search search = {.gauging = gauging, .nearest = {.wanted = goal->figure.bytes}};
    figures_visit(&scenario->shape, compare_figure, &search);
    if (!gauging->is_located)
        buffer_printf(problem, "--precision: there is no figure '%s'; %s", goal->figure.bytes,
                      search.suggestion.length > 0 ? buffer_text(&search.suggestion)
                                                   : "a run with --replications 2 lists them");
    buffer_free(&search.name);
    buffer_free(&search.suggestion);
    return gauging->is_located;
}

bool precision_note(Precision *precision, const Experiment *experiment, size_t scenario,
                    Buffer *problem) {
    const Scenario *runs = &experiment->scenarios.items[scenario];
    for (size_t i = 0; i < precision->goals.count && runs->figure_count > 0; i++) {
        struct Gauging *gauging = &precision->goals.items[i].scenarios[scenario];
        if (!gauging->is_located && !locate(&precision->goals.items[i], runs, gauging, problem))
            return false;
        const double value =
            figure_value(&runs->runs.items[runs->runs.count - 1], gauging->position, gauging->type);
        if (!isnan(value))
            tally_add(&gauging->tally, value);
    }
    return true;
}

/* The half-width over the wanted one; NaN while there are too few runs to say. */
static double excess_of(const Goal *goal, size_t scenario) {
    const Summary summary = summary_of(&goal->scenarios[scenario].tally);
    if (summary.n < FEWEST_REPLICATIONS || summary.high == summary.low)
        return summary.n < FEWEST_REPLICATIONS ? NAN : 0;
    return ratio_or_undefined((summary.high - summary.low) / 2,
                              goal->half_width * (goal->is_relative ? fabs(summary.mean) : 1));
}

static double worst_excess(const Precision *precision) {
    double worst = precision->goals.count > 0 ? 0 : NAN;
    for (size_t i = 0; i < precision->goals.count; i++)
        for (size_t scenario = 0; scenario < precision->scenario_count && !isnan(worst);
             scenario++) {
            const double excess = excess_of(&precision->goals.items[i], scenario);
            worst = excess <= worst ? worst : excess;
        }
    return worst;
}

bool precision_is_reached(const Precision *precision) {
    return worst_excess(precision) <= 1;
}

/* An interval narrows with the square root of the number of runs. */
double precision_progress(const Precision *precision) {
    const double excess = worst_excess(precision);
    return excess <= 1 ? 1 : 1 / (excess * excess);
}

void precision_explain_shortfall(const Precision *precision, const Experiment *experiment,
                                 int64_t limit, Buffer *out) {
    for (size_t i = 0; i < precision->goals.count; i++)
        for (size_t scenario = 0; scenario < precision->scenario_count; scenario++) {
            const Goal *goal = &precision->goals.items[i];
            const double excess = excess_of(goal, scenario);
            if (excess <= 1)
                continue;
            buffer_printf(out, "%s%s", goal->figure.bytes,
                          experiment->swept.count > 0 ? " for " : "");
            scenario_add_label(experiment, &experiment->scenarios.items[scenario], 0, out);
            buffer_printf(
                out, " did not reach its precision within the limit of %" PRId64 " replications",
                limit);
            if (isnan(excess))
                buffer_printf(
                    out, ": it needs %d sound runs in which it is defined, and a mean other than 0",
                    FEWEST_REPLICATIONS);
            else
                buffer_printf(out, "; about %.0f would do: raise the limit with --replications",
                              ceil(excess * excess * (double)limit));
            buffer_add_char(out, '\n');
        }
}

void precision_free(Precision *precision) {
    for (size_t i = 0; i < precision->goals.count; i++) {
        buffer_free(&precision->goals.items[i].figure);
        free(precision->goals.items[i].scenarios);
    }
    free(precision->goals.items);
}
