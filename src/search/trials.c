/* The settings that have been tried, their runs, and the budget. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"
#include "sol/support/hash.h"
#include "solver.h"

void trial_add_run(Trial *trial, const double *values, const size_t *requirements, size_t width) {
    if (trial->width == 0) {
        trial->width = width;
        trial->tracks = memory_allocate(width, sizeof(Track));
        for (size_t i = 1; i < width; i++)
            trial->tracks[i].requirement = requirements[i];
    }
    assert(width > 0 && width == trial->width);
    for (size_t i = 0; i < width; i++) {
        ARRAY_PUSH(trial->values, values[i]);
        if (!isnan(values[i]))
            tally_add(&trial->tracks[i].tally, values[i]);
    }
    trial->runs++;
}

bool trial_is_usable(const Trial *trial) {
    return !trial->has_failed && trial->width > 0 && trial->tracks[0].tally.count > 0;
}

Tally track_difference(const Trial *trial, const Trial *base, size_t track) {
    Tally tally = {0};
    for (size_t run = 0; run < (size_t)trial->runs && run < (size_t)base->runs; run++) {
        const double difference = trial->values.items[run * trial->width + track] -
                                  base->values.items[run * base->width + track];
        if (!isnan(difference))
            tally_add(&tally, difference);
    }
    return tally;
}

Tally trial_difference(const Trial *trial, const Trial *base) {
    return track_difference(trial, base, 0);
}

double deviation_of(const Tally *tally) {
    return tally->count > 1 ? tally_stddev(tally) : 0;
}

double error_of(const Tally *tally) {
    return tally->count > 1 ? tally_stddev(tally) / sqrt((double)tally->count) : 0;
}

double gain_of(const Problem *problem, const Tally *difference) {
    return problem->maximizes ? tally_mean(difference) : -tally_mean(difference);
}

double tolerance_at(const Problem *problem, const Trial *trial) {
    return problem->tolerance *
           (problem->is_relative ? fabs(tally_mean(&trial->tracks[0].tally)) : 1);
}

const Claim *claim_of(const Problem *problem, const Trial *trial, size_t track) {
    assert(track > 0 && track < trial->width);
    return &problem->requirements[trial->tracks[track].requirement];
}

/* Relative to the bound and below 1, so that no requirement drowns the others by its unit. */
double miss_of(const Claim *claim, double mean, double margin) {
    if (isnan(mean))
        return 1;
    const double miss = fmin(margin, (claim->high - claim->low) / 4) - claim_slack(claim, mean);
    if (miss <= ROUNDING * fabs(mean) && (margin < 0 || claim_holds(claim, mean)))
        return 0;
    const double bound = fabs(isfinite(claim->high) ? claim->high : claim->low);
    return fmax(miss / (miss + (bound > 0 ? bound : 1)), ROUNDING);
}

double shortfall_of(const Problem *problem, const Trial *trial, double deviations) {
    double sum = trial_is_usable(trial) ? 0 : INFINITY;
    for (size_t i = 1; i < trial->width; i++) {
        const Tally *tally = &trial->tracks[i].tally;
        sum += miss_of(claim_of(problem, trial, i), tally_mean(tally),
                       deviations * deviation_of(tally));
    }
    return sum;
}

bool trial_seems_feasible(const Problem *problem, const Trial *trial) {
    return shortfall_of(problem, trial, 0) == 0;
}

int64_t patience_of(const Problem *problem) {
    return problem->most_runs > 0 ? problem->most_runs : DEFAULT_PRECISION_REPLICATIONS;
}

static uint64_t hash_of(const int64_t *point, size_t dimensions) {
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < dimensions; i++)
        hash = hash_mix(hash + (uint64_t)point[i]);
    return hash;
}

Trial *ledger_find(const Ledger *ledger, const int64_t *point, size_t dimensions) {
    const uint64_t hash = hash_of(point, dimensions);
    for (size_t probe = 0, i;
         ledger->trials.items && hash_index_next(&ledger->index, hash, &probe, &i);)
        if (memcmp(ledger->trials.items[i]->point, point, dimensions * sizeof *point) == 0)
            return ledger->trials.items[i];
    return NULL;
}

