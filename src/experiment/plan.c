#include "sol/experiment/plan.h"

#include <stdlib.h>
#include <string.h>

#include "sol/report/report.h"
#include "sol/support/file.h"

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->files.count; i++) {
        sheet_free(plan->files.items[i].sheet);
        buffer_free(&plan->files.items[i].text);
        free(plan->files.items[i].variables.items);
    }
    free(plan->files.items);
    free(plan->scenario_options.items);
    free(plan->settings.items);
    free(plan->factors.items);
    free(plan->figures.items);
    free(plan->units.items);
    free(plan->inputs.items);
    free(plan->outputs.items);
    arena_free(&plan->storage);
    program_free(&plan->program);
}

bool plan_would_overwrite(const Plan *plan, const char *path, size_t output_count,
                          Buffer *problem) {
    for (size_t i = 0; i < plan->inputs.count; i++)
        if (file_would_clash(path, plan->inputs.items[i])) {
            buffer_printf(problem, "writing %s would overwrite the input %s", path,
                          plan->inputs.items[i]);
            return true;
        }
    for (size_t i = 0; i < output_count; i++)
        if (file_would_clash(path, plan->outputs.items[i])) {
            buffer_printf(problem, "two outputs would overwrite each other in %s", path);
            return true;
        }
    return false;
}

void plan_add_setting_name(const Plan *plan, const Override *setting, Buffer *out) {
    const Calendar *calendar = calendar_of_target(&plan->program, setting->variable);
    if (calendar) {
        buffer_add_text(out, calendar->name);
        return;
    }
    const Variable *variable = &plan->program.variables.items[setting->variable];
    buffer_add_text(out, variable->name);
    if (setting->row > 0)
        program_add_subscripts(&plan->program, variable, setting->row, setting->column, out);
}

NamedValue plan_setting_value(const Plan *plan, const Override *setting) {
    const Program *program = &plan->program;
    if (setting->hours)
        return (NamedValue){NULL, TYPE_REAL, setting->value, setting->hours};
    return (NamedValue){NULL, program->variables.items[setting->variable].type, setting->value,
                        program_member(program, setting->variable, setting->value)};
}

/* Gives the number of overrides. */
static size_t sort_out_calendars(const Program *program, const RunSetup *setup) {
    size_t count = 0;
    for (size_t i = 0; i < setup->setting_count; i++) {
        const Override *setting = &setup->settings[i];
        if (setting->hours)
            setup->calendar_hours[setting->variable - program->variables.count] = setting->hours;
        else
            setup->overrides[count++] = *setting;
    }
    return count;
}

RunSetup plan_run(const Plan *plan, size_t scenario, int64_t replication) {
    size_t count = plan->settings.count;
    for (size_t i = 0; i < plan->factors.count; i++)
        count += plan->factors.items[i].width;
    RunSetup setup = {.settings = memory_allocate(count, sizeof(Override)),
                      .setting_count = count,
                      .overrides = memory_allocate(count, sizeof(Override)),
                      .calendar_hours =
                          memory_allocate(plan->program.calendars.count, sizeof(Text)),
                      .units = memory_allocate(plan->units.count, sizeof(UnitFile))};
    for (size_t i = 0; i < plan->settings.count; i++)
        setup.settings[i] = plan->settings.items[i];
    for (size_t i = plan->factors.count, end = count; i-- > 0;) {
        const Factor *factor = &plan->factors.items[i];
        const size_t level = scenario % factor->level_count;
        scenario /= factor->level_count;
        end -= factor->width;
        memcpy(setup.settings + end, factor->settings + level * factor->width,
               factor->width * sizeof(Override));
        setup.name = factor->names ? factor->names[level] : setup.name;
    }
    for (size_t i = 0; i < plan->units.count; i++)
        setup.units[i] =
            (UnitFile){.number = plan->units.items[i].number, .sheet = plan->units.items[i].sheet};
    setup.options = (RunOptions){.seed = plan->provenance.seed,
                                 .replication = (uint64_t)replication,
                                 .until = plan->provenance.until,
                                 .warmup = plan->provenance.warmup,
                                 .period = plan->provenance.period,
                                 .cycle = plan->provenance.cycle,
                                 .start = plan->provenance.start,
                                 .figures = plan->figures.items,
                                 .figure_count = plan->figures.count,
                                 .shows_only_figures = plan->shows_only_figures,
                                 .continues_after_errors = plan->provenance.continues_after_errors,
                                 .wakes_all = plan->provenance.wakes_all,
                                 .traces = plan->traces,
                                 .max_memory = plan->max_memory,
                                 .max_stall = plan->max_stall,
                                 .overrides = setup.overrides,
                                 .override_count = sort_out_calendars(&plan->program, &setup),
                                 .calendar_hours = setup.calendar_hours,
                                 .units = setup.units,
                                 .unit_count = plan->units.count,
                                 .colours_diagnostics = plan->colours_diagnostics,
                                 .format_excerpt = report_excerpt};
    return setup;
}

void plan_add_scenario_label(const Plan *plan, size_t scenario, Buffer *out) {
    RunSetup setup = plan_run(plan, scenario, 1);
    for (size_t i = plan->settings.count; i < setup.setting_count; i++) {
        const NamedValue value = plan_setting_value(plan, &setup.settings[i]);
        buffer_add_text(out, i > plan->settings.count ? ", " : "");
        plan_add_setting_name(plan, &setup.settings[i], out);
        buffer_add_char(out, '=');
        add_named_value(&value, out);
    }
    run_setup_free(&setup);
}

void run_setup_free(RunSetup *setup) {
    free(setup->settings);
    free(setup->overrides);
    free((void *)setup->calendar_hours);
    free(setup->units);
}
