/* --set and --sweep: their names and values, checked against the model. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "planning.h"
#include "quantities.h"
#include "sol/support/bounds.h"
#include "sol/support/text.h"

bool is_settable(const Variable *variable) {
    return (variable->storage == STORAGE_PARAMETER ||
            (variable->storage == STORAGE_GLOBAL && !variable_is_array(variable))) &&
           variable->name[0] != '\0' && variable->type != TYPE_REFERENCE;
}

unsigned dimensions_of(const Variable *variable) {
    return (variable->bounds[0] != ABSENT ? 1U : 0U) + (variable->bounds[1] != ABSENT ? 1U : 0U);
}

uint32_t find_settable(const Program *program, const char *name) {
    for (uint32_t i = 0; i < program->variables.count; i++)
        if (is_settable(&program->variables.items[i]) &&
            text_same_name(program->variables.items[i].name, name))
            return i;
    return ABSENT;
}

Status refuse_name(const Program *program, const char *option, const char *name) {
    Buffer known = {0};
    NearestName nearest = {.wanted = name};
    for (size_t i = 0; i < program->variables.count; i++)
        if (is_settable(&program->variables.items[i])) {
            buffer_printf(&known, "%s%s", known.length > 0 ? ", " : "",
                          program->variables.items[i].name);
            nearest_name_consider(&nearest, program->variables.items[i].name);
        }
    for (size_t i = 0; strcmp(option, "--data") != 0 && i < program->calendars.count; i++) {
        buffer_printf(&known, "%s%s", known.length > 0 ? ", " : "",
                      program->calendars.items[i].name);
        nearest_name_consider(&nearest, program->calendars.items[i].name);
    }
    if (nearest.best)
        buffer_printf(&known, "; did you mean '%s'?", nearest.best);
    complain(&SOLVM, "%s: '%s' is no parameter or plain global variable; the model has %s", option,
             name, known.length > 0 ? buffer_text(&known) : "none");
    buffer_free(&known);
    return STATUS_BAD_INPUT;
}

/* Takes a member or its number, and complains of anything else. */
static bool parse_member(const char *owner, const Category *category, const char *text,
                         size_t length, int64_t *value) {
    if (!parse_integer(text, length, value))
        *value = category_find(category, text, length);
    if (category_member(category, *value))
        return true;
    Buffer problem = {0};
    buffer_printf(&problem, "%s cannot take '%.*s': ", owner, (int)length, text);
    category_add_members(category, &problem);
    complain_of(&SOLVM, &problem);
    return false;
}

/* Reads `[2]` or `[RED,2]`, in round brackets too, from `text` up to the `=` of the pair. */
static Status take_subscripts(const Program *program, const char *option, const char *pair,
                              const char *text, Override *target) {
    const Variable *array = &program->variables.items[target->variable];
    const char closing = *text == '[' ? ']' : ')';
    uint32_t *subscripts[] = {&target->row, &target->column};
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < COUNT_OF(subscripts) && (i == 0 || *text == ','); i++) {
        const Category *category = program_category(program, array->bound_categories[i]);
        const size_t length = strcspn(++text, ",])=");
        int64_t subscript = 0;
        if (category && !parse_member("the subscript", category, text, length, &subscript))
            return STATUS_BAD_INPUT;
        is_valid = category || (parse_integer(text, length, &subscript) && subscript >= 1 &&
                                subscript <= MAX_ARRAY_ELEMENTS);
        *subscripts[i] = (uint32_t)subscript;
        text += length;
    }
    if (is_valid && *text == closing && text[1 + strspn(text + 1, " ")] == '=')
        return STATUS_DONE;
    return complain(&SOLVM, "%s %s: an element is named as RATE[2] or ROUTE[1,2], counting from 1",
                    option, pair);
}

/* As the `variable` of a setting, or ABSENT. */
static uint32_t find_target(const Program *program, const char *name) {
    for (size_t i = 0; i < program->calendars.count; i++)
        if (text_same_name(program->calendars.items[i].name, name))
            return (uint32_t)(program->variables.count + i);
    return find_settable(program, name);
}

Status take_target(const Program *program, const char *option, const char *pair, Override *target) {
    Buffer name = {0};
    buffer_add(&name, pair, strcspn(pair, "=[("));
    *target = (Override){.variable = find_target(program, buffer_text(&name))};
    Status status = STATUS_DONE;
    if (target->variable == ABSENT)
        status = refuse_name(program, option, buffer_text(&name));
    else if (pair[name.length] != '=' && calendar_of_target(program, target->variable))
        status = complain(&SOLVM, "%s: %s is a calendar, so it takes no subscript", option,
                          buffer_text(&name));
    else if (pair[name.length] != '=')
        status = take_subscripts(program, option, pair, pair + name.length, target);
    buffer_free(&name);
    return status;
}