Trial *trial_at(Solver *solver, const int64_t *point) {
    Ledger *ledger = solver->ledger;
    const size_t dimensions = solver->problem->dimensions;
    Trial *trial = ledger_find(ledger, point, dimensions);
    if (trial)
        return trial;
    const Trial *explored =
        ledger_find(&solver->decision->ledgers[STAGE_EXPLORATION], point, dimensions);
    trial = arena_allocate(&ledger->storage, 1, sizeof *trial);
    trial->point = memcpy(arena_allocate(&ledger->storage, dimensions, sizeof *point), point,
                          dimensions * sizeof *point);
    trial->has_failed = explored && explored->has_failed;
    hash_index_add(&ledger->index, hash_of(point, dimensions), ledger->trials.count);
    ARRAY_PUSH(ledger->trials, trial);
    return trial;
}

void solver_begin(Solver *solver, Stage stage, int64_t allowance) {
    static const int64_t firsts[STAGE_COUNT] = {[STAGE_EXPLORATION] = FIRST_OF_EXPLORATION,
                                                [STAGE_SELECTION] = FIRST_OF_SELECTION,
                                                [STAGE_FRESH] = 1};
    solver->decision->stage = stage;
    solver->ledger = &solver->decision->ledgers[stage];
    solver->ledger->first_replication = firsts[stage];
    solver->allowance = allowance;
    solver->has_stopped = solver->decision->finish == FINISH_INTERRUPTED;
}

void want_runs(Solver *solver, Trial *trial, int64_t runs) {
    const int64_t most = solver->problem->most_runs;
    runs = most > 0 && runs > most ? most : runs;
    if (trial->has_failed || runs <= trial->runs || runs <= trial->wanted)
        return;
    if (trial->wanted == 0)
        ARRAY_PUSH(solver->ledger->pending, trial);
    trial->wanted = runs;
}

/* If the allowance does not cover the batch, each order is cut by the same share. */
bool make_runs(Solver *solver) {
    Ledger *ledger = solver->ledger;
    const int64_t left = solver->allowance - decision_runs(solver->decision);
    int64_t asked = 0;
    for (size_t i = 0; i < ledger->pending.count; i++)
        asked += ledger->pending.items[i]->wanted - ledger->pending.items[i]->runs;
    ARRAY(Order) orders = {0};
    for (int64_t room = solver->has_stopped ? 0 : left, i = 0; i < (int64_t)ledger->pending.count;
         i++) {
        Trial *trial = ledger->pending.items[i];
        int64_t count = trial->wanted - trial->runs;
        count = asked <= left ? count : count * left < asked ? 1 : count * left / asked;
        if (count <= room)
            ARRAY_PUSH(orders, ((Order){trial, ledger->first_replication + trial->runs, count}));
        room -= count;
        trial->wanted = 0;
    }
    ledger->pending.count = 0;
    if (!solver->has_stopped && asked > left)
        solver->decision->finish = FINISH_OUT_OF_BUDGET;
    if (orders.count > 0 &&
        !solver->problem->run(solver->problem->context, orders.items, orders.count))
        solver->decision->finish = FINISH_INTERRUPTED;
    for (size_t i = 0; i < orders.count; i++) {
        const Order order = orders.items[i];
        ledger->runs +=
            order.trial->runs - (order.first - ledger->first_replication) + order.trial->has_failed;
    }
    free(orders.items);
    solver->has_stopped |= asked > left || solver->decision->finish == FINISH_INTERRUPTED;
    return asked > 0 && !solver->has_stopped;
}

int64_t decision_runs(const Decision *decision) {
    int64_t runs = 0;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        runs += decision->ledgers[stage].runs;
    return runs;
}

void decision_free(Decision *decision) {
    for (Ledger *ledger = decision->ledgers; ledger < decision->ledgers + STAGE_COUNT; ledger++) {
        for (size_t i = 0; i < ledger->trials.count; i++) {
            free(ledger->trials.items[i]->tracks);
            free(ledger->trials.items[i]->values.items);
        }
        free(ledger->trials.items);
        free(ledger->pending.items);
        hash_index_free(&ledger->index);
        arena_free(&ledger->storage);
    }
    free(decision->finalists.items);
}
