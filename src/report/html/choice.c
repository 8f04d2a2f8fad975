/* Which figures the page shows, and in what order. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "page.h"

enum { MOST_LIKELY = 6, NAMED_PER_TURN = 3 };

/* Kinds of figure, from the likeliest to be wanted. */
typedef enum {
    INTEREST_CHOSEN, /* by --figures */
    INTEREST_NAMED,  /* declared, or collected because something names it */
    INTEREST_WAIT,
    INTEREST_UTILIZATION,
    INTEREST_TIMEOUTS,
    INTEREST_TABLE_MEAN,
    INTEREST_STAY,
    INTEREST_ACCUMULATED_MEAN,
    INTEREST_QUEUE,
    INTEREST_VARIABLE, /* kinds from here on come first only if there is no other */
    INTEREST_LABEL,
    INTEREST_OTHER
} Interest;

static Interest interest_in(const Figure *figure) {
    FigureKey key;
    if (figure_is_declared(figure))
        return INTEREST_NAMED;
    if (figure->section == &sections[SECTION_VARIABLES])
        return INTEREST_VARIABLE;
    if (figure->section == &sections[SECTION_LABELS])
        return INTEREST_LABEL;
    if (!figure_parse_key(figure, &key) || key.measure == MEASURE_MEAN_CAPACITY)
        return INTEREST_OTHER;
    switch (key.measure) {
    case MEASURE_MEAN_WAIT: return INTEREST_WAIT;
    case MEASURE_UTILIZATION: return INTEREST_UTILIZATION;
    case MEASURE_TIMEOUTS: return INTEREST_TIMEOUTS;
    case MEASURE_MEAN_STAY: return INTEREST_STAY;
    case MEASURE_MEAN_QUEUE: return INTEREST_QUEUE;
    case MEASURE_MEAN:
        return figure->section->subject == SUBJECT_TABLE         ? INTEREST_TABLE_MEAN
               : figure->section->subject == SUBJECT_ACCUMULATED ? INTEREST_ACCUMULATED_MEAN
               : figure->section->subject == SUBJECT_SET         ? INTEREST_QUEUE
                                                                 : INTEREST_OTHER;
    default: return key.is_further ? INTEREST_NAMED : INTEREST_OTHER;
    }
}

/* Of a figure's means in all scenarios; NaN if it has none. */
typedef struct {
    double least, greatest;
} Extremes;

static Extremes extremes_of(const Page *page, size_t entry) {
    Extremes extremes = {NAN, NAN};
    for (size_t i = 0; i < page->experiment->scenarios.count; i++) {
        const double mean = mean_in_scenario(page, i, entry);
        extremes = (Extremes){fmin(extremes.least, mean), fmax(extremes.greatest, mean)};
    }
    return extremes;
}

static double size_of(Extremes extremes) {
    return fmax(fabs(extremes.least), fabs(extremes.greatest));
}

typedef struct {
    size_t number; /* of an entry or a series */
    Interest interest;
    double size;
    size_t turn;
} Candidate;

typedef ARRAY(Candidate) Candidates;

static int compare_candidates(const void *first, const void *second) {
    const Candidate *a = first;
    const Candidate *b = second;
    if (a->turn != b->turn)
        return a->turn < b->turn ? -1 : 1;
    if (a->interest != b->interest)
        return a->interest < b->interest ? -1 : 1;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return a->number < b->number ? -1 : a->number > b->number;
}

/* The kinds take turns, each with its greatest first, so that a large model shows its bottlenecks
 * and not the waits of its first few facilities. Frees the candidates. */
static Positions rank(Candidates candidates) {
    Candidate *items = candidates.items;
    Positions ranked = {0};
    if (candidates.count == 0)
        return ranked;
    qsort(items, candidates.count, sizeof *items, compare_candidates);
    for (size_t i = 0, greater = 0; i < candidates.count; i++) {
        const Interest interest = items[i].interest;
        greater = i > 0 && interest == items[i - 1].interest ? greater + 1 : 0;
        items[i].turn = interest == INTEREST_CHOSEN    ? 0
                        : interest == INTEREST_NAMED   ? 1 + greater / NAMED_PER_TURN
                        : interest < INTEREST_VARIABLE ? 1 + greater
                                                       : 1 + greater + candidates.count;
    }
    qsort(items, candidates.count, sizeof *items, compare_candidates);
    for (size_t i = 0; i < candidates.count; i++)
        ARRAY_PUSH(ranked, items[i].number);
    free(items);
    return ranked;
}

static bool always_equals(const Page *page, size_t entry, const char *name, size_t guess) {
    bool is_seen = false;
    for (size_t i = 0; i < page->experiment->scenarios.count; i++) {
        const Scenario *scenario = &page->experiment->scenarios.items[i];
        const NamedValue *parameter = scenario_parameter(scenario, name, guess);
        for (size_t run = 0; run < scenario->runs.count; run++) {
            const double value = value_in_run(page, i, run, entry);
            if (isnan(value))
                continue;
            if (!parameter || value != real_of(parameter->type, parameter->value))
                return false;
            is_seen = true;
        }
    }
    return is_seen;
}

/* A capacity is given, never measured. Any other figure may equal a parameter by chance, unless it
 * follows one that changes. */
