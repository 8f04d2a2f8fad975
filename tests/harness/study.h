/* Replications of a model inside a test, and their summaries. */
#ifndef SOL_TESTS_STUDY_H
#define SOL_TESTS_STUDY_H

#include "harness/model.h"
#include "sol/stats/summary.h"

typedef struct {
    Model model; /* holds the results of one more replication, to look at directly */
    ARRAY(Override) overrides;
    Arena arrays; /* of the overrides */
    ARRAY(const char *) figures;
    Experiment experiment;
    Catalog catalog;
    bool forgives_errors;
} Study;

void study_source(Study *study, const char *source);
void study_file(Study *study, const char *path);
void study_set(Study *study, const char *parameter, double value);
void study_set_array(Study *study, const char *parameter, const double *values, uint32_t count);
/* As --figures and --period do. Times here and below are in the model's unit. */
void study_collect(Study *study, const char *pattern);
void study_by_period(Study *study, int64_t period);
void study_run(Study *study, int replications, int64_t warmup, int64_t until);
Summary study_summary(const Study *study, const char *figure);
void study_free(Study *study);

/* The mean must be within four standard errors of `expected`, and those must be small enough, under
 * 5% of it, for that to say something. */
#define assert_figure(study, figure, expected) \
    check_figure(study, figure, expected, __FILE__, __LINE__)
void check_figure(const Study *study, const char *figure, double expected, const char *file,
                  int line);
/* Of a model that draws nothing. */
#define assert_worked(study, figure, expected) \
    assert_near(study_summary(study, figure).mean, expected, 1e-12)

#endif
