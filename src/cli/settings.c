/* --set and --sweep: their names and values, checked against the model. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "planning.h"
#include "sol/support/bounds.h"
#include "sol/support/text.h"

static bool is_settable(const Variable *variable) {
    return (variable->storage == STORAGE_PARAMETER || variable->storage == STORAGE_GLOBAL) &&
           variable->name[0] != '\0' && variable->type != TYPE_REFERENCE &&
           !variable_is_array(variable);
}

static void list_known_names(const Program *program, const char *option, const char *name) {
    Buffer known = {0};
    NearestName nearest = {.wanted = name};
    for (size_t i = 0; i < program->variables.count; i++)
        if (is_settable(&program->variables.items[i])) {
            buffer_printf(&known, "%s%s", known.length > 0 ? ", " : "",
                          program->variables.items[i].name);
            nearest_name_consider(&nearest, program->variables.items[i].name);
        }
    if (nearest.best)
        buffer_printf(&known, "; did you mean '%s'?", nearest.best);
    complain(&SOLVM, "%s: '%s' is no parameter or plain global variable; the model has %s", option,
             name, known.length > 0 ? buffer_text(&known) : "none");
    buffer_free(&known);
}

/* The variable named before the `=`; else it complains and gives ABSENT. */
static uint32_t find_variable(const Program *program, const char *option, const char *pair) {
    Buffer name = {0};
    buffer_add(&name, pair, strcspn(pair, "="));
    uint32_t found = ABSENT;
    for (uint32_t i = 0; i < program->variables.count && found == ABSENT; i++)
        if (is_settable(&program->variables.items[i]) &&
            text_same_name(program->variables.items[i].name, buffer_text(&name)))
            found = i;
    if (found == ABSENT)
        list_known_names(program, option, buffer_text(&name));
    buffer_free(&name);
    return found;
}

static bool parse_value(const Variable *variable, const char *text, size_t length, Value *value) {
    if (variable->type == TYPE_REAL ? parse_real(text, length, &value->real)
                                    : parse_integer(text, length, &value->integer))
        return true;
    double real;
    if (parse_real(text, length, &real))
        complain(&SOLVM,
                 "%s is an integer, so it cannot be %.*s; a parameter is real if its value in the "
                 "model has a point",
                 variable->name, (int)length, text);
    else
        complain(&SOLVM, "'%.*s' is not a number, so %s cannot be set to it", (int)length, text,
                 variable->name);
    return false;
}

static Status refuse_too_many(void) {
    complain(&SOLVM, "the sweeps make more scenarios than the limit of %d", MAX_SCENARIOS);
    return STATUS_LIMIT;
}

static Status list_values(const Variable *variable, const char *text, char separator,
                          Sweep *sweep) {
    for (const char separators[] = {separator, '\0'};; text++) {
        const size_t length = strcspn(text, separators);
        Value value;
        if (!parse_value(variable, text, length, &value))
            return STATUS_BAD_INPUT;
        ARRAY_PUSH(sweep->values, value);
        text += length;
        if (*text == '\0')
            return STATUS_DONE;
    }
}

/* 0.1 + 2 × 0.1 is not the 0.3 that the user means, but it is to fifteen digits. */
static double step_from(double from, double step, size_t count) {
    char digits[32];
    const double value = from + (double)count * step;
    snprintf(digits, sizeof digits, "%.15g",
             fabs(value) < fabs(step) * 1e-9 && count > 0 ? 0 : value);
    return strtod(digits, NULL);
}

static Status span_values(const Variable *variable, const char *text, Sweep *sweep) {
    const bool is_real = variable->type == TYPE_REAL;
    if (list_values(variable, text, ':', sweep) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    if (sweep->values.count > 3 || sweep->values.count < 2)
        return complain(&SOLVM, "--sweep takes a range as from:to:step, not '%s'", text);
    const Value from = sweep->values.items[0];
    const Value to = sweep->values.items[1];
    const Value step = sweep->values.count == 3 ? sweep->values.items[2]
                       : is_real                ? (Value){.real = 1}
                                                : (Value){.integer = 1};
    const bool rises = is_real ? step.real > 0 : step.integer > 0;
    if (is_real
            ? step.real == 0 || (rises ? to.real < from.real : to.real > from.real)
            : step.integer == 0 || (rises ? to.integer < from.integer : to.integer > from.integer))
        return complain(
            &SOLVM, "--sweep: the step of %s never leads from its first value to its last", text);
    const uint64_t distance = rises ? (uint64_t)to.integer - (uint64_t)from.integer
                                    : (uint64_t)from.integer - (uint64_t)to.integer;
    const uint64_t whole_steps =
        is_real ? 0 : distance / (rises ? (uint64_t)step.integer : 0 - (uint64_t)step.integer);
    const double steps =
        is_real ? floor((to.real - from.real) / step.real + 1e-9) : (double)whole_steps;
    if (!(steps < MAX_SCENARIOS))
        return refuse_too_many();
    sweep->values.count = 0;
    for (size_t i = 0; i <= (size_t)steps; i++)
        ARRAY_PUSH(sweep->values, is_real
                                      ? (Value){.real = step_from(from.real, step.real, i)}
                                      : (Value){.integer = (int64_t)((uint64_t)from.integer +
                                                                     i * (uint64_t)step.integer)});
    return STATUS_DONE;
}

static bool is_taken(const Plan *plan, uint32_t variable) {
    bool is = false;
    for (size_t i = 0; i < plan->settings.count; i++)
        is |= plan->settings.items[i].variable == variable;
    for (size_t i = 0; i < plan->sweeps.count; i++)
        is |= plan->sweeps.items[i].variable == variable;
    return is;
}

static Status resolve_sweep(Plan *plan, const char *pair) {
    const uint32_t index = find_variable(&plan->program, "--sweep", pair);
    if (index == ABSENT)
        return STATUS_BAD_INPUT;
    const Variable *variable = &plan->program.variables.items[index];
    if (is_taken(plan, index))
        return complain(&SOLVM, "%s is swept, so it cannot also be set or swept again",
                        variable->name);
    if (plan->sweeps.count == MAX_SWEEPS) {
        complain(&SOLVM, "more parameters are swept than the limit of %d", MAX_SWEEPS);
        return STATUS_LIMIT;
    }
    ARRAY_PUSH(plan->sweeps, (Sweep){.variable = index});
    Sweep *sweep = &plan->sweeps.items[plan->sweeps.count - 1];
    const char *values = strchr(pair, '=') + 1;
    const Status status = strchr(values, ':') ? span_values(variable, values, sweep)
                                              : list_values(variable, values, ',', sweep);
    if (status != STATUS_DONE)
        return status;
    if (sweep->values.count > MAX_SCENARIOS / plan->scenario_count)
        return refuse_too_many();
    plan->scenario_count *= sweep->values.count;
    return STATUS_DONE;
}

Status resolve_settings(Plan *plan, const Request *request) {
    for (size_t i = 0; i < request->settings.count; i++) {
        const char *value = strchr(request->settings.items[i], '=') + 1;
        Override setting = {find_variable(&plan->program, "--set", request->settings.items[i]),
                            {0}};
        if (setting.variable == ABSENT ||
            !parse_value(&plan->program.variables.items[setting.variable], value, strlen(value),
                         &setting.value))
            return STATUS_BAD_INPUT;
        ARRAY_PUSH(plan->settings, setting);
    }
    plan->scenario_count = 1;
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->sweeps.count && status == STATUS_DONE; i++)
        status = resolve_sweep(plan, request->sweeps.items[i]);
    return status;
}