static bool parse_value(const Program *program, const Variable *variable, const char *text,
                        size_t length, Value *value) {
    const Category *category = program_category(program, variable->category);
    if (category)
        return parse_member(variable->name, category, text, length, &value->integer);
    if (variable->type == TYPE_REAL ? parse_real(text, length, &value->real)
                                    : parse_integer(text, length, &value->integer)) {
        if (variable->type == TYPE_INTEGER)
            warn_of_thousands(variable->name, text, length);
        return true;
    }
    double real;
    if (parse_real(text, length, &real))
        complain(&SOLVM,
                 "%s %s, so it cannot be %.*s; a parameter is real if its value in the "
                 "model has a point",
                 variable->name, variable_is_array(variable) ? "holds integers" : "is an integer",
                 (int)length, text);
    else if (is_duration(text, length))
        complain(&SOLVM,
                 "%s is a plain number, so it cannot be %.*s; give it in the unit in which the "
                 "model uses it",
                 variable->name, (int)length, text);
    else
        complain(&SOLVM, "'%.*s' is not a number, so %s cannot be set to it", (int)length, text,
                 variable->name);
    return false;
}

Status list_values(const Program *program, const Variable *variable, const char *text,
                   char separator, Values *values) {
    for (const char separators[] = {separator, '\0'};; text++) {
        const size_t length = strcspn(text, separators);
        Value value;
        if (!parse_value(program, variable, text, length, &value))
            return STATUS_BAD_INPUT;
        ARRAY_PUSH(*values, value);
        text += length;
        if (*text != separator)
            return STATUS_DONE;
    }
}

