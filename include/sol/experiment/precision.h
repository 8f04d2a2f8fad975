/* The rule that ends an experiment once some intervals are tight enough. */
#ifndef SOL_PRECISION_H
#define SOL_PRECISION_H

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

/* Starts as (Precision){.scenario_count = n}. A relative half-width is a share of the mean. */
void precision_add_goal(Precision *precision, const char *figure, size_t figure_length,
                        double half_width, bool is_relative);
/* Takes in the scenario's latest run. It fails if the model has no such figure. */
bool precision_note(Precision *precision, const Experiment *experiment, size_t scenario,
                    Buffer *problem);
/* False too if there are no goals. */
bool precision_is_reached(const Precision *precision);
/* An estimate of the share of the needed replications that has been made. */
double precision_progress(const Precision *precision);
/* Appends a line for each goal and scenario that fell short. */
void precision_explain_shortfall(const Precision *precision, const Experiment *experiment,
                                 int64_t limit, Buffer *out);
void precision_free(Precision *precision);

#endif
