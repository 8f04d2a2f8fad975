#include "sol/stats/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/stats/figures.h"
#include "sol/support/hash.h"

Summary summary_of(const Tally *tally) {
    Summary summary = {tally->count, tally_mean(tally), tally_stddev(tally), NAN, NAN};
    if (tally->count > 1) {
        const double half =
            student_t_95(tally->count - 1) * summary.stddev / sqrt((double)tally->count);
        summary.low = ratio_or_undefined(summary.mean - half, 1);
        summary.high = ratio_or_undefined(summary.mean + half, 1);
    }
    return summary;
}

typedef struct {
    Catalog *catalog;
    size_t *slots; /* entries by the hash of their names */
    size_t mask;
    ARRAY(size_t) found; /* the entry of each figure of each scenario in turn */
    Buffer name;
} Cataloguer;

static size_t *slot_of(const Cataloguer *c, const char *name) {
    size_t at = (size_t)(hash_mix(hash_bytes(HASH_START, name, strlen(name))) & c->mask);
    while (c->slots[at] != NO_FIGURE &&
           strcmp(c->catalog->entries.items[c->slots[at]].name, name) != 0)
        at = (at + 1) & c->mask;
    return &c->slots[at];
}

static void grow_slots(Cataloguer *c) {
    c->mask = 2 * c->mask + 1;
    c->slots = memory_resize(c->slots, c->mask + 1, sizeof *c->slots);
    memset(c->slots, 0xFF, (c->mask + 1) * sizeof *c->slots);
    for (size_t i = 0; i < c->catalog->entries.count; i++)
        *slot_of(c, c->catalog->entries.items[i].name) = i;
}

static void enter_figure(void *context, const Figure *figure) {
    Cataloguer *c = context;
    if (2 * c->catalog->entries.count >= c->mask)
        grow_slots(c);
    c->name.length = 0;
    figure_add_name(figure, &c->name);
    size_t *slot = slot_of(c, buffer_text(&c->name));
    if (*slot == NO_FIGURE) {
        const CatalogEntry entry = {
            arena_copy_text(&c->catalog->storage, c->name.bytes, c->name.length), figure->type,
            figure->bin != NULL};
        *slot = c->catalog->entries.count;
        ARRAY_PUSH(c->catalog->entries, entry);
    }
    /* Only forged results could give one name two types. */
    ARRAY_PUSH(c->found, c->catalog->entries.items[*slot].type == figure->type ? *slot : NO_FIGURE);
}

Catalog catalog_build(const Experiment *experiment) {
    Catalog catalog = {.experiment = experiment};
    Cataloguer c = {.catalog = &catalog};
    const Scenario *scenarios = experiment->scenarios.items;
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        if (scenarios[i].figure_count > 0)
            figures_visit(&scenarios[i].shape, enter_figure, &c);
    catalog.positions =
        arena_allocate(&catalog.storage, experiment->scenarios.count, sizeof *catalog.positions);
    for (size_t i = 0, next = 0; i < experiment->scenarios.count; i++) {
        catalog.positions[i] =
            arena_allocate(&catalog.storage, catalog.entries.count, sizeof(size_t));
        memset(catalog.positions[i], 0xFF, catalog.entries.count * sizeof(size_t));
        for (size_t position = 0; position < scenarios[i].figure_count && next < c.found.count;
             position++, next++)
            if (c.found.items[next] != NO_FIGURE)
                catalog.positions[i][c.found.items[next]] = position;
    }
    free(c.slots);
    free(c.found.items);
    buffer_free(&c.name);
    return catalog;
}

void catalog_free(Catalog *catalog) {
    free(catalog->entries.items);
    arena_free(&catalog->storage);
}

double figure_value(const RunRecord *run, size_t position, Type type) {
    if (position == NO_FIGURE || !run_is_sound(run))
        return NAN;
    return type == TYPE_REAL ? run->figures[position].real : (double)run->figures[position].integer;
}

static double value_in(const Catalog *catalog, size_t scenario, size_t run, size_t entry) {
    return figure_value(&catalog->experiment->scenarios.items[scenario].runs.items[run],
                        catalog->positions[scenario][entry], catalog->entries.items[entry].type);
}

Summary summarise(const Catalog *catalog, size_t scenario, size_t entry) {
    Tally tally = {0};
    for (size_t run = 0; run < catalog->experiment->scenarios.items[scenario].runs.count; run++) {
        const double value = value_in(catalog, scenario, run, entry);
        if (!isnan(value))
            tally_add(&tally, value);
    }
    return summary_of(&tally);
}

Summary summarise_difference(const Catalog *catalog, size_t scenario, size_t entry) {
    const Scenario *first = &catalog->experiment->scenarios.items[0];
    const Scenario *own = &catalog->experiment->scenarios.items[scenario];
    Tally tally = {0};
    for (size_t run = 0, partner = 0; run < own->runs.count; run++) {
        const int64_t replication = own->runs.items[run].replication;
        while (partner < first->runs.count && first->runs.items[partner].replication < replication)
            partner++;
        if (partner == first->runs.count || first->runs.items[partner].replication != replication)
            continue;
        const double difference =
            value_in(catalog, scenario, run, entry) - value_in(catalog, 0, partner, entry);
        if (!isnan(difference))
            tally_add(&tally, difference);
    }
    return summary_of(&tally);
}
