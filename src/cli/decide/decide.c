#include "decide.h"

#include <stdlib.h>

#include "question.h"

static Status read_expectations(const Request *request, Arena *storage,
                                Expectations *expectations) {
    for (size_t i = 0; i < request->expectations.count; i++) {
        Comparison comparison;
        Expectation expectation;
        if (split_comparison("--expect", request->expectations.items[i], storage, &comparison) !=
                STATUS_DONE ||
            read_claim(&comparison, &expectation) != STATUS_DONE)
            return STATUS_BAD_INPUT;
        ARRAY_PUSH(*expectations, expectation);
    }
    return STATUS_DONE;
}

Status merge_and_judge(const Request *request) {
    Arena storage = {0};
    Expectations expectations = {0};
    Status status = read_expectations(request, &storage, &expectations);
    if (status == STATUS_DONE)
        status = merge_shards(request, expectations);
    free(expectations.items);
    arena_free(&storage);
    return status;
}

/* A search has no scenarios to pilot, so it takes the setting that it starts from. That may well be
 * unstable, and it is the best that is checked. */
static Status warm_up(Request *request, Plan *plan, const Question *question, Findings *findings) {
    if (question->design.varied.count == 0)
        return choose_warmup(request, plan, plan, true, findings);
    Setting start;
    setting_start(&start, &question->design, question->start);
    const Status status = choose_warmup(request, plan, &start.plan, false, findings);
    setting_free(&start);
    return status;
}

Status carry_out(Request *request, Plan *plan) {
    Expectations expectations = {0};
    Question question = {0};
    Findings findings = {0};
    Status status = request->objective ? question_make(&question, request, plan)
                                       : read_expectations(request, &plan->storage, &expectations);
    for (size_t i = 0; i < expectations.count && status == STATUS_DONE; i++)
        status = watch_figure(plan, plan, "--expect", expectations.items[i].figure);
    const bool may_run = status == STATUS_DONE && !request->shows_data;
    if (may_run && request->chooses_warmup) {
        status = warm_up(request, plan, &question, &findings);
        plan->provenance.findings = &findings;
    }
    /* A figure that has not settled is still reported, with the longest warm-up. */
    if (may_run && (!request->chooses_warmup || request->warmup))
        status = worse_status(status,
                              request->objective       ? run_decision(request, &question, &findings)
                              : is_experiment(request) ? run_experiment(request, plan, expectations)
                                                       : run_once(request, plan));
    plan->provenance.findings = NULL;
    charts_free(&findings.pilot);
    arena_free(&findings.storage);
    question_free(&question);
    free(expectations.items);
    return status;
}
