/* The names, units and digits of figures. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "page.h"

static const char *unit_of_time(const Page *page) {
    const TimeUnit unit = page->experiment->provenance.time_unit;
    return time_unit_is_physical(unit) ? time_unit_name(unit) : "time units";
}

static bool is_whole(double value) {
    return fabs(value - floor(value + 0.5)) < 1e-6;
}

/* Its ticks lie at round times of the wall clock. */
static Axis axis_of_dial(Dial dial, double end) {
    static const double steps[] = {1,   2,   5,    10,   15,   30,    60,    120,   300,
                                   600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400};
    static const char *const titles[] = {[DIAL_TIME_OF_DAY] = "time of day",
                                         [DIAL_WEEKDAY] = "day of the week",
                                         [DIAL_WEEK_AND_DAY] = "week and day",
                                         [DIAL_DATE] = "date and time"};
    const double second =
        1e6 * (double)ticks_per_microsecond(dial.unit) / (double)ticks_per_unit(dial.unit);
    const double days = end / second / 86400;
    const double most_days = dial.kind == DIAL_WEEKDAY ? 8 : 3.5; /* that have room for a label */
    size_t i = 0;
    while (i + 1 < COUNT_OF(steps) && end / second > 5 * steps[i])
        i++;
    const double step = days > most_days ? 86400 * ceil(days / most_days) : steps[i];
    const double past_tick = fmod((double)dial_time_of_day(&dial, 0) / 1e6, step);
    return (Axis){.high = end,
                  .step = step * second,
                  .title = titles[dial.kind],
                  .dial = dial,
                  .phase = past_tick * second};
}

/* With no dial, from three hours to some days, in whole minutes, it is read off a clock. */
Axis axis_of_time(const Page *page, Dial dial, double end, double grain) {
    static const double steps[] = {60, 120, 180, 360, 720, 1440, 2880};
    const TimeUnit unit = page->experiment->provenance.time_unit;
    int64_t ticks;
    if (dial.kind != DIAL_NONE && ticks_from_duration(unit, 5, TIME_UNIT_SECONDS, &ticks) &&
        end >= time_from_ticks(unit, ticks))
        return axis_of_dial(dial, end);
    if (time_unit_is_physical(unit) && ticks_from_duration(unit, 1, TIME_UNIT_MINUTES, &ticks)) {
        const double minute = time_from_ticks(unit, ticks);
        const bool is_in_minutes =
            grain == 0 || (is_whole(grain / minute) && is_whole(end / minute));
        for (size_t i = 0; i < COUNT_OF(steps) && is_in_minutes && end / minute >= 180; i++)
            if (end / minute <= 5 * steps[i])
                return (Axis){.high = end,
                              .step = steps[i] * minute,
                              .title = "hours:minutes",
                              .minute = minute};
    }
    return axis_over(0, end, grain, unit_of_time(page));
}

static bool is_time_in_table(const Page *page, const Figure *figure, Measure measure) {
    return figure->section->subject == SUBJECT_TABLE && measure != MEASURE_COUNT &&
           measure != MEASURE_SHARE && experiment_has_time_table(page->experiment, figure->item);
}

static Quantity own_quantity(const Page *page, size_t entry) {
    const Figure *figure = &page->catalog->entries.items[entry];
    Quantity quantity = {entry, NO_FIGURE, "", false};
    FigureKey key;
    if (figure_is_time(figure))
        quantity.unit = unit_of_time(page);
    if (!figure_parse_key(figure, &key))
        return quantity;
    const Subject subject = figure->section->subject;
    const bool is_level = key.measure == MEASURE_MEAN || key.measure == MEASURE_MAX;
    quantity.is_share = key.measure == MEASURE_UTILIZATION || key.measure == MEASURE_SHARE ||
                        key.measure == MEASURE_DOWNTIME;
    if (key.measure == MEASURE_UTILIZATION)
        quantity.unit = subject == SUBJECT_STORE ? "share of capacity" : "share of the time";
    else if (key.measure == MEASURE_DOWNTIME)
        quantity.unit = "share of open time";
    else if (key.measure == MEASURE_SHARE)
        quantity.unit = subject == SUBJECT_TABLE ? "share of entries" : "share of waits";
    else if (key.measure == MEASURE_MEAN_QUEUE || key.measure == MEASURE_MAX_QUEUE ||
             key.measure == MEASURE_WAITING)
        quantity.unit = "waiting";
    else if (key.measure == MEASURE_TIMEOUTS)
        quantity.unit = figure->kind == FIGURE_PERIODIC && page->experiment->provenance.cycle > 0
                            ? "time-outs in one cycle"
                            : "time-outs";
    else if (is_time_in_table(page, figure, key.measure))
        quantity.unit = unit_of_time(page);
    else if (is_level && subject == SUBJECT_STORE)
        quantity.unit = "units in use";
    else if (is_level && subject == SUBJECT_SET)
        quantity.unit = "members";
    return quantity;
}

