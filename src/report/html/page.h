/* The parts of the HTML page. */
#ifndef SOL_REPORT_HTML_PAGE_H
#define SOL_REPORT_HTML_PAGE_H

#include "report/grid.h"
#include "svg.h"

typedef struct {
    const Experiment *experiment;
    const Catalog *catalog;
    const Results *run; /* NULL for an experiment */
    Buffer *out;
} Page;

extern const char *const style_sheet[];

/* charts.c. `heading` is the element for their titles, such as "h2". */
void write_scenario_charts(const Page *page, size_t scenario, const char *heading);
void write_sweep_charts(const Page *page);

#endif
