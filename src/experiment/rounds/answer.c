#include "sol/experiment/rounds/answer.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PROFILES = 24, MOST_SAMPLES = 30 };

static const char *keep(Arena *storage, Buffer *text) {
    const char *kept = arena_copy_text(storage, buffer_text(text), text->length);
    buffer_free(text);
    return kept;
}

/* How many of the settings, from the first on, are the elements of one whole array in order. */
static size_t whole_array_at(const Plan *plan, const Override *settings, size_t count) {
    const Override last = plan_last_element(plan, settings[0].variable);
    const size_t columns = last.column > 0 ? last.column : 1;
    const size_t length = last.row * columns;
    for (size_t i = 0; i < length; i++)
        if (i == count ||
            !is_same_target(
                &settings[i],
                &(Override){.variable = last.variable,
                            .row = (uint32_t)(i / columns + 1),
                            .column = last.column > 0 ? (uint32_t)(i % columns + 1) : 0}))
            return 0;
    /* Of a long array, results list only the elements that were set. */
    Buffer problem = {0};
    Override beyond = last;
    beyond.row++;
    const bool may_go_on = length > 0 && plan_has_target(plan, &beyond, &problem);
    buffer_free(&problem);
    return may_go_on || (last.column > 0 && last.row == 1) ? 0 : length;
}

Texts assignments_of(const Design *design, const int64_t *point, Arena *storage) {
    const Plan *plan = design->plan;
    Setting setting;
    Texts assignments = {0};
    setting_start(&setting, design, point);
    const Override *end = setting.factor.settings + setting.factor.width;
    for (const Override *own = setting.factor.settings; own < end;) {
        const size_t whole =
            own->row == 1 ? whole_array_at(&setting.plan, own, (size_t)(end - own)) : 0;
        Buffer text = {0};
        plan_add_setting_name(plan, whole > 0 ? &(Override){.variable = own->variable} : own,
                              &text);
        for (size_t i = 0; i == 0 || i < whole; i++, own++) {
            const NamedValue value = plan_setting_value(plan, own);
            buffer_add_text(&text, i == 0 ? "=" : own->column == 1 ? ";" : ",");
            add_named_value(&value, &text);
        }
        ARRAY_PUSH(assignments, keep(storage, &text));
    }
    setting_free(&setting);
    return assignments;
}

typedef struct {
    const Design *design;
    const Problem *problem;
    const Decision *decision;
    const Text *claims;
    Arena *storage;
} Sources;

static const char *name_of(const Sources *s, const Override *target) {
    Buffer name = {0};
    plan_add_setting_name(s->design->plan, target, &name);
    return keep(s->storage, &name);
}

/* One for each of its tracks. */
static Rulings rulings_of(const Sources *s, const Setting *setting, const Trial *trial) {
    Results results = setting_sample(setting);
    Watch watch = watch_of(s->design, &results);
    Rulings rulings = {0};
    for (size_t i = 0; i < trial->width && i < watch.positions.count; i++) {
        const char *name = watch_name(&watch, s->design, i);
        ARRAY_PUSH(rulings,
                   ((Ruling){.claim = i > 0 ? s->claims[trial->tracks[i].requirement] : NULL,
                             .figure = arena_copy_text(s->storage, name, strlen(name)),
                             .summary = summary_of(&trial->tracks[i].tally)}));
    }
    watch_free(&watch);
    results_free(&results);
    return rulings;
}

static const char *label_of(const Sources *s, const int64_t *point) {
    const Texts assignments = assignments_of(s->design, point, s->storage);
    Buffer label = {0};
    for (size_t i = 0; i < assignments.count; i++)
        buffer_printf(&label, "%s%s", i > 0 ? ", " : "", assignments.items[i]);
    free(assignments.items);
    return keep(s->storage, &label);
}

static void add_contender(const Sources *s, const Finalist *finalist, Answer *answer) {
    Setting setting;
    setting_start(&setting, s->design, finalist->trial->point);
    NamedValue *parameters = arena_allocate(s->storage, setting.factor.width, sizeof *parameters);
    for (size_t i = 0; i < setting.factor.width; i++) {
        parameters[i] = plan_setting_value(s->design->plan, &setting.factor.settings[i]);
        parameters[i].name = name_of(s, &setting.factor.settings[i]);
    }
    Contender contender = {.standing = finalist->standing,
                           .name = setting.name,
                           .label = label_of(s, finalist->trial->point),
                           .parameters = parameters,
                           .parameter_count = setting.factor.width,
                           .objective = finalist->objective,
                           .difference = finalist->difference,
                           .is_fresh = finalist->is_fresh};
    const Rulings rulings = rulings_of(s, &setting, finalist->trial);
    if (finalist->weakest > 0 && finalist->weakest < rulings.count)
        contender.weakest = rulings.items[finalist->weakest];
    contender.weakest.verdict = finalist->verdict;
    if (answer->contenders.count == 0)
        answer->figures = rulings;
    else
        free(rulings.items);
    ARRAY_PUSH(answer->contenders, contender);
    setting_free(&setting);
}

/* A setting that was tried, with its objective as a difference from that of the first finalist. */
typedef struct {
    const Trial *trial;
    Summary objective;
    bool misses;
    /* The end of its interval that favours it least, so that luck counts for little. */
    double merit;
} Tried;

typedef ARRAY(Tried) TriedList;