static Status span_values(const Program *program, const Variable *variable, const char *text,
                          Values *values) {
    const bool is_real = variable->type == TYPE_REAL;
    if (list_values(program, variable, text, ':', values) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    if (values->count > 3 || values->count < 2)
        return complain(&SOLVM, "--sweep takes a range as from:to:step, not '%s'", text);
    const Value from = values->items[0];
    const Value to = values->items[1];
    const Value step = values->count == 3 ? values->items[2]
                       : is_real          ? (Value){.real = 1}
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
    if (!(steps < MAX_SCENARIOS)) {
        complain(&SOLVM, "--sweep: %s makes more scenarios than the limit of %d", text,
                 MAX_SCENARIOS);
        return STATUS_LIMIT;
    }
    values->count = 0;
    for (size_t i = 0; i <= (size_t)steps; i++)
        ARRAY_PUSH(*values, is_real ? (Value){.real = step_from(from.real, step.real, (double)i)}
                                    : (Value){.integer = (int64_t)((uint64_t)from.integer +
                                                                   i * (uint64_t)step.integer)});
    return STATUS_DONE;
}

Status add_factor(Plan *plan, const char *origin, Factor factor) {
    Buffer problem = {0};
    const Status status = plan_add_factor(plan, factor, &problem);
    if (status != STATUS_DONE)
        complain(&SOLVM, "%s: %s", origin, buffer_text(&problem));
    buffer_free(&problem);
    return status;
}

static Status take_hours(Plan *plan, const char *option, const char *text, size_t length,
                         Override *setting) {
    Buffer problem = {0};
    buffer_printf(&problem, "%s: ", option);
    if (!plan_take_hours(plan, text, length, setting, &problem))
        return complain_of(&SOLVM, &problem);
    buffer_free(&problem);
    return STATUS_DONE;
}

/* Bars part the texts, since they hold commas and colons. */
static Status sweep_hours(Plan *plan, const char *text, Override target) {
    Factor factor = {.width = 1, .level_count = 1};
    for (const char *bar = text; (bar = strchr(bar, '|')); bar++)
        factor.level_count++;
    if (factor.level_count == 1 && strchr(text, ','))
        warn(&SOLVM, "--sweep takes '%s' as the hours of one scenario; part several with '|'",
             text);
    factor.settings = arena_allocate(&plan->storage, factor.level_count, sizeof(Override));
    for (size_t i = 0; i < factor.level_count; i++, text += strcspn(text, "|") + 1) {
        factor.settings[i] = target;
        if (take_hours(plan, "--sweep", text, strcspn(text, "|"), &factor.settings[i]) !=
            STATUS_DONE)
            return STATUS_BAD_INPUT;
    }
    return add_factor(plan, "--sweep", factor);
}

static Status resolve_sweep(Plan *plan, const char *pair) {
    Override target;
    if (take_target(&plan->program, "--sweep", pair, &target) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    const char *text = strchr(pair, '=') + 1;
    if (calendar_of_target(&plan->program, target.variable))
        return sweep_hours(plan, text, target);
    const Variable *variable = &plan->program.variables.items[target.variable];
    const char *dots = strstr(text, "..");
    if (dots)
        return complain(&SOLVM,
                        "--sweep writes a range with a colon, as from:to or from:to:step: %.*s:%s",
                        (int)(dots - pair), pair, dots + strspn(dots, "."));
    Values values = {0};
    Status status = strchr(text, ':') ? span_values(&plan->program, variable, text, &values)
                                      : list_values(&plan->program, variable, text, ',', &values);
    if (status == STATUS_DONE) {
        const Factor factor = {arena_allocate(&plan->storage, values.count, sizeof(Override)), 1,
                               values.count, NULL};
        for (size_t i = 0; i < values.count; i++) {
            factor.settings[i] = target;
            factor.settings[i].value = values.items[i];
        }
        status = add_factor(plan, "--sweep", factor);
    }
    free(values.items);
    return status;
}

Status resolve_sweeps(Plan *plan, const Request *request) {
    if (request->sweeps.count > MAX_SWEEPS) {
        complain(&SOLVM, "more parameters are swept than the limit of %d", MAX_SWEEPS);
        return STATUS_LIMIT;
    }
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->sweeps.count && status == STATUS_DONE; i++)
        status = resolve_sweep(plan, request->sweeps.items[i]);
    return status;
}

/* Reads `4,8,12` or `1,2;3,4`. The brackets of `[[1, 2], [3, 4]]` say the same. */
static Status take_array(Plan *plan, const char *text, Override *array) {
    const Variable *variable = &plan->program.variables.items[array->variable];
    const bool is_grid = dimensions_of(variable) == 2;
    Values values = {0};
    size_t rows = 0;
    size_t columns = 0;
    Status status = STATUS_DONE;
    const bool shows_rows = strchr(text, ';') || strspn(text, "[(") > 1;
    for (text += strspn(text, "[( "); *text != '\0' && status == STATUS_DONE; rows++) {
        const size_t length = strcspn(text, ";])");
        status = list_values(&plan->program, variable,
                             arena_copy_text(&plan->storage, text, length), ',', &values);
        columns = rows == 0 ? values.count : columns;
        if (status == STATUS_DONE && values.count != columns * (rows + 1))
            status = complain(&SOLVM, "--set: the rows of %s differ in length", variable->name);
        text += length + strspn(text + length, ";,[]() ");
    }
    if (status == STATUS_DONE && (rows == 0 || (is_grid ? rows == 1 && !shows_rows : rows > 1)))
        status = complain(&SOLVM,
                          is_grid ? "%s has rows and columns: set it as in --set '%s=1,2;3,4'"
                                  : "%s is one list of numbers: set it as in --set '%s=1,2,3'",
                          variable->name, variable->name);
    if (status == STATUS_DONE && values.items) {
        array->values = memcpy(arena_allocate(&plan->storage, values.count, sizeof(Value)),
                               values.items, values.count * sizeof(Value));
        array->rows = (uint32_t)(is_grid ? rows : columns);
        array->columns = (uint32_t)(is_grid ? columns : 0);
        plan_set_array(plan, *array);
    }
    free(values.items);
    return status;
}

static Status resolve_setting(Plan *plan, const char *pair) {
    Override setting;
    if (take_target(&plan->program, "--set", pair, &setting) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    const char *text = strchr(pair, '=') + 1;
    if (calendar_of_target(&plan->program, setting.variable)) {
        ARRAY_PUSH(plan->settings, setting);
        return take_hours(plan, "--set", text, strlen(text),
                          &plan->settings.items[plan->settings.count - 1]);
    }
    const Variable *variable = &plan->program.variables.items[setting.variable];
    if (variable_is_array(variable) && setting.row == 0)
        return take_array(plan, text, &setting);
    if (strchr(text, ','))
        return complain(&SOLVM, "--set %s: this takes one %s; to try several, use --sweep", pair,
                        variable->category != 0 ? "member"
                                                : "number, with a point for its decimals");
    if (!parse_value(&plan->program, variable, text, strlen(text), &setting.value))
        return STATUS_BAD_INPUT;
    ARRAY_PUSH(plan->settings, setting);
    return STATUS_DONE;
}

Status resolve_settings(Plan *plan, const Request *request) {
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->settings.count && status == STATUS_DONE; i++)
        status = resolve_setting(plan, request->settings.items[i]);
    Buffer problem = {0};
    for (size_t i = 0; i < plan->settings.count && status == STATUS_DONE; i++)
        if (!plan->settings.items[i].values &&
            !plan_has_target(plan, &plan->settings.items[i], &problem))
            status = complain(&SOLVM, "--set: %s", buffer_text(&problem));
    buffer_free(&problem);
    return status;
}