const char *repeated_parameter(const Page *page, size_t entry) {
    const Experiment *experiment = page->experiment;
    const Figure *figure = &page->catalog->entries.items[entry];
    for (size_t k = 0; k < experiment->swept.count; k++)
        if (always_equals(page, entry, experiment->swept.items[k], 0)) {
            const Extremes extremes = extremes_of(page, entry);
            if (extremes.least < extremes.greatest)
                return experiment->swept.items[k];
        }
    const Scenario *first = experiment->scenarios.items;
    const bool is_capacity = figure->key && strcmp(figure->key, "capacity") == 0;
    for (size_t i = 0; is_capacity && i < first->parameters.count; i++)
        if (always_equals(page, entry, first->parameters.items[i].name, i))
            return first->parameters.items[i].name;
    return NULL;
}

static bool is_spelled_out(const Provenance *provenance, const Figure *figure) {
    for (size_t i = 0; i < provenance->figure_count; i++)
        if (!strchr(provenance->figures[i], '*') &&
            figure_pattern_matches(provenance->figures[i], figure->name))
            return true;
    return false;
}

Positions asked_figures(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    const Figure *figures = page->catalog->entries.items;
    const size_t count = page->catalog->entries.count;
    const bool has_choice = !provenance_keeps_all(provenance);
    const bool declared_lead = page->run || !has_choice;
    Positions asked = {0};
    for (size_t entry = 0; declared_lead && entry < count; entry++)
        if (figure_is_declared(&figures[entry]))
            ARRAY_PUSH(asked, entry);
    const Positions chosen =
        figures_chosen(figures, count, provenance->figures, provenance->figure_count);
    for (size_t i = 0; i < chosen.count; i++) {
        const Figure *figure = &figures[chosen.items[i]];
        if (figure->kind == FIGURE_PERIODIC || (declared_lead && figure_is_declared(figure)))
            continue;
        if (is_spelled_out(provenance, figure) ||
            (has_choice && !repeated_parameter(page, chosen.items[i])))
            ARRAY_PUSH(asked, chosen.items[i]);
    }
    free(chosen.items);
    return asked;
}

static Positions rank_whole_run_figures(const Page *page, bool must_differ) {
    Candidates candidates = {0};
    const Positions entries = whole_run_figures(page->catalog, false);
    for (size_t i = 0; i < entries.count; i++) {
        const size_t entry = entries.items[i];
        const Interest interest = interest_in(&page->catalog->entries.items[entry]);
        const Extremes extremes = extremes_of(page, entry);
        if ((must_differ ? extremes.least < extremes.greatest : size_of(extremes) > 0) &&
            !repeated_parameter(page, entry))
            ARRAY_PUSH(candidates, ((Candidate){entry, interest, size_of(extremes), 0}));
    }
    free(entries.items);
    return rank(candidates);
}

static bool is_among(Positions entries, size_t entry) {
    for (size_t i = 0; i < entries.count; i++)
        if (entries.items[i] == entry)
            return true;
    return false;
}

Positions likely_figures(const Page *page) {
    const Figure *figures = page->catalog->entries.items;
    const Positions ranked = rank_whole_run_figures(page, false);
    Positions likely = {0};
    for (size_t i = 0; i < ranked.count && likely.count < MOST_LIKELY; i++) {
        const size_t entry = ranked.items[i];
        if (interest_in(&figures[entry]) >= INTEREST_VARIABLE &&
            interest_in(&figures[ranked.items[0]]) < INTEREST_VARIABLE)
            break;
        if (!is_among(likely, quantity_of(page, entry).twin))
            ARRAY_PUSH(likely, entry);
    }
    free(ranked.items);
    return likely;
}

Positions other_figures(const Page *page, Quantities shown) {
    Positions ranked = rank_whole_run_figures(page, true);
    size_t count = 0;
    for (size_t i = 0; i < ranked.count; i++) {
        bool is_shown = false;
        for (size_t k = 0; k < shown.count; k++)
            is_shown |=
                ranked.items[i] == shown.items[k].entry || ranked.items[i] == shown.items[k].twin;
        if (!is_shown)
            ranked.items[count++] = ranked.items[i];
    }
    ranked.count = count;
    return ranked;
}

static double size_of_series(const Page *page, const PeriodSeries *series, size_t number) {
    const size_t *entries = &series->entries[number * series->periods.count];
    double size = 0;
    for (size_t k = 0; k < series->periods.count; k++)
        if (entries[k] != NO_FIGURE)
            size = fmax(size, size_of(extremes_of(page, entries[k])));
    return size;
}

Positions ranked_series(const Page *page, const PeriodSeries *series) {
    const Provenance *provenance = &page->experiment->provenance;
    const Figure *figures = page->catalog->entries.items;
    const size_t count = page->catalog->entries.count;
    const Positions chosen =
        figures_chosen(figures, count, provenance->figures,
                       provenance_keeps_all(provenance) ? 0 : provenance->figure_count);
    size_t *precedence = memory_allocate(count, sizeof *precedence); /* 0 if it is not chosen */
    for (size_t i = 0; i < chosen.count; i++)
        precedence[chosen.items[i]] = chosen.count - i;
    Candidates candidates = {0};
    for (size_t i = 0; i < series->firsts.count; i++) {
        const size_t first = series->firsts.items[i];
        const Candidate candidate =
            precedence[first] > 0
                ? (Candidate){i, INTEREST_CHOSEN, (double)precedence[first], 0}
                : (Candidate){i, interest_in(&figures[first]), size_of_series(page, series, i), 0};
        if (candidate.size > 0)
            ARRAY_PUSH(candidates, candidate);
    }
    free(precedence);
    free(chosen.items);
    return rank(candidates);
}
