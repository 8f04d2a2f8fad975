/* --unit: matches the files given with the units that the model reads and writes. */
#include <inttypes.h>
#include <string.h>

#include "planning.h"
#include "quantities.h"
#include "sol/support/bounds.h"

static UnitBinding *find_unit(const Plan *plan, uint32_t number) {
    for (size_t i = 0; i < plan->units.count; i++)
        if (plan->units.items[i].number == number)
            return &plan->units.items[i];
    return NULL;
}

static Status list_given_units(Plan *plan, const Request *request) {
    for (size_t i = 0; i < request->units.count; i++) {
        const char *pair = request->units.items[i];
        int64_t number = 0;
        if (!parse_integer(pair, strcspn(pair, "="), &number) || number < 0 ||
            number > MAX_UNIT_NUMBER)
            return complain(
                &SOLVM, "--unit takes a unit's number and its file, as in 1=arrivals.csv, not '%s'",
                pair);
        if (find_unit(plan, (uint32_t)number))
            return complain(&SOLVM, "unit %" PRId64 " is given two files", number);
        ARRAY_PUSH(plan->units,
                   ((UnitBinding){.number = (uint32_t)number, .path = strchr(pair, '=') + 1}));
    }
    return STATUS_DONE;
}

static Status note_use(Plan *plan, const Quad *quad) {
    UnitBinding *unit = find_unit(plan, quad->operands[0]);
    if (!unit)
        return complain(&SOLVM,
                        "line %" PRIu32 " of %s %s unit %" PRIu32
                        ": name its file with --unit %" PRIu32 "=FILE",
                        quad->place.line, plan->program.source_name,
                        quad->opcode == OP_READ ? "reads" : "writes", quad->operands[0],
                        quad->operands[0]);
    unit->is_written |= quad->opcode == OP_WRITE;
    const Status status = quad->opcode == OP_READ && !unit->text.bytes
                              ? read_input(plan, unit->path, &unit->text, NULL)
                              : STATUS_DONE;
    if (status == STATUS_DONE && unit->is_written && unit->text.bytes)
        return complain(&SOLVM, "the model both reads and writes unit %" PRIu32, unit->number);
    return status;
}

Status resolve_units(Plan *plan, const Request *request) {
    Status status = list_given_units(plan, request);
    for (size_t i = 0; i < plan->program.quads.count && status == STATUS_DONE; i++)
        if (plan->program.quads.items[i].opcode == OP_READ ||
            plan->program.quads.items[i].opcode == OP_WRITE)
            status = note_use(plan, &plan->program.quads.items[i]);
    for (size_t i = 0; i < plan->units.count && status == STATUS_DONE; i++)
        if (!plan->units.items[i].is_written && !plan->units.items[i].text.bytes)
            warn(&SOLVM, "the model neither reads nor writes unit %" PRIu32,
                 plan->units.items[i].number);
    return status;
}