static void list_tried(const Sources *s, const Ledger *ledger, TriedList *list) {
    const Finalist *first = s->decision->finalists.items;
    const Trial *base = ledger_find(ledger, first->trial->point, s->design->dimensions);
    double level = first->objective.mean;
    /* Exploration may not have met the winner, and then its most tried setting stands in. */
    for (size_t i = 0, has_own = base != NULL; !has_own && i < ledger->trials.count; i++)
        if (trial_is_usable(ledger->trials.items[i]) &&
            (!base || ledger->trials.items[i]->runs > base->runs)) {
            base = ledger->trials.items[i];
            level = tally_mean(&base->tracks[0].tally);
        }
    for (size_t i = 0; base && i < ledger->trials.count; i++) {
        const Trial *trial = ledger->trials.items[i];
        const Tally difference = trial_difference(trial, base);
        Summary y = summary_of(&difference);
        y = (Summary){y.n, y.mean + level, y.stddev, y.low + level, y.high + level};
        if (trial_is_usable(trial) && y.n > 1)
            ARRAY_PUSH(*list, ((Tried){trial, y, !trial_seems_feasible(s->problem, trial),
                                       s->problem->maximizes ? y.low : -y.high}));
    }
}

/* A member, or a calendar's text, has a place to itself while there are any: two calendars may be
 * open equally long. `best` holds the numbers of the samples that have places, from 1. */
static size_t place_of(const Sample *samples, size_t index, const size_t *best, double low,
                       double high) {
    const Sample *own = &samples[index];
    const double share = high > low ? (own->x / 2 - low / 2) / (high / 2 - low / 2) : 0;
    const size_t band = (size_t)floor(share * (MOST_SAMPLES - 1) + 0.5);
    for (size_t i = 0; own->member && i < MOST_SAMPLES; i++) {
        const size_t place = (band + i) % MOST_SAMPLES;
        const char *holder = best[place] > 0 ? samples[best[place] - 1].member : NULL;
        if (!holder || strcmp(holder, own->member) == 0)
            return place;
    }
    return band;
}

/* For each value, or band of values, the best setting that was tried with it. */
static Chart profile_of(const Sources *s, TriedList tried, const Sample *samples,
                        const char *name) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < tried.count; i++) {
        low = fmin(low, samples[i].x);
        high = fmax(high, samples[i].x);
    }
    size_t best[MOST_SAMPLES] = {0}; /* from 1 */
    for (size_t i = 0; i < tried.count; i++) {
        size_t *own = &best[place_of(samples, i, best, low, high)];
        const Tried *held = *own > 0 ? &tried.items[*own - 1] : NULL;
        if (held && held->trial == s->decision->finalists.items[0].trial)
            continue;
        if (!held || tried.items[i].trial == s->decision->finalists.items[0].trial ||
            (held->misses != tried.items[i].misses ? held->misses
                                                   : tried.items[i].merit > held->merit))
            *own = i + 1;
    }
    Chart chart = {.title = name};
    for (size_t i = 0; i < MOST_SAMPLES; i++)
        if (best[i] > 0)
            ARRAY_PUSH(chart.samples, samples[best[i] - 1]);
    return chart;
}

static void add_profiles(const Sources *s, Answer *answer) {
    const Contender *first = answer->contenders.items;
    assert(first);
    const size_t count =
        first->parameter_count < MOST_PROFILES ? first->parameter_count : MOST_PROFILES;
    TriedList tried = {0};
    list_tried(s, &s->decision->ledgers[STAGE_SELECTION], &tried);
    list_tried(s, &s->decision->ledgers[STAGE_EXPLORATION], &tried);
    Sample *samples = memory_allocate(tried.count * count, sizeof *samples);
    for (size_t i = 0; i < tried.count; i++) {
        Setting setting;
        setting_start(&setting, s->design, tried.items[i].trial->point);
        for (size_t k = 0; k < count; k++) {
            const NamedValue value =
                plan_setting_value(s->design->plan, &setting.factor.settings[k]);
            samples[k * tried.count + i] =
                (Sample){real_of(value.type, value.value), value.member, tried.items[i].objective,
                         tried.items[i].misses};
        }
        setting_free(&setting);
    }
    for (size_t k = 0; k < count && tried.count > 0; k++)
        ARRAY_PUSH(answer->profiles,
                   profile_of(s, tried, samples + k * tried.count, first->parameters[k].name));
    free(samples);
    free(tried.items);
}

Answer answer_of(const Design *design, const Problem *problem, const Decision *decision,
                 const Text *claims, Arena *storage) {
    const Sources s = {design, problem, decision, claims, storage};
    const int64_t *point = decision->finalists.items[0].trial->point;
    Answer answer = {.finish = decision->finish,
                     .maximizes = problem->maximizes,
                     .has_searched = !decision->has_tried_all,
                     .objective = design->objective,
                     .tolerance = decision->tolerance,
                     .explored_count = decision->ledgers[STAGE_EXPLORATION].trials.count,
                     .contender_count = decision->ledgers[STAGE_SELECTION].trials.count,
                     .unrun_count = decision->unrun_count,
                     .budget = problem->budget};
    assert(decision->finalists.count > 0);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        answer.runs[stage] = decision->ledgers[stage].runs;
    for (size_t i = 0; i < decision->finalists.count; i++)
        add_contender(&s, &decision->finalists.items[i], &answer);
    for (size_t i = 0; i < design->varied.count; i++) {
        const Range range = design->ranges[i];
        if (!range.is_unordered && range.count > 1 &&
            (point[i] == 0 || point[i] == range.count - 1))
            ARRAY_PUSH(answer.edges, name_of(&s, &design->varied.items[i].target));
    }
    add_profiles(&s, &answer);
    return answer;
}

void answer_free(Answer *answer) {
    free(answer->requirements.items);
    free(answer->edges.items);
    free(answer->contenders.items);
    free(answer->figures.items);
    charts_free(&answer->profiles);
}
