/* What the points of a search mean for a plan: which parameters they set, which of them may be run,
 * and which figures of a run are wanted. */
#ifndef SOL_EXPERIMENT_DESIGN_H
#define SOL_EXPERIMENT_DESIGN_H

#include "sol/experiment/plan.h"
#include "sol/search/search.h"

/* With the scenario, as many numbers as a mailbox takes twice over. */
enum { MOST_VARIED = 200 };

/* A parameter or element, and the values that it may take. */
typedef struct {
    Override target;
    Range range;
    Value low, high, step;
    bool is_continuous;  /* the step is only the finest that is tried */
    const Value *listed; /* in place of those, or NULL */
} Varied;

typedef struct {
    double factor;
    Override target;
} Term;

/* That a sum of parameters lies within bounds. */
typedef struct {
    const char *text;
    ARRAY(Term) terms;
    Claim bounds;
} Constraint;

typedef struct {
    const Plan *plan;
    ARRAY(Varied) varied;
    ARRAY(Constraint) constraints;
    const char *objective; /* a pattern, or as results name it, a parameter */
    bool is_objective_parameter;
    Texts watched; /* patterns of the figures under requirements */
    /* Otherwise a pattern that matches nothing in a setting stands for an undefined figure. */
    bool skips_unmatched;

    /* Set by design_prepare. The scenario is the last dimension, unless only one is searched. */
    Range *ranges;
    size_t dimensions;
    bool *is_derived; /* by variable: whether the set-up works it out from what a point sets */
} Design;

/* Once the varied parameters are known. */
void design_prepare(Design *design);
void design_free(Design *design);

/* The plan of a point's runs: one scenario, with one factor that holds all that the point sets. It
 * shares the rest with the design's plan, and must stay where it is. */
typedef struct {
    Plan plan;
    Factor factor;
    const char *name;
} Setting;

void setting_start(Setting *setting, const Design *design, const int64_t *point);
/* Its parameters, and the names of its figures. */
Results setting_sample(const Setting *setting);
void setting_free(Setting *setting);

/* The point nearest to the values that the model has anyway. Release it with free. */
int64_t *design_own_point(const Design *design);

/* Of an array parameter in the first scenario. Its row is 0 if the array is too long to be listed
 * in results, or the run cannot start. */
Override plan_last_element(const Plan *plan, uint32_t variable);

/* Folds the terms that no point changes into the bounds. Returns false if one is not known, or if
 * the ranges alone rule the constraint out, and says which. */
bool design_settle_constraint(const Design *design, Constraint *constraint, Buffer *problem);
/* As Problem.violation asks. */
double design_violation(const Design *design, const int64_t *point);
/* Whether the figure with this whole path depends on parameters alone. */
bool figure_is_exact(const Program *program, const char *path);

/* Where a setting's wanted figures are among all of its figures. The first is the objective. */
typedef struct {
    FigureList list;
    Positions positions; /* NO_FIGURE for one that is missing, or is a parameter */
    Positions patterns;  /* which of Design.watched each answers to */
} Watch;

/* It lasts no longer than the results, but serves for all runs of the setting. */
Watch watch_of(const Design *design, const Results *results);
/* Appends a double for each position. */
void watch_read(Watch *watch, const Design *design, const Results *results, Buffer *values);
const char *watch_name(const Watch *watch, const Design *design, size_t index);
void watch_free(Watch *watch);

#endif
