#include "sol/experiment/rounds/design.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool reads_any(const Program *program, const Quad *quad, const bool *is_marked) {
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(program, quad, position);
        for (uint32_t i = 0; i < operands.count && role_is_variable(role); i++)
            if (operands.items[i] != variable_written_by(quad) && is_marked[operands.items[i]])
                return true;
    }
    return false;
}

static void find_derived(Design *design) {
    const Plan *plan = design->plan;
    const Program *program = &plan->program;
    bool *changes = memory_allocate(program->variables.count, sizeof *changes);
    design->is_derived = memory_allocate(program->variables.count, sizeof *design->is_derived);
    for (size_t i = 0; i < design->varied.count; i++)
        changes[design->varied.items[i].target.variable] = true;
    for (size_t i = 0; i < plan->factors.count; i++)
        for (size_t k = 0; k < plan->factors.items[i].width; k++)
            if (!plan->factors.items[i].settings[k].hours)
                changes[plan->factors.items[i].settings[k].variable] = true;
    for (const Quad *quad = program->quads.items;
         quad < program->quads.items + program->setup_count; quad++)
        if (reads_any(program, quad, changes))
            changes[quad->operands[0]] = design->is_derived[quad->operands[0]] = true;
    free(changes);
}

void design_prepare(Design *design) {
    const size_t scenarios = design->plan->scenario_count;
    assert(design->varied.count <= MOST_VARIED);
    design->ranges = memory_allocate(design->varied.count + 1, sizeof *design->ranges);
    for (size_t i = 0; i < design->varied.count; i++)
        design->ranges[i] = design->varied.items[i].range;
    design->ranges[design->varied.count] = (Range){(int64_t)scenarios, true};
    design->dimensions = design->varied.count + (scenarios > 1 || design->varied.count == 0);
    find_derived(design);
}

void design_free(Design *design) {
    for (size_t i = 0; i < design->constraints.count; i++)
        free(design->constraints.items[i].terms.items);
    free(design->constraints.items);
    free(design->varied.items);
    free(design->watched.items);
    free(design->ranges);
    free(design->is_derived);
}

static Type type_of(const Design *design, const Override *target) {
    return design->plan->program.variables.items[target->variable].type;
}

static Value value_at(const Design *design, const Varied *varied, int64_t index) {
    if (varied->listed)
        return varied->listed[index];
    if (type_of(design, &varied->target) == TYPE_INTEGER)
        return (Value){.integer = varied->low.integer + index * varied->step.integer};
    return (Value){.real = fmin(step_from(varied->low.real, varied->step.real, (double)index),
                                varied->high.real)};
}

void setting_start(Setting *setting, const Design *design, const int64_t *point) {
    const size_t scenario =
        design->dimensions > design->varied.count ? (size_t)point[design->varied.count] : 0;
    const size_t fixed = design->plan->settings.count;
    RunSetup setup = plan_run(design->plan, scenario, 1);
    const size_t swept = setup.setting_count - fixed;
    *setting = (Setting){.plan = *design->plan, .name = setup.name};
    setting->factor = (Factor){memory_allocate(swept + design->varied.count, sizeof(Override)),
                               swept + design->varied.count, 1, setup.name ? &setting->name : NULL};
    memcpy(setting->factor.settings, setup.settings + fixed, swept * sizeof(Override));
    for (size_t i = 0; i < design->varied.count; i++) {
        setting->factor.settings[swept + i] = design->varied.items[i].target;
        setting->factor.settings[swept + i].value =
            value_at(design, &design->varied.items[i], point[i]);
    }
    setting->plan.factors.items = &setting->factor;
    setting->plan.factors.count = setting->plan.scenario_count = 1;
    setting->plan.first_replication = 1;
    run_setup_free(&setup);
}

Results setting_sample(const Setting *setting) {
    return plan_sample(&setting->plan, 0);
}

void setting_free(Setting *setting) {
    free(setting->factor.settings);
}

static const NamedValue *parameter_named(const Results *results, const char *name) {
    for (size_t i = 0; i < results->parameters.count; i++)
        if (strcmp(results->parameters.items[i].name, name) == 0)
            return &results->parameters.items[i];
    return NULL;
}

static const NamedValue *find_parameter(const Program *program, const Results *results,
                                        const Override *target) {
    const Variable *variable = &program->variables.items[target->variable];
    Buffer name = {0};
    buffer_add_text(&name, variable->name);
    if (target->row > 0)
        program_add_subscripts(program, variable, target->row, target->column, &name);
    const NamedValue *found = parameter_named(results, buffer_text(&name));
    buffer_free(&name);
    return found;
}

