#include "question.h"

#include <stdlib.h>
#include <string.h>

#include "cli/quantities.h"

#define DEFAULT_TOLERANCE 0.01

enum { DEFAULT_BUDGET = 200000 };

Status watch_figure(Plan *plan, const Plan *sample, const char *option, const char *pattern) {
    Plan alone = *sample;
    Buffer problem = {0};
    alone.figures = (Texts){&pattern, 1, 1};
    const bool is_found = plan_check_figures(&alone, &problem).bad_pattern > 0;
    if (!is_found)
        complain(&SOLVM, "%s: %s", option, buffer_text(&problem));
    buffer_free(&problem);
    Provenance *provenance = &plan->provenance;
    ARRAY_PUSH(plan->figures, pattern);
    provenance->figures = plan->figures.items;
    provenance->figure_count += provenance->figure_count > 0;
    provenance->goals = plan->figures.items + plan->figures.count - ++provenance->goal_count;
    return is_found ? STATUS_DONE : STATUS_BAD_INPUT;
}

static Status read_tolerance(const char *text, Problem *problem) {
    problem->is_relative = !text || (*text != '\0' && text[strlen(text) - 1] == '%');
    problem->tolerance = DEFAULT_TOLERANCE;
    if (!text)
        return STATUS_DONE;
    if (!parse_real(text, strlen(text) - problem->is_relative, &problem->tolerance) ||
        problem->tolerance <= 0)
        return complain(
            &SOLVM, "--tolerance takes a difference above 0, such as 0.5 or 2%%, not '%s'", text);
    problem->tolerance /= problem->is_relative ? 100 : 1;
    return STATUS_DONE;
}

static Status read_requirement(Question *question, Plan *plan, const char *text) {
    Design *design = &question->design;
    Comparison comparison;
    if (split_comparison("--require", text, &plan->storage, &comparison) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    if (is_constraint(&comparison, design)) {
        ARRAY_PUSH(design->constraints, ((Constraint){.text = text}));
        return read_constraint(&comparison, design,
                               &design->constraints.items[design->constraints.count - 1]);
    }
    Expectation claim;
    if (read_claim(&comparison, &claim) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    ARRAY_PUSH(design->watched, claim.figure);
    ARRAY_PUSH(question->claims, claim.claim);
    ARRAY_PUSH(question->claim_texts, text);
    return STATUS_DONE;
}

static Status read_objective_parameter(Design *design, Plan *plan, const char *option,
                                       const char *text) {
    Override target;
    Buffer name = {0};
    Status status = read_target(option, text, &plan->program, &target);
    if (status == STATUS_DONE && !plan_has_target(plan, &target, &name))
        status = complain(&SOLVM, "%s: %s; for its total, declare 'figure TOTAL := sum(...)'",
                          option, buffer_text(&name));
    if (status == STATUS_DONE)
        plan_add_setting_name(plan, &target, &name);
    design->objective = arena_copy_text(&plan->storage, buffer_text(&name), name.length);
    design->is_objective_parameter = true;
    buffer_free(&name);
    return status;
}

/* A figure is known by its whole path from here on. */
static Status read_objective(Design *design, Plan *plan, const Plan *sample,
                             const Request *request) {
    const char *option = request->maximizes ? "--maximize" : "--minimize";
    design->objective = request->objective;
    if (names_parameter(request->objective, design))
        return read_objective_parameter(design, plan, option, request->objective);
    if (strpbrk(request->objective, "*+("))
        return complain(&SOLVM,
                        "%s takes one figure or parameter, not '%s'; to combine several, declare a "
                        "figure in the model",
                        option, request->objective);
    if (watch_figure(plan, sample, option, request->objective) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    Plan watching = *sample;
    watching.figures = plan->figures;
    Results results = plan_sample(&watching, 0);
    Watch watch = watch_of(design, &results);
    const char *path = watch_name(&watch, design, 0);
    design->objective = arena_copy_text(&plan->storage, path, strlen(path));
    watch_free(&watch);
    results_free(&results);
    return STATUS_DONE;
}

static Status read_figures(Question *question, const Request *request, Plan *plan) {
    Design *design = &question->design;
    Setting first;
    setting_start(&first, design, question->start);
    const Plan *sample = design->varied.count > 0 ? &first.plan : plan;
    Status status = read_objective(design, plan, sample, request);
    for (size_t i = 0; i < design->watched.count && status == STATUS_DONE; i++)
        status = watch_figure(plan, sample, "--require", design->watched.items[i]);
    setting_free(&first);
    return status;
}

static double violation_of(void *design, const int64_t *point) {
    return design_violation(design, point);
}

Status question_make(Question *question, const Request *request, Plan *plan) {
    *question = (Question){.design.plan = plan};
    Design *design = &question->design;
    Problem *problem = &question->problem;
    Status status = read_ranges(request, plan, design);
    if (status != STATUS_DONE)
        return status;
    design_prepare(design);
    for (size_t i = 0; i < request->requirements.count && status == STATUS_DONE; i++)
        status = read_requirement(question, plan, request->requirements.items[i]);
    question->start = design_own_point(design);
    *problem = (Problem){.ranges = design->ranges,
                         .dimensions = design->dimensions,
                         .start = question->start,
                         .tries_all = design->varied.count == 0,
                         .maximizes = request->maximizes,
                         .requirements = question->claims.items,
                         .budget = request->budget > 0 ? request->budget : DEFAULT_BUDGET,
                         .most_runs = request->last_replication,
                         .seed = request->seed,
                         .violation = design->constraints.count > 0 ? violation_of : NULL,
                         .context = design};
    if (status != STATUS_DONE || read_tolerance(request->tolerance, problem) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    if (!problem_find_start(problem, question->start))
        return complain(&SOLVM, "%s all that --require asks of the parameters",
                        problem->tries_all
                            ? "no scenario meets"
                            : "no setting was found within the ranges of --vary that meets");
    status = read_figures(question, request, plan);
    problem->is_exact =
        status == STATUS_DONE &&
        (design->is_objective_parameter || figure_is_exact(&plan->program, design->objective));
    return status;
}

void question_free(Question *question) {
    design_free(&question->design);
    free(question->start);
    free(question->claims.items);
    free(question->claim_texts.items);
}
