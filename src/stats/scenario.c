/* What can be asked of a scenario and its runs. */
#include <inttypes.h>
#include <string.h>

#include "sol/stats/experiment.h"
#include "sol/support/text.h"

Status run_status(const RunRecord *run) {
    if (run->is_lost || run->ending == ENDING_LIMIT)
        return STATUS_LIMIT;
    if (run->ending == ENDING_INTERRUPTED)
        return STATUS_INTERRUPTED;
    return run->ending == ENDING_ERROR || run->errors > 0 || !run->figures ? STATUS_MODEL_ERROR
                                                                           : STATUS_DONE;
}

bool run_is_sound(const RunRecord *run) {
    return run_status(run) == STATUS_DONE;
}

size_t scenario_sound_runs(const Scenario *scenario) {
    size_t count = 0;
    for (size_t i = 0; i < scenario->runs.count; i++)
        count += run_is_sound(&scenario->runs.items[i]);
    return count;
}

NamedValue *scenario_parameter(const Scenario *scenario, const char *name, size_t guess) {
    for (size_t tried = 0; tried < scenario->parameters.count; tried++) {
        NamedValue *parameter =
            &scenario->parameters.items[(guess + tried) % scenario->parameters.count];
        if (strcmp(parameter->name, name) == 0)
            return parameter;
    }
    return NULL;
}

const NamedValue *swept_value(const Experiment *experiment, const Scenario *scenario, size_t k) {
    return k < experiment->swept.count ? scenario_parameter(scenario, experiment->swept.items[k], 0)
                                       : NULL;
}

bool values_are_equal(const NamedValue *a, const NamedValue *b) {
    if (!a || !b)
        return a == b;
    if (a->member && b->member && strcmp(a->member, b->member) != 0)
        return false;
    if (a->type == TYPE_INTEGER && b->type == TYPE_INTEGER)
        return a->value.integer == b->value.integer;
    return real_of(a->type, a->value) == real_of(b->type, b->value);
}

bool experiment_has_labels(const Experiment *experiment) {
    return experiment->swept.count > 0 || experiment->has_names;
}

/* How many of the swept parameters are fixed by a scenario's name. The scenarios of one name stand
 * together. */
static size_t count_settled(const Experiment *experiment) {
    const Scenario *first = experiment->scenarios.items;
    size_t last = 0;
    for (size_t high = first->name ? experiment->scenarios.count : 0; last + 1 < high;) {
        const size_t middle = last + (high - last) / 2;
        if (first[middle].name && strcmp(first[middle].name, first->name) == 0)
            last = middle;
        else
            high = middle;
    }
    size_t k = 0;
    while (first->name && k < experiment->swept.count &&
           values_are_equal(swept_value(experiment, first, k),
                            swept_value(experiment, first + last, k)))
        k++;
    return k;
}

void scenario_add_label(const Experiment *experiment, const Scenario *scenario, size_t k,
                        Buffer *out) {
    const char *separator = "";
    if (k == 0 && scenario->name) {
        text_add_repaired(out, scenario->name);
        k = count_settled(experiment);
        separator = ", ";
    }
    for (; k < experiment->swept.count; k++) {
        const NamedValue *value = swept_value(experiment, scenario, k);
        if (value) {
            buffer_printf(out, "%s%s=", separator, value->name);
            add_named_value(value, out);
            separator = ", ";
        }
    }
}

void add_named_value(const NamedValue *named, Buffer *out) {
    if (named->member)
        text_add_repaired(out, named->member);
    else if (named->type == TYPE_REAL)
        buffer_add_exact_real(out, named->value.real);
    else
        buffer_add_integer(out, named->value.integer);
}

void scenario_add_gaps(const Scenario *scenario, int64_t first, int64_t last, Buffer *out) {
    const char *separator = "";
    int64_t done = first - 1;
    for (size_t i = 0; i <= scenario->runs.count && done < last; i++) {
        const int64_t next =
            i < scenario->runs.count ? scenario->runs.items[i].replication : last + 1;
        const int64_t gap_end = next <= last ? next - 1 : last;
        if (gap_end > done) {
            buffer_printf(out, "%s%" PRId64, separator, done + 1);
            if (gap_end > done + 1)
                buffer_printf(out, "..%" PRId64, gap_end);
            separator = ", ";
        }
        done = next > done ? next : done;
    }
}
