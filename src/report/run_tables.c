/* The tables of one run, under the headings of the Atlas manual where it has any. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "grid.h"
#include "sol/stats/figures.h"

enum { DECIMALS = 4, PER_CENT_DECIMALS = 2, MOST_COLUMNS = 7, LIST_WIDTH = 60 };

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

/* Where the last subscript begins in `RATE[2]` or `ROUTE[1,2]`; 0 if there is none. */
static size_t last_subscript(const char *name) {
    const char *mark = strchr(name, ',') ? strrchr(name, ',') : strchr(name, '[');
    return mark ? (size_t)(mark - name) + 1 : 0;
}

static bool is_next_element(const char *name, const char *next) {
    const size_t stem = last_subscript(name);
    return stem > 0 && strncmp(name, next, stem) == 0 &&
           strtoul(next + stem, NULL, 10) == strtoul(name + stem, NULL, 10) + 1;
}

Grid grid_of_parameters(const NamedValue *parameters, size_t count) {
    Grid grid = {0};
    Buffer values = {0};
    grid_head(&grid, "PARAMETER|VALUE");
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        values.length = 0;
        add_named_value(&parameters[first], &values);
        while (last + 1 < count && values.length < LIST_WIDTH &&
               is_next_element(parameters[last].name, parameters[last + 1].name)) {
            buffer_add_text(&values, ", ");
            add_named_value(&parameters[++last], &values);
        }
        Buffer *name = grid_cell(&grid);
        buffer_add(name, parameters[first].name, strlen(parameters[first].name) - (last > first));
        if (last > first)
            buffer_printf(name, "..%s",
                          parameters[last].name + last_subscript(parameters[last].name));
        buffer_add_text(grid_cell(&grid), buffer_text(&values));
    }
    buffer_free(&values);
    return grid;
}

Grid grid_of_run(const Results *results, GridKind kind) {
    if (kind == GRID_PARAMETERS)
        return grid_of_parameters(results->parameters.items, results->parameters.count);
    assert((size_t)kind < COUNT_OF(LAYOUTS) && LAYOUTS[kind].headings);
    const Section *section = &sections[LAYOUTS[kind].section];
    Grid grid = {0};
    grid_head(&grid, LAYOUTS[kind].headings);
    assert(grid.columns - 1 <= MOST_COLUMNS);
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

static void add_figure_row(Grid *grid, const FigureList *list, size_t position) {
    const Figure *figure = &list->figures.items[position];
    buffer_add_text(grid_cell(grid), figure->name);
    if (figure->type == TYPE_REAL)
        grid_significant(grid, list->values.items[position].real);
    else
        grid_integer(grid, list->values.items[position].integer);
}

Grid grid_of_figures(const Results *results, const Text *patterns, size_t pattern_count) {
    Grid grid = {0};
    grid_head(&grid, "FIGURE|VALUE");
    if (results->figures.count + results->further.count + pattern_count == 0)
        return grid;
    FigureList list = figure_list_of(results);
    const Figure *figures = list.figures.items;
    const Positions chosen = figures_chosen(figures, list.figures.count, patterns, pattern_count);
    bool *is_chosen = memory_allocate(list.figures.count, sizeof *is_chosen);
    for (size_t i = 0; i < list.figures.count; i++)
        if (figure_is_declared(&figures[i]))
            add_figure_row(&grid, &list, i);
    for (size_t i = 0; i < chosen.count; i++) {
        is_chosen[chosen.items[i]] = true;
        if (!figure_is_declared(&figures[chosen.items[i]]) &&
            figures[chosen.items[i]].kind != FIGURE_PERIODIC)
            add_figure_row(&grid, &list, chosen.items[i]);
    }
    for (size_t i = 0; i < list.figures.count; i++)
        if (figures[i].kind == FIGURE_FURTHER && !is_chosen[i])
            add_figure_row(&grid, &list, i);
    free(is_chosen);
    free(chosen.items);
    figure_list_free(&list);
    return grid;
}

Grid grid_of_histogram(const TableResult *table, Dialect dialect) {
    Grid grid = {0};
    double counted = 0;
    grid_head(&grid, "UPPER LIMIT|NUMBER|PER CENT|CUMULATIVE|MULTIPLE OF MEAN");
    for (size_t row = 0; row < table->bin_count; row++) {
        const Bin *bin = &table->bins[row];
        if (isnan(bin->upper) && dialect == DIALECT_ATLAS) /* no value can lie above that limit */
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
