/* Building a plan's scenarios, and checking them before any is run. */
#include <math.h>
#include <stdlib.h>

#include "sol/experiment/plan.h"
#include "sol/stats/figures.h"
#include "sol/stats/selection.h"
#include "sol/support/bounds.h"

Override *plan_find_array(const Plan *plan, uint32_t variable) {
    for (size_t i = 0; i < plan->settings.count; i++)
        if (plan->settings.items[i].variable == variable && plan->settings.items[i].values)
            return &plan->settings.items[i];
    return NULL;
}

void plan_set_array(Plan *plan, Override array) {
    Override *earlier = plan_find_array(plan, array.variable);
    if (earlier)
        *earlier = array;
    else
        ARRAY_PUSH(plan->settings, array);
}

/* The length of an array parameter in one dimension. If the set-up computes it, this gives the
 * largest possible, and the run checks the subscript. */
static int64_t extent_of(const Plan *plan, uint32_t variable, unsigned dimension) {
    const Override *given = plan_find_array(plan, variable);
    if (given)
        return dimension == 0 ? given->rows : given->columns;
    const Variable *variables = plan->program.variables.items;
    for (size_t i = 0; i < plan->program.setup_count; i++) {
        const Quad *quad = &plan->program.quads.items[i];
        if (quad->opcode == OP_MOVE && quad->operands[0] == variables[variable].bounds[dimension] &&
            variables[quad->operands[1]].storage == STORAGE_CONSTANT)
            return variables[quad->operands[1]].constant.integer;
    }
    return MAX_ARRAY_ELEMENTS;
}

bool plan_has_target(const Plan *plan, const Override *setting, Buffer *problem) {
    if (setting->hours)
        return true;
    const Variable *variable = &plan->program.variables.items[setting->variable];
    const char *name = variable->name;
    const bool is_grid = variable->bounds[1] != ABSENT;
    if (!variable_is_array(variable)) {
        if (setting->row > 0)
            buffer_printf(problem, "%s is no array, so it takes no subscript", name);
        return setting->row == 0;
    }
    if (setting->row == 0 || is_grid != (setting->column > 0)) {
        buffer_printf(problem, "%s is an array: name one element, such as %s[%s]", name, name,
                      is_grid ? "1,2" : "1");
        return false;
    }
    const int64_t rows = extent_of(plan, setting->variable, 0);
    const int64_t columns = is_grid ? extent_of(plan, setting->variable, 1) : 0;
    if (setting->row <= rows && setting->column <= columns)
        return true;
    buffer_add_text(problem, "there is no ");
    plan_add_setting_name(plan, setting, problem);
    buffer_add_text(problem, ": the last element is ");
    plan_add_setting_name(plan,
                          &(Override){.variable = setting->variable,
                                      .row = (uint32_t)rows,
                                      .column = (uint32_t)columns},
                          problem);
    return false;
}

static bool is_among(const Override *target, const Override *settings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_same_target(&settings[i], target))
            return true;
    return false;
}

bool plan_sweeps(const Plan *plan, const Override *target) {
    for (size_t i = 0; i < plan->factors.count; i++)
        if (is_among(target, plan->factors.items[i].settings, plan->factors.items[i].width))
            return true;
    return false;
}

double step_from(double from, double step, double count) {
    char digits[32];
    const double value = from + count * step;
    snprintf(digits, sizeof digits, "%.15g",
             fabs(value) < fabs(step) * 1e-9 && count > 0 ? 0 : value);
    return strtod(digits, NULL);
}

Status plan_add_factor(Plan *plan, Factor factor, Buffer *problem) {
    for (size_t i = 0; i < factor.width; i++) {
        const Override *target = &factor.settings[i];
        if (!plan_has_target(plan, target, problem))
            return STATUS_BAD_INPUT;
        if (is_among(target, plan->settings.items, plan->settings.count) ||
            plan_sweeps(plan, target)) {
            plan_add_setting_name(plan, target, problem);
            buffer_add_text(problem,
                            " varies with the scenario, so it cannot also be set or swept again");
            return STATUS_BAD_INPUT;
        }
    }
    if (factor.level_count > MAX_SCENARIOS / plan->scenario_count) {
        buffer_printf(problem, "that makes more scenarios than the limit of %d", MAX_SCENARIOS);
        return STATUS_LIMIT;
    }
    plan->scenario_count *= factor.level_count;
    ARRAY_PUSH(plan->factors, factor);
    return STATUS_DONE;
}

static bool stop_at_once(void *unused, int64_t time, int64_t moves) {
    (void)unused;
    (void)time;
    (void)moves;
    return false;
}

Results plan_sample(const Plan *plan, size_t scenario) {
    Results results = {0};
    RunSetup setup = plan_run(plan, scenario, 1);
    setup.options.traces = false;
    setup.options.max_stall = 1;
    setup.options.collects_variables = true;
    setup.options.poll = stop_at_once;
    run_setup_perform(plan, &setup, &results);
    run_setup_free(&setup);
    return results;
}

static bool has_match(const Results *results, const char *pattern) {
    FigureList list = figure_list_of(results);
    const Positions found = figures_matching(list.figures.items, list.figures.count, pattern);
    free(found.items);
    figure_list_free(&list);
    return found.count > 0;
}

/* A parameter may size an array, so a pattern is missing only if every scenario lacks it. Where
 * none can start, the runs will say why. */
static bool has_figure(const Plan *plan, const char *pattern, const Results *first,
                       Buffer *problem) {
    PatternMatch match = results_have_started(first)
                             ? results_match_pattern(first, pattern, problem)
                             : PATTERN_MISSING;
    for (size_t i = 1; i < plan->scenario_count && match == PATTERN_MISSING; i++) {
        Results results = plan_sample(plan, i);
        if (results_have_started(&results) &&
            (problem->length == 0 || has_match(&results, pattern))) {
            problem->length = 0;
            match = results_match_pattern(&results, pattern, problem);
        }
        results_free(&results);
    }
    return match == PATTERN_FOUND || problem->length == 0;
}

static bool drops_periods(const Plan *plan, const Results *results) {
    FigureList list = figure_list_of(results);
    const Positions chosen = figures_chosen(list.figures.items, list.figures.count,
                                            plan->figures.items, plan->figures.count);
    bool drops = chosen.count > 0;
    for (size_t i = 0; i < chosen.count; i++)
        drops &= list.figures.items[chosen.items[i]].kind != FIGURE_PERIODIC;
    free(chosen.items);
    figure_list_free(&list);
    return drops;
}

FigureCheck plan_check_figures(const Plan *plan, Buffer *problem) {
    FigureCheck check = {0};
    if (plan->figures.count == 0)
        return check;
    Results first = plan_sample(plan, 0);
    for (; check.bad_pattern < plan->figures.count &&
           has_figure(plan, plan->figures.items[check.bad_pattern], &first, problem);
         check.bad_pattern++)
        problem->length = 0;
    check.drops_periods = plan->provenance.period > 0 && drops_periods(plan, &first);
    results_free(&first);
    return check;
}
