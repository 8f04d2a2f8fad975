/* The tables of one run, under the headings of the Atlas manual where it has any. */
#include <math.h>
#include <string.h>

#include "grid.h"
#include "sol/stats/figures.h"

enum { DECIMALS = 4, PER_CENT_DECIMALS = 2, MOST_COLUMNS = 7 };

static const struct {
    SectionId section;
    const char *headings;
    const char *keys[MOST_COLUMNS]; /* none for a section of plain numbers */
} LAYOUTS[] = {
    [GRID_LABELS] = {SECTION_LABELS, "LABEL|COUNT", {NULL}},
    [GRID_PROCESSES] = {SECTION_PROCESSES, "NAME OF PROCESS|TRANSACTIONS", {NULL}},
    [GRID_FACILITIES] = {SECTION_FACILITIES,
                         "NAME OF FACILITY|FRACTION OF TIME IN USE",
                         {"utilization"}},
    [GRID_FACILITY_QUEUES] =
        {SECTION_FACILITIES,
         "QUEUE FOR FACILITY|SEIZES|INTERRUPTS|MEAN LENGTH|MAXIMUM|MEAN WAIT|TIME-OUTS",
         {"seizes", "interrupts", "mean_queue", "max_queue", "mean_wait", "timeouts"}},
    [GRID_STORES] = {SECTION_STORES,
                     "NAME OF STORE|CAPACITY|MAXIMUM USED|AVERAGE OCCUPANCY|AVERAGE UTILIZATION",
                     {"capacity", "max", "mean", "utilization"}},
    [GRID_STORE_QUEUES] = {SECTION_STORES,
                           "QUEUE FOR STORE|ENTERS|MEAN LENGTH|MAXIMUM|MEAN WAIT|TIME-OUTS",
                           {"enters", "mean_queue", "max_queue", "mean_wait", "timeouts"}},
    [GRID_SETS] = {SECTION_SETS,
                   "NAME OF SET|ENTRIES|MEAN LENGTH|MAXIMUM|MEAN STAY",
                   {"entries", "mean", "max", "mean_stay"}},
    [GRID_ACCUMULATED] = {SECTION_ACCUMULATED,
                          "NAME OF VARIABLE|MEAN OVER TIME|MINIMUM|MAXIMUM",
                          {"mean", "min", "max"}},
    [GRID_TABLES] = {SECTION_TABLES,
                     "NAME OF TABLE|ENTRIES|MEAN|STANDARD DEVIATION|MINIMUM|MAXIMUM",
                     {"count", "mean", "stddev", "min", "max"}},
    [GRID_VARIABLES] = {SECTION_VARIABLES, "NAME OF VARIABLE|FINAL VALUE", {NULL}}};

static const Field *field_called(const Section *section, const char *key) {
    const Field *field = section->fields;
    while (key && strcmp(field->key, key) != 0)
        field++;
    return field;
}

static Grid grid_of_parameters(const Results *results) {
    Grid grid = {0};
    grid_head(&grid, "PARAMETER|VALUE");
    for (size_t i = 0; i < results->parameters.count; i++) {
        buffer_add_text(grid_cell(&grid), results->parameters.items[i].name);
        add_named_value(&results->parameters.items[i], grid_cell(&grid));
    }
    return grid;
}

Grid grid_of_run(const Results *results, GridKind kind) {
    if (kind == GRID_PARAMETERS)
        return grid_of_parameters(results);
    const Section *section = &sections[LAYOUTS[kind].section];
    Grid grid = {0};
    grid_head(&grid, LAYOUTS[kind].headings);
    for (size_t i = 0; i < section_length(results, section); i++) {
        const void *item = section_item(results, section, i);
        add_element_name(grid_cell(&grid), item_name(item), results->dialect);
        for (size_t column = 1; column < grid.columns; column++) {
            const Field *field = field_called(section, LAYOUTS[kind].keys[column - 1]);
            if (field_type(section, field, item) == TYPE_REAL)
                grid_fixed(&grid, field_get(field, item).real, DECIMALS);
            else
                grid_integer(&grid, field_get(field, item).integer);
        }
    }
    return grid;
}

Grid grid_of_histogram(const TableResult *table, Dialect dialect) {
    Grid grid = {0};
    double counted = 0;
    grid_head(&grid, "UPPER LIMIT|NUMBER|PER CENT|CUMULATIVE|MULTIPLE OF MEAN");
    for (const Bin *bin = table->bins; bin < table->bins + table->bin_count; bin++) {
        if (isnan(bin->upper) && dialect == DIALECT_ATLAS) /* nothing can be above there */
            break;
        if (isnan(bin->upper))
            buffer_add_text(grid_cell(&grid), "ABOVE");
        else
            buffer_printf(grid_cell(&grid), "%.10g", bin->upper);
        counted += (double)bin->count;
        grid_integer(&grid, bin->count);
        grid_fixed(&grid, ratio_or_undefined(100 * (double)bin->count, (double)table->count),
                   PER_CENT_DECIMALS);
        grid_fixed(&grid, ratio_or_undefined(100 * counted, (double)table->count),
                   PER_CENT_DECIMALS);
        grid_fixed(&grid, table->mean != 0 ? bin->upper / table->mean : NAN, DECIMALS);
    }
    return grid;
}
