/* The model's own output. All text passes through one buffer, so output and diagnostics keep their
 * order when both go to one terminal. */
#include <inttypes.h>

#include "execution.h"
#include "faults.h"
#include "measuring.h"
#include "printing.h"
#include "scheduling.h"
#include "sol/bytecode/bytecode.h"

enum { FLUSH_BYTES = 1 << 16, ATLAS_INTEGER_WIDTH = 8 };

bool flush_text(Machine *vm) {
    if (vm->pending.length > 0 && !sink_drain(*vm->pending_sink, &vm->pending))
        vm->has_lost_output = true;
    return !vm->has_lost_output;
}

Buffer *begin_text(Machine *vm, const Sink *sink) {
    if (vm->pending_sink != sink)
        flush_text(vm);
    vm->pending_sink = sink;
    return &vm->pending;
}

void end_text(Machine *vm) {
    if (vm->pending.length >= FLUSH_BYTES || vm->options->flushes_each_line)
        flush_text(vm);
    if (vm->has_lost_output)
        end_run(vm, ENDING_ERROR, STATUS_BAD_INPUT);
}

static Buffer *begin_item(Machine *vm) {
    if (vm->line_has_items && vm->program->dialect == DIALECT_SOL)
        buffer_add_char(&vm->line, ' ');
    vm->line_has_items = true;
    return &vm->line;
}

static void end_line(Machine *vm, LineBreak kind) {
    Buffer *out = begin_text(vm, &vm->options->output);
    buffer_add(out, vm->line.bytes, vm->line.length);
    if (vm->line_has_items)
        buffer_add_char(out, '\n');
    if (kind != BREAK_LINE)
        buffer_add_char(out, kind == BREAK_DOUBLE ? '\n' : '\f');
    vm->line.length = 0;
    vm->line_has_items = false;
    end_text(vm);
}

static void print_number(Machine *vm, Type type, Value value) {
    Buffer *line = begin_item(vm);
    if (vm->program->dialect == DIALECT_SOL)
        add_value(vm, type, value, line);
    else if (type == TYPE_INTEGER)
        buffer_printf(line, "%*" PRId64, ATLAS_INTEGER_WIDTH, value.integer);
    else
        buffer_printf(line, "%13.4f", value.real == 0 ? 0 : value.real);
}

static void print_statistics(Machine *vm, const Quad *quad) {
    const bool is_report = quad->opcode == OP_REPORT;
    const Identity *element =
        is_report || quad->operands[1] == ABSENT ? NULL : entity_at(vm, quad, 0);
    if (!vm->options->format_excerpt || !vm->options->output.write)
        return;
    end_line(vm, BREAK_LINE);
    Results results = {.dialect = vm->program->dialect};
    if (is_report)
        collect_results(vm, &results);
    else if (element)
        collect_entity(vm, element, &results);
    else
        for (uint32_t i = 0; i < vm->entities[quad->operands[0]].length; i++)
            collect_entity(vm, entity_element(vm, quad->operands[0], i), &results);
    vm->options->format_excerpt(&results, is_report ? EXCERPT_REPORT : EXCERPT_ENTITY,
                                begin_text(vm, &vm->options->output));
    results_free(&results);
}

Op *print_item(Machine *vm, const Quad *quad) {
    if (!vm->options->output.write)
        return vm->op + 1;
    switch (quad->opcode) {
    case OP_PRINT_TEXT:
        buffer_add_text(begin_item(vm), vm->program->texts.items[quad->operands[0]]);
        break;
    case OP_PRINT_INT: print_number(vm, TYPE_INTEGER, value_of(vm, quad->operands[0])); break;
    case OP_PRINT_REAL: print_number(vm, TYPE_REAL, value_of(vm, quad->operands[0])); break;
    default: end_line(vm, (LineBreak)quad->operands[0]); break;
    }
    return vm->op + 1;
}

Op *print_block(Machine *vm, const Quad *quad) {
    if (quad->opcode == OP_PRINT_STATS || quad->opcode == OP_REPORT)
        print_statistics(vm, quad);
    else if (vm->options->output.write && quad->opcode == OP_DUMP)
        dump_state(vm);
    else if (vm->options->output.write)
        bytecode_print(vm->program, begin_text(vm, &vm->options->output));
    end_text(vm);
    poll_soon(vm);
    return vm->op + 1;
}
