#include "load.h"

void load_program(Machine *vm) {
    const Program *program = vm->program;
    const Fixed *fixed = run_setup(vm);
    lay_out_routines_and_variables(vm, fixed);
    vm->declared_at = (Place){0, 0};
    vm->entities = budget_allocate(&vm->budget, program->entities.count, sizeof *vm->entities);
    vm->instructions = budget_allocate(&vm->budget, program->quads.count, sizeof *vm->instructions);
    for (uint32_t i = 0; i < program->quads.count; i++)
        vm->instructions[i].quad = i;
    find_times(vm); /* before the tables, whose rows depend on it */
    lay_out_entities(vm, fixed);
    lay_out_services(vm);
    vm->declared_at = (Place){0, 0};
    link_instructions(vm);
    if (!vm->options->uses_general_code_only)
        select_instructions(vm);
}
