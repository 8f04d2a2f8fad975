#include "variables.h"
#include "execute.h"

void assign_and_notify(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                       Value value) {
    const Value old = elements[element];
    elements[element] = value;
    notify_change(vm, &vm->variables[variable], elements, element, old);
}
