#include "repeat.h"

#include <inttypes.h>
#include <string.h>

#include "sol/support/bounds.h"

static void add_argument(Buffer *out, const char *text) {
    const bool is_plain =
        text[strspn(text,
                    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,")] ==
        '\0';
    buffer_add_text(out, is_plain ? " " : " '");
    for (; *text != '\0'; text++)
        if (*text == '\'')
            buffer_add_text(out, "'\\''");
        else
            buffer_add_char(out, *text);
    buffer_add_text(out, is_plain ? "" : "'");
}

static void add_overrides(const Plan *plan, uint64_t task, Buffer *out) {
    RunSetup setup = plan_run(plan, scenario_of(plan, task), 1);
    Buffer pair = {0};
    for (size_t i = 0; i < setup.options.override_count; i++) {
        const Variable *variable = &plan->program.variables.items[setup.overrides[i].variable];
        pair.length = 0;
        buffer_printf(&pair, "%s=", variable->name);
        add_named_value(&(NamedValue){variable->name, variable->type, setup.overrides[i].value},
                        &pair);
        buffer_add_text(out, " --set");
        add_argument(out, buffer_text(&pair));
    }
    buffer_free(&pair);
    run_setup_free(&setup);
}

void add_repeat_command(const Request *request, const Plan *plan, uint64_t task, Buffer *out) {
    const char *model = request->paths.items[0];
    const bool looks_like_option = model[0] == '-' && model[1] != '\0';
    const int64_t replication = replication_of(plan, task);
    buffer_add_text(out, "solvm");
    if (!looks_like_option)
        add_argument(out, model);
    buffer_printf(out, " --seed %" PRIu64 " --replications %" PRId64 "..%" PRId64, request->seed,
                  replication, replication);
    add_overrides(plan, task, out);
    if (request->until != NO_TIME_LIMIT)
        buffer_printf(out, " --until %" PRId64, request->until);
    if (request->warmup > 0)
        buffer_printf(out, " --warmup %" PRId64, request->warmup);
    if (request->on_error != ON_ERROR_BY_DIALECT)
        buffer_add_text(out, request->on_error == ON_ERROR_STOP ? " --on-error stop"
                                                                : " --on-error continue");
    buffer_add_text(out, request->wakes_all ? " --wake all" : "");
    if (request->max_memory != DEFAULT_MAX_MEMORY)
        buffer_printf(out, " --max-memory %" PRIu64, request->max_memory);
    if (request->max_stall != DEFAULT_MAX_STALL)
        buffer_printf(out, " --max-stall %" PRIu64, request->max_stall);
    for (size_t i = 0; i < request->units.count; i++) {
        buffer_add_text(out, " --unit");
        add_argument(out, request->units.items[i]);
    }
    if (looks_like_option) {
        buffer_add_text(out, " --");
        add_argument(out, model);
    }
}
