#include "sol/experiment/plan.h"

#include <stdlib.h>

#include "sol/report/report.h"

void plan_free(Plan *plan) {
    for (size_t i = 0; i < plan->sweeps.count; i++)
        free(plan->sweeps.items[i].values.items);
    for (size_t i = 0; i < plan->units.count; i++)
        buffer_free(&plan->units.items[i].text);
    free(plan->settings.items);
    free(plan->sweeps.items);
    free(plan->units.items);
    program_free(&plan->program);
}

RunSetup plan_run(const Plan *plan, size_t scenario, int64_t replication) {
    const size_t override_count = plan->settings.count + plan->sweeps.count;
    RunSetup setup = {.overrides = memory_allocate(override_count, sizeof(Override)),
                      .units = memory_allocate(plan->units.count, sizeof(Unit))};
    for (size_t i = 0; i < plan->settings.count; i++)
        setup.overrides[i] = plan->settings.items[i];
    for (size_t i = plan->sweeps.count; i-- > 0;) {
        const Sweep *sweep = &plan->sweeps.items[i];
        setup.overrides[plan->settings.count + i] =
            (Override){sweep->variable, sweep->values.items[scenario % sweep->values.count]};
        scenario /= sweep->values.count;
    }
    for (size_t i = 0; i < plan->units.count; i++)
        setup.units[i] = (Unit){.number = plan->units.items[i].number,
                                .path = plan->units.items[i].path,
                                .text = plan->units.items[i].text.bytes};
    setup.options = (RunOptions){.seed = plan->provenance.seed,
                                 .replication = (uint64_t)replication,
                                 .until = plan->provenance.until,
                                 .warmup = plan->provenance.warmup,
                                 .continues_after_errors = plan->provenance.continues_after_errors,
                                 .wakes_all = plan->provenance.wakes_all,
                                 .traces = plan->traces,
                                 .max_memory = plan->max_memory,
                                 .max_stall = plan->max_stall,
                                 .overrides = setup.overrides,
                                 .override_count = override_count,
                                 .units = setup.units,
                                 .unit_count = plan->units.count,
                                 .colours_diagnostics = plan->colours_diagnostics,
                                 .format_excerpt = report_excerpt};
    return setup;
}

void run_setup_free(RunSetup *setup) {
    free(setup->overrides);
    free(setup->units);
}
