/* The hours that a plan gives to calendars. A calendar that is set counts as a parameter, much as
 * one of a category does: its text is the member, and its open hours in a week are the number. */
#include <assert.h>
#include <string.h>

#include "sol/experiment/plan.h"
#include "sol/support/opening_hours.h"
#include "sol/support/text.h"

const Calendar *calendar_of_target(const Program *program, uint32_t target) {
    assert(target < program->variables.count + program->calendars.count);
    return target < program->variables.count
               ? NULL
               : &program->calendars.items[target - program->variables.count];
}

/* Blanks around it and tabs within it must not tell two scenarios apart. */
static const char *keep_tidied(Arena *storage, const char *text, size_t length) {
    for (; length > 0 && strchr(" \t", *text); length--)
        text++;
    while (length > 0 && strchr(" \t", text[length - 1]))
        length--;
    char *kept = memcpy(arena_allocate(storage, length + 1, 1), text, length);
    kept[length] = '\0';
    for (char *tab = kept; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return kept;
}

static bool refuse_hours(const char *name, const char *text, size_t offset, const char *cause,
                         Buffer *problem) {
    size_t place = 1;
    for (const char *cursor = text; cursor < text + offset; place++)
        text_next_character(&cursor);
    buffer_printf(problem, "the hours of %s, '", name);
    text_add_repaired(problem, text);
    buffer_printf(problem, "', at character %zu: ", place);
    text_add_repaired(problem, cause);
    return false;
}

bool plan_take_hours(Plan *plan, const char *text, size_t length, Override *setting,
                     Buffer *problem) {
    const char *name = calendar_of_target(&plan->program, setting->variable)->name;
    setting->hours = text = keep_tidied(&plan->storage, text, length);
    size_t offset = text_valid_prefix(text, strlen(text));
    if (text[offset] != '\0')
        return refuse_hours(name, text, offset, "this is not UTF-8", problem);
    OpeningHours hours;
    Buffer cause = {0};
    const bool is_sound =
        opening_hours_parse(text, &hours, &offset, &cause)
            ? hours.erasing_rule == 0 ||
                  refuse_hours(name, text, hours.erasing_rule, ERASED_RULE, problem)
            : refuse_hours(name, text, offset, buffer_text(&cause), problem);
    buffer_free(&cause);
    uint32_t minutes = 0;
    for (uint32_t i = 0; is_sound && i < hours.count; i++)
        minutes += hours.spans[i].to - hours.spans[i].from;
    setting->value.real = minutes / 60.0;
    return is_sound;
}

static const char *keep(Results *results, const char *text) {
    return arena_copy_text(&results->storage, text, strlen(text));
}

/* They are listed in the model's order, whichever option gave them. */
Status run_setup_perform(const Plan *plan, const RunSetup *setup, Results *results) {
    const Status status = vm_run(&plan->program, &setup->options, results);
    for (size_t i = 0; results_have_started(results) && i < plan->program.calendars.count; i++)
        for (size_t k = 0; setup->calendar_hours[i] && k < setup->setting_count; k++) {
            if (setup->settings[k].hours != setup->calendar_hours[i])
                continue;
            NamedValue named = plan_setting_value(plan, &setup->settings[k]);
            named.name = keep(results, plan->program.calendars.items[i].name);
            named.member = keep(results, named.member);
            ARRAY_PUSH(results->parameters, named);
        }
    return status;
}