double value_in_run(const Page *page, size_t scenario, size_t run, size_t entry) {
    const RunRecord *record = &page->experiment->scenarios.items[scenario].runs.items[run];
    const size_t position = catalog_position(page->catalog, scenario, entry);
    const Type type = page->catalog->entries.items[entry].type;
    return page->run && position != NO_FIGURE ? real_of(type, record->figures[position])
                                              : figure_value(record, position, type);
}

double mean_in_scenario(const Page *page, size_t scenario, size_t entry) {
    Tally tally = {0};
    for (size_t run = 0; run < page->experiment->scenarios.items[scenario].runs.count; run++) {
        const double value = value_in_run(page, scenario, run, entry);
        if (!isnan(value))
            tally_add(&tally, value);
    }
    return tally_mean(&tally);
}

/* Sums that are taken in another order differ in their last bits. */
static bool is_same_value(double a, double b) {
    return fabs(a - b) <= 1e-12 * fabs(a) || (isnan(a) && isnan(b));
}

static bool is_same_in_all_runs(const Page *page, size_t a, size_t b) {
    for (size_t i = 0; i < page->experiment->scenarios.count; i++)
        for (size_t run = 0; run < page->experiment->scenarios.items[i].runs.count; run++)
            if (!is_same_value(value_in_run(page, i, run, a), value_in_run(page, i, run, b)))
                return false;
    return true;
}

/* Finds a run in which its value is not round, so that no other figure has it by chance. */
static bool find_telling_run(const Page *page, size_t entry, size_t *scenario, size_t *run) {
    for (*scenario = 0; *scenario < page->experiment->scenarios.count; ++*scenario)
        for (*run = 0; *run < page->experiment->scenarios.items[*scenario].runs.count; ++*run) {
            const double value = value_in_run(page, *scenario, *run, entry);
            if (!isnan(value) && !is_whole(60 * value))
                return true;
        }
    return false;
}

/* Results do not say what a declared figure measures, nor every table. But one that equals a wait
 * or a share in every run is one too. A table of times that only repeats a wait has a twin as well.
 */
Quantity quantity_of(const Page *page, size_t entry) {
    const Figure *figures = page->catalog->entries.items;
    const Quantity own = own_quantity(page, entry);
    size_t scenario;
    size_t run;
    const Section *tables = &sections[SECTION_TABLES];
    const bool is_of_table = figures[entry].section == tables;
    if ((*own.unit != '\0' && (!is_of_table || own.is_share)) ||
        figures[entry].kind == FIGURE_PERIODIC || !find_telling_run(page, entry, &scenario, &run))
        return own;
    const double value = value_in_run(page, scenario, run, entry);
    Quantity found = {entry, NO_FIGURE, "", false};
    bool is_ambiguous = false;
    for (size_t other = 0; other < page->catalog->entries.count; other++) {
        if (figures[other].kind == FIGURE_PERIODIC ||
            (is_of_table && figures[other].section == tables) ||
            !is_same_value(value, value_in_run(page, scenario, run, other)))
            continue;
        const Quantity twin = own_quantity(page, other);
        if (*twin.unit == '\0' || strcmp(twin.unit, found.unit) == 0 ||
            !is_same_in_all_runs(page, entry, other))
            continue;
        is_ambiguous |= found.twin != NO_FIGURE;
        found = (Quantity){entry, other, twin.unit, twin.is_share};
        if (found.is_share) /* in a store of one unit, it is also the mean in use */
            return found;
    }
    return is_ambiguous || found.twin == NO_FIGURE ? own : found;
}

