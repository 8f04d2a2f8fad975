/* --precision: the rule that ends an experiment once some intervals are tight enough. */
#ifndef SOL_CLI_PRECISION_H
#define SOL_CLI_PRECISION_H

#include "request.h"
#include "sol/stats/summary.h"

typedef struct {
    Buffer figure;
    double half_width;
    bool is_relative;
    struct Gauging {
        bool is_located;
        size_t position;
        Type type;
        Tally tally;
    } * scenarios;
} Goal;

typedef struct {
    ARRAY(Goal) goals;
    size_t scenario_count;
} Precision;

/* These explain any failure. Free `precision` either way. */
Status precision_start(Precision *precision, const Request *request, size_t scenario_count);
/* Takes in the scenario's latest run. It fails if the model has no such figure. */
Status precision_note(Precision *precision, const Experiment *experiment, size_t scenario);
/* False too if there are no goals. */
bool precision_is_reached(const Precision *precision);
/* An estimate of the share of the needed replications that has been made. */
double precision_progress(const Precision *precision);
void precision_explain_shortfall(const Precision *precision, const Experiment *experiment,
                                 int64_t limit);
void precision_free(Precision *precision);

#endif
