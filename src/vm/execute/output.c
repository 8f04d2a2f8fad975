/* The model's own output. */
#include <inttypes.h>
#include <string.h>

#include "execute.h"
#include "sol/bytecode/bytecode.h"
#include "sol/support/text.h"
#include "vm/explain/names.h"
#include "vm/explain/postmortem.h"
#include "vm/explain/text.h"
#include "vm/measure/further.h"
#include "vm/measure/measure.h"

enum { ATLAS_INTEGER_WIDTH = 8 };

static uint32_t call_depth(const Machine *vm) {
    const Calls *calls = vm->parts == PARTS_HEADER ? NULL : claims_of(current(vm))->calls;
    return calls ? calls->depth : 0;
}

/* Whether the last items of the line are those of the statement being run. */
static bool line_ends_with_own_items(const Machine *vm) {
    return vm->line_marks.count > 0 &&
           vm->line_marks.items[vm->line_marks.count - 1].call_depth == call_depth(vm);
}

static Buffer *begin_item(Machine *vm) {
    const bool is_first = vm->line_marks.count == 0;
    if (!line_ends_with_own_items(vm))
        ARRAY_PUSH(vm->line_marks, ((OutputMark){call_depth(vm), vm->line.length}));
    if (!is_first && vm->program->dialect == DIALECT_SOL)
        buffer_add_char(&vm->line, ' ');
    return &vm->line;
}

void abandon_output(Machine *vm) {
    if (line_ends_with_own_items(vm))
        vm->line.length = vm->line_marks.items[--vm->line_marks.count].length;
}

static void end_line(Machine *vm, LineBreak kind) {
    Buffer *out = begin_text(vm, &vm->options->output);
    buffer_add(out, vm->line.bytes, vm->line.length);
    if (vm->line_marks.count > 0)
        buffer_add_char(out, '\n');
    if (kind != BREAK_LINE)
        buffer_add_char(out, kind == BREAK_DOUBLE ? '\n' : '\f');
    vm->line.length = 0;
    vm->line_marks.count = 0;
    end_text(vm);
}

void print_number(Machine *vm, Type type, Value value) {
    if (!vm->options->output.write)
        return;
    Buffer *line = begin_item(vm);
    if (vm->program->dialect == DIALECT_SOL)
        add_value(vm, type, value, line);
    else if (type == TYPE_INTEGER)
        buffer_printf(line, "%*" PRId64, ATLAS_INTEGER_WIDTH, value.integer);
    else
        buffer_printf(line, "%13.4f", value.real == 0 ? 0 : value.real);
}

void print_member(Machine *vm, const Category *category, int64_t value) {
    const char *member = category_member(category, value);
    if (!member || !vm->options->output.write) {
        print_number(vm, TYPE_INTEGER, (Value){.integer = value});
        return;
    }
    Buffer *line = begin_item(vm);
    const size_t width = text_width(member, strlen(member));
    if (vm->program->dialect == DIALECT_ATLAS)
        buffer_add_repeated(line, ' ',
                            width < ATLAS_INTEGER_WIDTH ? ATLAS_INTEGER_WIDTH - width : 1);
    buffer_add_text(line, member);
}

void print_text(Machine *vm, const char *text) {
    if (vm->options->output.write)
        buffer_add_text(begin_item(vm), text);
}

void print_break(Machine *vm, LineBreak kind) {
    if (vm->options->output.write)
        end_line(vm, kind);
}

static void end_block(Machine *vm) {
    end_text(vm);
    poll_soon(vm);
}

void print_statistics(Machine *vm, const Quad *quad) {
    const bool is_report = quad->opcode == OP_REPORT;
    Identity *element = is_report || quad->operands[1] == ABSENT ? NULL : entity_at(vm, quad, 0);
    if (!vm->options->format_excerpt || !vm->options->output.write)
        return;
    end_line(vm, BREAK_LINE);
    Results results = {.dialect = vm->program->dialect, .time_unit = vm->program->time_unit};
    if (is_report)
        collect_results(vm, &results);
    else if (element)
        collect_entity(vm, element, &results);
    else
        for (uint32_t i = 0; i < vm->entities[quad->operands[0]].count; i++)
            collect_entity(vm, entity_element(vm, quad->operands[0], i), &results);
    if (is_report)
        collect_further_figures(vm, false, &results);
    vm->options->format_excerpt(&results, is_report ? EXCERPT_REPORT : EXCERPT_ENTITY,
                                begin_text(vm, &vm->options->output));
    results_free(&results);
    end_block(vm);
}

void print_dump(Machine *vm) {
    if (vm->options->output.write)
        add_dump(vm, begin_text(vm, &vm->options->output));
    end_block(vm);
}

void print_code(Machine *vm) {
    if (vm->options->output.write)
        bytecode_print(vm->program, begin_text(vm, &vm->options->output));
    end_block(vm);
}
