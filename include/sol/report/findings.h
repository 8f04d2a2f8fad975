/* What was concluded from runs, as plain data: the verdicts on claims, the best setting, and the
 * curves behind a warm-up. A report shows those that its Provenance points to. */
#ifndef SOL_REPORT_FINDINGS_H
#define SOL_REPORT_FINDINGS_H

#include "sol/search/search.h"

/* A claim about one figure of one scenario. */
typedef struct {
    const char *claim; /* as it was given */
    const char *figure;
    const char *scenario; /* its label, or "" */
    Summary summary;
    Verdict verdict;
} Ruling;

typedef ARRAY(Ruling) Rulings;

typedef struct {
    Standing standing;
    const char *name;  /* of its scenario, or NULL */
    const char *label; /* such as `ROTA=6,8,9, GAP=1.5` */
    /* Those that tell the contenders apart, and so the same for each. */
    const NamedValue *parameters;
    size_t parameter_count;
    Summary objective, difference;
    bool is_fresh;
    Ruling weakest; /* its verdict is that on all requirements; it has no figure if that is shown */
} Contender;

typedef struct {
    double x;
    const char *member; /* that x stands for, or NULL */
    Summary y;
    bool misses; /* a requirement */
} Sample;

typedef struct {
    const char *title;
    ARRAY(Sample) samples; /* by rising x, unless they are members */
} Chart;

typedef ARRAY(Chart) Charts;

typedef struct {
    Finish finish;
    bool maximizes;
    bool has_searched; /* and so has not tried every setting */
    const char *objective;
    double tolerance;
    const char *options; /* that give the first contender, as words for a shell */
    ARRAY(Text) requirements;
    ARRAY(Text) edges;           /* the parameters in which it lies at an end of the range */
    ARRAY(Contender) contenders; /* by their standing; at least one */
    Rulings figures; /* its objective and required figures, over the runs that chose it */
    Charts profiles; /* the objective against each parameter */
    size_t explored_count, contender_count, failed_count, unrun_count; /* of settings */
    int64_t budget, runs[STAGE_COUNT];
} Answer;

typedef struct Findings {
    Rulings expectations;
    const Answer *answer; /* or NULL */
    Charts pilot;         /* the figures that took longest to settle, against time */
    Arena storage;
} Findings;

/* Appends a line for each, after a heading. */
void add_expectation_lines(const Rulings *expectations, Buffer *out);
/* The contenders as a file for --scenarios. */
void add_scenario_file(const Answer *answer, Buffer *out);

void charts_free(Charts *charts);

#endif