Override plan_last_element(const Plan *plan, uint32_t variable) {
    const Program *program = &plan->program;
    Results results = plan_sample(plan, 0);
    const uint32_t is_grid = program->variables.items[variable].bounds[1] != ABSENT;
    Override last = {.variable = variable};
    while (
        find_parameter(program, &results,
                       &(Override){.variable = variable, .row = last.row + 1, .column = is_grid}))
        last.row++;
    while (is_grid &&
           find_parameter(program, &results,
                          &(Override){.variable = variable, .row = 1, .column = last.column + 1}))
        last.column++;
    results_free(&results);
    return last;
}

int64_t *design_own_point(const Design *design) {
    int64_t *point = memory_allocate(design->dimensions, sizeof *point);
    Results results = plan_sample(design->plan, 0);
    for (size_t i = 0; i < design->varied.count; i++) {
        const Varied *varied = &design->varied.items[i];
        const NamedValue *own = find_parameter(&design->plan->program, &results, &varied->target);
        if (own && !varied->listed) {
            const double steps =
                (real_of(own->type, own->value) - real_of(own->type, varied->low)) /
                real_of(own->type, varied->step);
            point[i] =
                (int64_t)fmax(0, fmin(floor(steps + 0.5), (double)(varied->range.count - 1)));
        }
        for (int64_t k = 0; own && varied->listed && k < varied->range.count; k++)
            point[i] = varied->listed[k].integer == own->value.integer ? k : point[i];
    }
    results_free(&results);
    return point;
}

static const Varied *varied_of(const Design *design, const Override *target) {
    for (size_t i = 0; i < design->varied.count; i++)
        if (is_same_target(&design->varied.items[i].target, target))
            return &design->varied.items[i];
    return NULL;
}

/* The least and the most that a term can be. */
static void add_extremes(const Design *design, const Term *term, double *least, double *most) {
    const Varied *varied = varied_of(design, &term->target);
    if (!varied || varied->listed) {
        *least = -INFINITY;
        *most = INFINITY;
        return;
    }
    const Type type = type_of(design, &term->target);
    const double first = term->factor * real_of(type, varied->low);
    const double last =
        term->factor * real_of(type, value_at(design, varied, varied->range.count - 1));
    *least += fmin(first, last);
    *most += fmax(first, last);
}

bool design_settle_constraint(const Design *design, Constraint *constraint, Buffer *problem) {
    Claim *bounds = &constraint->bounds;
    Results results = plan_sample(design->plan, 0);
    double least = 0;
    double most = 0;
    double grain = 0;
    size_t kept = 0;
    for (size_t i = 0; i < constraint->terms.count; i++) {
        const Term term = constraint->terms.items[i];
        const Varied *varied = varied_of(design, &term.target);
        const NamedValue *own = find_parameter(&design->plan->program, &results, &term.target);
        if (varied && varied->is_continuous)
            grain = fmax(grain, fabs(term.factor) * varied->step.real);
        if (varied || plan_sweeps(design->plan, &term.target) ||
            design->is_derived[term.target.variable] || !results_have_started(&results)) {
            constraint->terms.items[kept++] = term;
            add_extremes(design, &term, &least, &most);
        } else if (own) {
            bounds->low -= term.factor * real_of(own->type, own->value);
            bounds->high -= term.factor * real_of(own->type, own->value);
        } else if (problem->length == 0) {
            buffer_add_text(problem, "there is no value for ");
            plan_add_setting_name(design->plan, &term.target, problem);
        }
    }
    constraint->terms.count = kept;
    results_free(&results);
    /* Continuous values can meet an equation only as closely as they are tried. */
    if (bounds->low == bounds->high)
        *bounds = (Claim){bounds->low - grain / 2, bounds->high + grain / 2, false, 0};
    const double nearest = fmax(least, fmin(most, isfinite(bounds->high) ? bounds->low : INFINITY));
    if (problem->length == 0 && isfinite(nearest) && !claim_holds(bounds, nearest))
        buffer_add_text(problem, kept > 0
                                     ? "no setting within the ranges of --vary can meet it"
                                     : "it does not hold, and nothing in it is varied or swept");
    return problem->length == 0;
}

typedef struct {
    const Design *design;
    const int64_t *point;
    bool has_setting, has_results;
    Setting setting;
    Results results;
} Lookup;

/* The set-up is run only for a parameter that it works out. NaN if that fails. */
static double look_up(Lookup *lookup, const Override *target) {
    const Design *design = lookup->design;
    const Varied *varied = varied_of(design, target);
    if (varied)
        return real_of(type_of(design, target),
                       value_at(design, varied, lookup->point[varied - design->varied.items]));
    if (!lookup->has_setting)
        setting_start(&lookup->setting, design, lookup->point);
    lookup->has_setting = true;
    for (size_t i = 0; i < lookup->setting.factor.width; i++)
        if (is_same_target(&lookup->setting.factor.settings[i], target))
            return real_of(type_of(design, target), lookup->setting.factor.settings[i].value);
    if (!lookup->has_results)
        lookup->results = setting_sample(&lookup->setting);
    lookup->has_results = true;
    const NamedValue *own = find_parameter(&design->plan->program, &lookup->results, target);
    return own ? real_of(own->type, own->value) : NAN;
}

