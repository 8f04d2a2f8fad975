/* Whether a shard belongs, and which scenario of the whole each of its own is. */
#include "sol/experiment/merge.h"

#include <stdlib.h>
#include <string.h>

#include "shard_runs.h"
#include "sol/support/bounds.h"
#include "sol/support/hash.h"
#include "sol/support/text.h"

#define NO_HOME SIZE_MAX
#define OTHER_PARAMETERS \
    "has other parameters: its setting of --set, --sweep or --scenarios differs"

/* `--figures '*,wait_p95'` keeps what a precision on that figure does, and so can finish its work.
 */
static bool choose_alike(const Provenance *a, const Provenance *b) {
    if (a->figure_count == 0 || b->figure_count == 0)
        return provenance_keeps_all(a) && provenance_keeps_all(b);
    bool same = a->figure_count == b->figure_count;
    for (size_t i = 0; same && i < a->figure_count; i++)
        same = text_same_name(a->figures[i], b->figures[i]);
    return same;
}

static const char *difference_in_provenance(const Provenance *a, const Provenance *b) {
    if (a->checksum != b->checksum || a->dialect != b->dialect || a->time_unit != b->time_unit ||
        strcmp(a->model, b->model) != 0)
        return "is of another model, or of another compilation of it: the checksums differ";
    if (a->seed != b->seed)
        return "has another seed";
    if (a->start.is_given != b->start.is_given || a->start.has_date != b->start.has_date ||
        a->start.microseconds != b->start.microseconds)
        return "has another setting of --start";
    if (a->until != b->until)
        return "has another setting of --until";
    if (a->warmup != b->warmup)
        return "has another setting of --warmup";
    if (a->period != b->period)
        return "has another setting of --period";
    if (a->cycle != b->cycle)
        return "has another setting of --cycle";
    if (!choose_alike(a, b))
        return "has another setting of --figures";
    if (a->data != b->data && a->data != 0 && b->data != 0)
        return "was run on other data: the files of its --unit differ, or how they are read";
    if (a->array_data != b->array_data)
        return "was run on other data: the arrays of its --data or --set differ";
    if (a->continues_after_errors != b->continues_after_errors)
        return "has another setting of --on-error";
    return a->wakes_all != b->wakes_all ? "has another setting of --wake" : NULL;
}

static bool is_swept(const Experiment *experiment, const char *name) {
    for (size_t k = 0; k < experiment->swept.count; k++)
        if (strcmp(experiment->swept.items[k], name) == 0)
            return true;
    return false;
}

/* Whether `other` has all its parameters, but for any that `exempt` sweeps. */
static bool is_included(const Scenario *scenario, const Scenario *other, const Experiment *exempt) {
    for (size_t i = 0; i < scenario->parameters.count; i++) {
        const NamedValue *parameter = &scenario->parameters.items[i];
        if (!values_are_equal(parameter, scenario_parameter(other, parameter->name, i)) &&
            !(exempt && is_swept(exempt, parameter->name)))
            return false;
    }
    return true;
}

/* Until a run has started, only the parameters that were given are known. */
static bool have_same_parameters(const Scenario *a, const Scenario *b, const Experiment *exempt) {
    return ((a->shape && !b->shape) || is_included(a, b, exempt)) &&
           ((b->shape && !a->shape) || is_included(b, a, exempt));
}

static bool is_same_scenario(const Scenario *a, const Scenario *b) {
    return have_same_parameters(a, b, NULL) &&
           (!a->name || !b->name || strcmp(a->name, b->name) == 0);
}

static double swept_real(const Experiment *experiment, const Scenario *scenario, size_t sweep) {
    const NamedValue *swept = swept_value(experiment, scenario, sweep);
    return swept ? real_of(swept->type, swept->value) : 0;
}

/* Calendars that are open equally long differ only in this. */
static const char *swept_member(const Experiment *experiment, const Scenario *scenario,
                                size_t sweep) {
    const NamedValue *swept = swept_value(experiment, scenario, sweep);
    return swept && swept->member ? swept->member : "";
}

static uint64_t hash_of_swept(const Experiment *whole, const Scenario *scenario) {
    uint64_t hash = HASH_START;
    for (size_t k = 0; k < whole->swept.count; k++) {
        const double real = swept_real(whole, scenario, k);
        hash = hash_mix(hash ^ (real == 0 ? 0 : (uint64_t)(Value){.real = real}.integer));
    }
    return hash;
}