Summary summarise_quantity(const Page *page, size_t scenario, Quantity quantity,
                           Summariser *summariser) {
    if (quantity.entry == NO_FIGURE)
        return (Summary){0, NAN, NAN, NAN, NAN};
    const Summary s = summariser(page->catalog, scenario, quantity.entry);
    const double scale = quantity.is_share ? 100 : 1;
    return (Summary){s.n, scale * s.mean, scale * s.stddev, scale * s.low, scale * s.high};
}

/* Without an interval to say how many digits count, four are enough to read; but 99.999% must
 * not pass for 100%. */
static void spell(Summary summary, Buffer *mean, Buffer *half) {
    const bool is_nearly_all = fabs(summary.mean - 1) < 1e-3 || fabs(summary.mean - 100) < 0.1;
    if (summary.high > summary.low)
        add_estimate(summary, mean, half);
    else if (fabs(summary.mean) >= 1000 && fabs(summary.mean) < 1e15)
        add_fixed(mean, summary.mean, 0);
    else
        buffer_printf(mean, "%.*g", is_nearly_all ? 8 : 4, summary.mean == 0 ? 0 : summary.mean);
}

void add_brief(Buffer *out, Summary summary) {
    Buffer half = {0};
    spell(summary, out, &half);
    buffer_free(&half);
}

void write_estimate(const Page *page, Summary summary, bool is_per_cent) {
    if (!isfinite(summary.mean)) {
        buffer_add_text(page->out, "<i>undefined</i>");
        return;
    }
    Buffer half = {0};
    buffer_add_text(page->out, "<b>");
    spell(summary, page->out, &half);
    buffer_add_text(page->out, is_per_cent ? "%</b>" : "</b>");
    if (half.length > 0)
        buffer_printf(page->out, " ±&nbsp;%s", buffer_text(&half));
    if ((size_t)summary.n < page->usual_runs)
        buffer_printf(page->out, " (%" PRId64 " run%s)", summary.n, summary.n == 1 ? "" : "s");
    buffer_free(&half);
}

void write_bar_row(const Page *page, const char *label, const Axis *axis, Summary summary,
                   bool is_per_cent) {
    add_between(page->out, "<bdi>", label, "</bdi>");
    write_bar(page->out, axis, summary);
    buffer_add_text(page->out, "<span>");
    write_estimate(page, summary, is_per_cent);
    buffer_add_text(page->out, "</span>\n");
}

/* Its path without the section or a period. Not escaped. */
static void add_title(const Page *page, size_t entry, Buffer *out) {
    const Figure *figure = &page->catalog->entries.items[entry];
    const size_t start = figure->section ? strlen(figure->section->key) + 1 : 0;
    buffer_add(out, figure->name + start, figure_series_length(figure) - start);
}

void write_title(const Page *page, size_t entry) {
    Buffer title = {0};
    add_title(page, entry, &title);
    add_escaped(page->out, buffer_text(&title));
    buffer_free(&title);
}

void begin_card(const Page *page, Quantity quantity) {
    /* Needed where the title is a bare name, which does not say what is counted. */
    static const char *const notes[SECTION_COUNT] = {[SECTION_VARIABLES] = "final value",
                                                     [SECTION_LABELS] = "arrivals at the label",
                                                     [SECTION_PROCESSES] =
                                                         "transactions of the process"};
    const Section *section = page->catalog->entries.items[quantity.entry].section;
    buffer_add_text(page->out, "<figure><figcaption>");
    write_title(page, quantity.entry);
    if (quantity.twin != NO_FIGURE) {
        buffer_add_text(page->out, " <small>= ");
        write_title(page, quantity.twin);
        buffer_add_text(page->out, "</small>");
    } else if (section && notes[section - sections]) {
        buffer_printf(page->out, " <small>%s</small>", notes[section - sections]);
    }
    buffer_add_text(page->out, "</figcaption>");
}

void end_card(const Page *page, Quantity quantity, Plot *plot) {
    Buffer title = {0};
    add_title(page, quantity.entry, &title);
    buffer_printf(&title, " against %s", plot->x.title);
    plot_write(plot, buffer_text(&title), page->out);
    buffer_add_text(page->out, "</figure>\n");
    buffer_free(&title);
    output_pause(page->output);
}