/* A setting whose set-up fails is let through, so that its run says why. */
double design_violation(const Design *design, const int64_t *point) {
    Lookup lookup = {.design = design, .point = point};
    double violation = 0;
    for (size_t i = 0; i < design->constraints.count; i++) {
        const Constraint *constraint = &design->constraints.items[i];
        double sum = 0;
        double size = 0;
        for (size_t k = 0; k < constraint->terms.count; k++) {
            const Term *term = &constraint->terms.items[k];
            const double value = term->factor * look_up(&lookup, &term->target);
            sum += value;
            size += fabs(value);
        }
        const double blur = size > 0 ? ROUNDING * size : ROUNDING;
        const double miss =
            (constraint->bounds.is_strict ? blur : -blur) - claim_slack(&constraint->bounds, sum);
        violation += miss > 0 ? miss * miss : 0;
    }
    if (lookup.has_setting)
        setting_free(&lookup.setting);
    results_free(&lookup.results);
    return violation;
}

static bool reads_only_parameters(const Program *program, const Routine *routine) {
    bool *may_vary = memory_allocate(program->variables.count, sizeof *may_vary);
    for (size_t i = 0; i < program->variables.count; i++)
        may_vary[i] = program->variables.items[i].storage == STORAGE_GLOBAL;
    bool is_fixed = true;
    for (uint32_t i = 0; i < routine->quad_count; i++) {
        const Quad *quad = &program->quads.items[routine->first_quad + i];
        is_fixed &= (opcode_info[quad->opcode].effect == EFFECT_ARITHMETIC ||
                     opcode_has_trait(quad->opcode, TRAIT_FIXED) || quad->opcode == OP_RETURN) &&
                    !reads_any(program, quad, may_vary);
    }
    free(may_vary);
    return is_fixed;
}

bool figure_is_exact(const Program *program, const char *path) {
    bool is_exact = false;
    Buffer own = {0};
    for (size_t i = 0; i < program->routines.count && !is_exact; i++) {
        const Routine *routine = &program->routines.items[i];
        own.length = 0;
        buffer_printf(&own, "%s.%s", sections[SECTION_FIGURES].key, routine->name);
        is_exact = routine->is_figure && strcmp(buffer_text(&own), path) == 0 &&
                   reads_only_parameters(program, routine);
    }
    buffer_free(&own);
    return is_exact;
}

Watch watch_of(const Design *design, const Results *results) {
    Watch watch = {.list = figure_list_of(results)};
    const Figure *figures = watch.list.figures.items;
    Positions found = figures_matching(figures, watch.list.figures.count, design->objective);
    ARRAY_PUSH(watch.positions,
               found.count == 1 && !design->is_objective_parameter ? found.items[0] : NO_FIGURE);
    ARRAY_PUSH(watch.patterns, 0);
    free(found.items);
    for (size_t i = 0; i < design->watched.count; i++) {
        found = figures_matching(figures, watch.list.figures.count, design->watched.items[i]);
        if (found.count == 0 && !design->skips_unmatched)
            ARRAY_PUSH(found, NO_FIGURE);
        for (size_t k = 0; k < found.count; k++) {
            ARRAY_PUSH(watch.positions, found.items[k]);
            ARRAY_PUSH(watch.patterns, i);
        }
        free(found.items);
    }
    return watch;
}

void watch_read(Watch *watch, const Design *design, const Results *results, Buffer *values) {
    const NamedValue *parameter =
        design->is_objective_parameter ? parameter_named(results, design->objective) : NULL;
    figures_pack(results, watch->list.values.items);
    for (size_t i = 0; i < watch->positions.count; i++) {
        const size_t position = watch->positions.items[i];
        double value = parameter && i == 0 ? real_of(parameter->type, parameter->value) : NAN;
        if (position != NO_FIGURE)
            value = real_of(watch->list.figures.items[position].type,
                            watch->list.values.items[position]);
        buffer_add(values, &value, sizeof value);
    }
}

const char *watch_name(const Watch *watch, const Design *design, size_t index) {
    const size_t position = watch->positions.items[index];
    if (position != NO_FIGURE)
        return watch->list.figures.items[position].name;
    return index == 0 ? design->objective : design->watched.items[watch->patterns.items[index]];
}

void watch_free(Watch *watch) {
    figure_list_free(&watch->list);
    free(watch->positions.items);
    free(watch->patterns.items);
}
