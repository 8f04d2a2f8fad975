/* The parts of the HTML page. */
#ifndef SOL_REPORT_HTML_PAGE_H
#define SOL_REPORT_HTML_PAGE_H

#include "svg.h"

typedef struct {
    const Experiment *experiment;
    const Catalog *catalog;
    const Results *run; /* NULL for an experiment */
    size_t usual_runs;  /* the most sound ones of any scenario */
    Output *output;
    Buffer *out; /* its text */
} Page;

/* quantity.c */

/* A figure as the page shows it. */
typedef struct {
    size_t entry;
    size_t twin;      /* the figure whose values it has and whose unit it takes, or NO_FIGURE */
    const char *unit; /* "" if it is not known */
    bool is_share;    /* and so shown in per cent */
} Quantity;

typedef ARRAY(Quantity) Quantities;

Quantity quantity_of(const Page *page, size_t entry);

/* From 0. `grain` is as for axis_over. */
Axis axis_of_time(const Page *page, Dial dial, double end, double grain);
/* NaN if it is undefined there, or the run does not count. */
double value_in_run(const Page *page, size_t scenario, size_t run, size_t entry);
/* Cheaper than a Summary. */
double mean_in_scenario(const Page *page, size_t scenario, size_t entry);
/* In the quantity's unit; undefined if its entry is NO_FIGURE. */
Summary summarise_quantity(const Page *page, size_t scenario, Quantity quantity,
                           Summariser *summariser);
/* `<b>12.3</b> ± 0.4`, and the count of runs if some are missing. */
void write_estimate(const Page *page, Summary summary, bool is_per_cent);
/* A label, a bar and its estimate, in a `bars` element. */
void write_bar_row(const Page *page, const char *label, const Axis *axis, Summary summary,
                   bool is_per_cent);
/* A mean alone, in a few digits. */
void add_brief(Buffer *out, Summary summary);
void write_title(const Page *page, size_t entry);
/* Opens a <figure>, and writes its caption. */
void begin_card(const Page *page, Quantity quantity);
/* Ends that <figure> with the plot, and frees it. */
void end_card(const Page *page, Quantity quantity, Plot *plot);

/* choice.c. Release what these return with free. */

/* What the model declares or the options choose, but for periods. */
Positions asked_figures(const Page *page);
/* If nothing is declared or chosen: the figures that a modeller is likeliest to want. */
Positions likely_figures(const Page *page);
/* Those that differ between scenarios, are not among `shown` and repeat no parameter. */
Positions other_figures(const Page *page, Quantities shown);
/* Numbers of series, the likeliest to be wanted first. Unless asked for, none that stays at 0. */
Positions ranked_series(const Page *page, const PeriodSeries *series);
/* The name of the parameter whose value it has in every run, or NULL. */
const char *repeated_parameter(const Page *page, size_t entry);

/* comparison.c */

/* Scenarios that make a full grid: each row takes the last swept parameter through its values. */
typedef struct {
    size_t rows, columns; /* 0 if they make none */
} Layout;

Layout layout_of(const Experiment *experiment);
/* What the scenarios of a row have in common. */
void add_row_label(const Experiment *experiment, size_t scenario, Buffer *out);
/* Such as `Against TELLERS`. */
void write_comparison_heading(const Page *page);
/* A chart for each quantity across the scenarios. `size` is a class of the style sheet. */
void write_comparisons(const Page *page, Quantities quantities, const char *size);

/* tables.c */
void write_scenario_tables(const Page *page, Quantities quantities);
void write_quantity_heading(const Page *page, Quantity quantity);

/* findings.c. The first comes before the figures, and the second after them. */
void write_lead(const Page *page);
void write_evidence(const Page *page);

/* periods.c */
void write_period_section(const Page *page);

/* ../animation/animation.c, for a run with a recording. */
void write_animation_style(Buffer *out);
void write_animation(const Page *page);

/* scenario.c. Folds with the utilisations, histograms and timelines of one scenario, of which at
 * most `most_charts` of a kind. */
void write_scenario_charts(const Page *page, size_t scenario, size_t most_charts, bool is_open);

#endif
