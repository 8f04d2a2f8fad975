/* The rule that ends an experiment once some intervals are tight enough, and some claims decided.
 * docs/precision.md states it, and how often its intervals hold the truth. */
#ifndef SOL_PRECISION_H
#define SOL_PRECISION_H

#include "sol/search/claim.h"

typedef struct {
    const char *text;   /* as it was given */
    const char *figure; /* a pattern */
    Claim claim;
} Expectation;

typedef ARRAY(Expectation) Expectations;

typedef struct {
    Buffer figure; /* a pattern */
    double half_width;
    bool is_relative;
    const Expectation *expectation; /* to be decided, in place of those two; or NULL */
    bool is_found;                  /* some scenario has it */
} Goal;

/* One figure of one scenario, on its way to a goal. */
typedef struct {
    size_t goal, position;
    Tally tally;
} Estimate;

typedef struct {
    ARRAY(Goal) goals;
    size_t scenario_count;
    size_t started_count;
    struct ScenarioEstimates *scenarios;
    size_t bytes; /* that they take */
} Precision;

/* Starts as (Precision){.scenario_count = n}. A relative half-width is a share of the mean. */
void precision_add_goal(Precision *precision, const char *figure, size_t figure_length,
                        double half_width, bool is_relative);
/* The expectation must last as long as the precision. */
void precision_add_expectation(Precision *precision, const Expectation *expectation);
/* Takes in the scenario's new runs. It fails if a pattern is ambiguous, or no scenario has it. */
bool precision_note(Precision *precision, const Experiment *experiment, size_t scenario,
                    Buffer *problem);
/* False too if there are no goals. */
bool precision_is_reached(const Precision *precision);
/* An estimate of the share of the needed replications that has been made. */
double precision_progress(const Precision *precision);
/* Appends a line for each figure and scenario that fell short of a half-width. */
void precision_explain_shortfall(const Precision *precision, const Experiment *experiment,
                                 int64_t limit, Buffer *out);
/* Appends a line for each that met its goal only by being the same in every run. */
void precision_add_warnings(const Precision *precision, const Experiment *experiment, Buffer *out);
struct Findings;

/* Adds a ruling for each figure and scenario of each expectation. Returns whether all are shown. */
bool precision_judge(const Precision *precision, const Experiment *experiment,
                     struct Findings *findings);
void precision_free(Precision *precision);

#endif
