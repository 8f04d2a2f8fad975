/* The options of a decision, made definite for the model. All of these explain their failures. */
#ifndef SOL_CLI_QUESTION_H
#define SOL_CLI_QUESTION_H

#include "cli/console.h"
#include "cli/modes.h"
#include "sol/experiment/rounds/design.h"
#include "sol/report/findings.h"

/* comparisons.c */

/* `left` less `right` is within the bounds, which their share of `right` widens. */
typedef struct {
    const char *option, *text;
    const char *left, *right;
    Claim bounds;
    bool has_spread;
} Comparison;

Status split_comparison(const char *option, const char *text, Arena *storage,
                        Comparison *comparison);
Status read_claim(const Comparison *comparison, Expectation *expectation);
/* Whether it names a parameter, and so is to be tested before any run. */
bool is_constraint(const Comparison *comparison, const Design *design);
Status read_constraint(const Comparison *comparison, const Design *design, Constraint *constraint);
/* Such as `N` or `ROTA[2]`, if that is all of the text and `N` is a parameter, or varies. */
bool names_parameter(const char *text, const Design *design);
Status read_target(const char *option, const char *text, const Program *program, Override *target);

/* ranges.c */
Status read_ranges(const Request *request, Plan *plan, Design *design);

/* question.c */

/* It must stay where it is. */
typedef struct {
    Design design;
    Problem problem; /* but for `run`; its context is the design */
    int64_t *start;
    ARRAY(Claim) claims;
    Texts claim_texts;
} Question;

/* Free it either way. */
Status question_make(Question *question, const Request *request, Plan *plan);
void question_free(Question *question);
/* Has the plan's runs collect the figures that match, if a run of `sample` has any. */
Status watch_figure(Plan *plan, const Plan *sample, const char *option, const char *pattern);

/* warmup.c */

/* Sets the warm-up of the request and the plan, from runs of `piloted`. STATUS_LIMIT if a figure
 * has not settled, which is said only if `complains`. If none is chosen, the request's stays NULL.
 */
Status choose_warmup(Request *request, Plan *plan, const Plan *piloted, bool complains,
                     Findings *findings);
/* Whether the plan's warm-up, chosen for another setting, does for this one. */
Status check_warmup(const Request *request, const Plan *plan);

/* decision.c */
Status run_decision(const Request *request, Question *question, Findings *findings);

#endif