/* For each scenario of the shard, its number in the whole or NO_HOME. Release it with free. */
static size_t *find_homes(const Experiment *whole, const Experiment *shard) {
    const Scenario *known = whole->scenarios.items;
    size_t *homes = memory_allocate(shard->scenarios.count, sizeof *homes);
    HashIndex index = {0};
    for (size_t i = 0; i < shard->scenarios.count; i++) {
        const Scenario *scenario = &shard->scenarios.items[i];
        homes[i] = i;
        if (shard->scenarios.count == whole->scenarios.count &&
            is_same_scenario(&known[i], scenario))
            continue;
        while (index.count < whole->scenarios.count)
            hash_index_add(&index, hash_of_swept(whole, &known[index.count]), index.count);
        homes[i] = NO_HOME;
        const uint64_t hash = hash_of_swept(whole, scenario);
        for (size_t probe = 0, home; hash_index_next(&index, hash, &probe, &home);)
            if (home < homes[i] && is_same_scenario(&known[home], scenario))
                homes[i] = home;
    }
    hash_index_free(&index);
    return homes;
}

static bool sweep_alike(const Experiment *a, const Experiment *b) {
    bool same = a->swept.count == b->swept.count;
    for (size_t k = 0; same && k < a->swept.count; k++)
        same = strcmp(a->swept.items[k], b->swept.items[k]) == 0;
    return same;
}

/* Replications 1 to N with no sweep are probably another experiment, matched by a wildcard. */
static bool stands_alone(const Experiment *experiment) {
    const Scenario *only = experiment->scenarios.items;
    return !experiment_has_labels(experiment) && only->runs.count > 1 &&
           only->runs.items[0].replication == 1;
}

/* Whether `a` describes the whole experiment better: more scenarios, swept values or names. */
static bool outranks(const Experiment *a, const Experiment *b) {
    if (a->scenarios.count != b->scenarios.count)
        return a->scenarios.count > b->scenarios.count;
    if (a->swept.count != b->swept.count)
        return a->swept.count > b->swept.count;
    return a->has_names && !b->has_names;
}

static bool refuse(const Merger *merger, const Shard *shard, const char *difference,
                   Buffer *problem) {
    buffer_printf(problem, "%s cannot be merged with %s: it %s", shard->path, merger->whole.path,
                  difference);
    return false;
}

static bool absorb(Merger *merger, Shard *shard, const size_t *homes, Buffer *problem) {
    Experiment *whole = &merger->whole.experiment;
    const Provenance *provenance = &shard->experiment.provenance;
    Buffer difference = {0};
    const char *known = difference_in_provenance(&whole->provenance, provenance);
    if (known)
        buffer_add_text(&difference, known);
    const bool fits = !known && move_runs(whole, &shard->experiment, homes, &difference);
    if (!fits)
        refuse(merger, shard, buffer_text(&difference), problem);
    whole->omits_shapes &= shard->experiment.omits_shapes;
    for (size_t i = 0; i < shard->experiment.time_tables.count; i++)
        experiment_add_time_table(whole, shard->experiment.time_tables.items[i]);
    whole->provenance.data =
        whole->provenance.data != 0 ? whole->provenance.data : provenance->data;
    whole->provenance.figure_count =
        provenance->figure_count > 0 ? whole->provenance.figure_count : 0;
    buffer_free(&difference);
    return fits;
}

static bool are_all_found(const size_t *homes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (homes[i] == NO_HOME)
            return false;
    return true;
}

static bool place(Merger *merger, Shard shard, Buffer *problem) {
    const Experiment *whole = &merger->whole.experiment;
    if (experiment_has_labels(whole) && stands_alone(&shard.experiment)) {
        experiment_free(&shard.experiment);
        buffer_printf(problem,
                      "%s cannot be merged with %s: one lacks the other's --sweep or --scenarios",
                      shard.path, merger->whole.path);
        return false;
    }
    size_t *homes = find_homes(whole, &shard.experiment);
    bool fits = true;
    if (are_all_found(homes, shard.experiment.scenarios.count)) {
        fits = absorb(merger, &shard, homes, problem);
        experiment_free(&shard.experiment);
    } else {
        ARRAY_PUSH(merger->waiting, shard);
    }
    free(homes);
    return fits;
}

