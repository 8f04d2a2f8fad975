#include "load.h"

static void parse_keys(Machine *vm) {
    const Program *program = vm->program;
    vm->keys = budget_allocate(&vm->budget, program->statistics.count, sizeof *vm->keys);
    for (size_t i = 0; i < program->statistics.count; i++)
        figure_key_parse(program->statistics.items[i].subject, program->statistics.items[i].key,
                         &vm->keys[i]);
}

void load_program(Machine *vm) {
    const Program *program = vm->program;
    const Fixed *fixed = run_setup(vm);
    lay_out_routines_and_variables(vm, fixed);
    vm->declared_at = (Place){0, 0};
    vm->entities = budget_allocate(&vm->budget, program->entities.count, sizeof *vm->entities);
    vm->instructions = budget_allocate(&vm->budget, program->quads.count, sizeof *vm->instructions);
    for (uint32_t i = 0; i < program->quads.count; i++) {
        vm->instructions[i].quad = i;
        vm->instructions[i].opcode = (uint8_t)program->quads.items[i].opcode;
    }
    parse_keys(vm);
    find_times(vm); /* before the tables, whose rows depend on it */
    lay_out_entities(vm, fixed);
    lay_out_services(vm);
    vm->declared_at = (Place){0, 0};
    link_instructions(vm);
    if (!vm->options->uses_general_code_only)
        select_instructions(vm);
}