bool merger_add(Merger *merger, Experiment *experiment, const char *path, Buffer *problem) {
    Shard shard = {*experiment, path};
    *experiment = (Experiment){0};
    Buffer conflict = {0};
    bool fits = true;
    for (size_t i = 0; fits && i < shard.experiment.scenarios.count; i++)
        fits = settle_runs(&shard.experiment, &shard.experiment.scenarios.items[i], &conflict);
    if (!fits)
        buffer_printf(problem, "%s %s", path, buffer_text(&conflict));
    buffer_free(&conflict);
    const char *difference = merger->whole.path
                                 ? difference_in_provenance(&merger->whole.experiment.provenance,
                                                            &shard.experiment.provenance)
                                 : NULL;
    if (!fits || (difference && !refuse(merger, &shard, difference, problem))) {
        experiment_free(&shard.experiment);
        return false;
    }
    if (merger->whole.path && !outranks(&shard.experiment, &merger->whole.experiment))
        return place(merger, shard, problem);
    const Shard lesser = merger->whole;
    merger->whole = shard;
    return !lesser.path || place(merger, lesser, problem);
}

typedef struct {
    const Experiment *experiment;
    size_t number;
    Scenario scenario;
} Sortable;

static int compare_scenarios(const void *first, const void *second) {
    const Sortable *a = first;
    const Sortable *b = second;
    for (size_t k = 0; k < a->experiment->swept.count; k++) {
        const double left = swept_real(a->experiment, &a->scenario, k);
        const double right = swept_real(a->experiment, &b->scenario, k);
        if (left != right)
            return left < right ? -1 : 1;
        const int order = strcmp(swept_member(a->experiment, &a->scenario, k),
                                 swept_member(a->experiment, &b->scenario, k));
        if (order != 0)
            return order;
    }
    return (a->number > b->number) - (a->number < b->number);
}

static void sort_scenarios(Experiment *experiment) {
    Sortable *sorted = memory_allocate(experiment->scenarios.count, sizeof *sorted);
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        sorted[i] = (Sortable){experiment, i, experiment->scenarios.items[i]};
    qsort(sorted, experiment->scenarios.count, sizeof *sorted, compare_scenarios);
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        experiment->scenarios.items[i] = sorted[i].scenario;
    free(sorted);
}

/* Shards may divide a sweep's values among them, if they agree in every other parameter. */
static bool extend(Experiment *whole, const Experiment *shard, size_t *homes) {
    for (size_t i = 0; i < shard->scenarios.count; i++) {
        const Scenario *scenario = &shard->scenarios.items[i];
        if (homes[i] != NO_HOME)
            continue;
        if (whole->swept.count == 0 || whole->has_names || shard->has_names ||
            !sweep_alike(whole, shard) || whole->scenarios.count == MAX_SCENARIOS ||
            !have_same_parameters(whole->scenarios.items, scenario, whole))
            return false;
        homes[i] = whole->scenarios.count;
        experiment_add_scenario(whole, NULL, scenario->parameters.items,
                                scenario->parameters.count);
    }
    return true;
}

bool merger_finish(Merger *merger, Buffer *problem) {
    Experiment *whole = &merger->whole.experiment;
    const size_t listed = whole->scenarios.count;
    bool fits = true;
    /* Shards that can add scenarios go first, since the others may refer to those scenarios. */
    for (int round = 0; round < 2; round++)
        for (size_t i = 0; fits && i < merger->waiting.count; i++) {
            Shard *shard = &merger->waiting.items[i];
            if (shard->experiment.scenarios.count == 0 ||
                (round == 0 && !sweep_alike(whole, &shard->experiment)))
                continue;
            size_t *homes = find_homes(whole, &shard->experiment);
            fits = extend(whole, &shard->experiment, homes)
                       ? absorb(merger, shard, homes, problem)
                       : refuse(merger, shard, OTHER_PARAMETERS, problem);
            free(homes);
            experiment_free(&shard->experiment);
        }
    if (whole->scenarios.count > listed)
        sort_scenarios(whole);
    return fits;
}

size_t merger_bytes(const Merger *merger) {
    size_t bytes = experiment_bytes(&merger->whole.experiment);
    for (size_t i = 0; i < merger->waiting.count; i++)
        bytes += experiment_bytes(&merger->waiting.items[i].experiment);
    return bytes;
}

void merger_free(Merger *merger) {
    experiment_free(&merger->whole.experiment);
    for (size_t i = 0; i < merger->waiting.count; i++)
        experiment_free(&merger->waiting.items[i].experiment);
    free(merger->waiting.items);
}
