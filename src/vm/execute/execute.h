/* Running the instructions. */
#ifndef SOL_EXECUTE_EXECUTE_H
#define SOL_EXECUTE_EXECUTE_H

#include "vm/state/machine.h"

/* interpreter.c: goes on at `ip`, or if that is NULL with the next move. It ends through `exit`. */
void interpret(Machine *vm, Instruction *ip);

/* dispatch.c */
/* Makes the next transaction to move, or to have its relation examined, the current one. `proxy`
 * has been taken from the ready queue already, or is NULL. Gives NULL after a calendar's opening.
 */
Instruction *dispatch(Machine *vm, Transaction *proxy);
/* What follows when a relation turns out true, and when it turns out false. */
Instruction *pass_relation(Machine *vm, const Instruction *until);
Instruction *fail_relation(Machine *vm, Instruction *until);
void set_clock(Machine *vm, int64_t time);
/* Also tells the relations that read a count. */
void clear_statistics(Machine *vm, int64_t time);

/* quads.c */
Instruction *execute_quad(Machine *vm, Instruction *ip);
/* Like `interpret`, with the general code alone. */
void execute_quads(Machine *vm, Instruction *ip);
/* Counts the arrival at any label there, and gives the instruction to go on at. */
Instruction *arrive_at(Machine *vm, const Transaction *transaction, uint32_t quad);
/* For a WAIT that has added the duration to its sum. */
Instruction *wait_and_count(Machine *vm, int64_t duration);
Instruction *jump_to(Machine *vm, uint32_t quad);
/* The subscript's place from 0; a fault if it is out of range. */
uint32_t checked_subscript(Machine *vm, const char *name, int64_t subscript, uint32_t length);
/* The element that the entity and subscript at this position of the quad name. */
Identity *entity_at(Machine *vm, const Quad *quad, int position);

/* variables.c */
void assign_and_notify(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                       Value value);

static inline void assign_element(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                                  Value value) {
    if (vm->variables[variable].notifies)
        assign_and_notify(vm, variable, elements, element, value);
    else
        elements[element] = value;
}

static inline void assign(Machine *vm, uint32_t variable, Value value) {
    assign_element(vm, variable, at_slot(vm, vm->variables[variable].slot), 0, value);
}

/* Assigns the quad's first operand, and goes on. */
static inline Instruction *store_result(Machine *vm, const Quad *quad, Value value) {
    assign(vm, quad->operands[0], value);
    return vm->ip + 1;
}

/* draws.c */
Value draw_value(Machine *vm, Instruction *ip);
Value draw_choice(Machine *vm, const Quad *quad);
int64_t draw_discrete(Machine *vm, const Quad *quad);
double draw_interarrival(Machine *vm, const Quad *quad);
/* Makes the next few values of a sampler whose arguments are fixed, or standard variates. */
void draw_ahead(Machine *vm, Instruction *ip);
/* Once the run is over: takes the values that it never used out of the totals of rounding. */
void take_back_unused_draws(Machine *vm);

/* lifecycle.c */
/* Makes a new one of the current one's process ready at that quad. */
void start_transaction(Machine *vm, Transaction *transaction, uint32_t quad);
void spawn(Machine *vm, uint32_t quad);
void cancel_current(Machine *vm);

/* steering.c */
/* Of the current transaction, which yields. */
Instruction *set_priority(Machine *vm, int64_t priority);
/* Of any, and the current one goes on. */
void promote(Machine *vm, Transaction *subject, int64_t wanted);
Instruction *divert(Machine *vm, const Quad *quad);

/* figures.c */
/* The list of those who wait for the count that a STATISTIC reads to change. */
Watch **statistic_watchers(Machine *vm, const Quad *quad);
Value read_statistic(Machine *vm, const Quad *quad);
/* Once the run is over and all else has been collected. */
void collect_declared_figures(Machine *vm, Results *results);

/* relation.c */
/* Notes all that this quad of a relation reads, but for an array's element. */
void note_reads(Machine *vm, const Instruction *ip);
/* The part of that which depends on a subscript or a reference. */
void note_further_reads(Machine *vm, const Instruction *ip);
void set_alarm(Machine *vm, const Instruction *ip);

static ALWAYS_INLINE void begin_relation(Machine *vm) {
    vm->next_cell = vm->read_cells;
    vm->alarm = NO_HORIZON;
}

/* triggers.c: for a relation that is false. It leaves the triggers, and the cells that remain. */
void find_triggers(Machine *vm, Instruction *until);

/* references.c */
/* NULL for one that is cancelled, and a fault for `none`, which names the `use`. */
Transaction *transaction_operand(Machine *vm, const Quad *quad, int position, const char *use);
/* A fault for both. */
Transaction *living_operand(Machine *vm, const Quad *quad, int position, const char *use);
Instruction *access_field(Machine *vm, const Quad *quad);
Transaction *create_passive(Machine *vm, const Instruction *ip);
int64_t event_time(Machine *vm, Transaction *subject);
void put_into(Machine *vm, const Quad *quad);
void put_beside(Machine *vm, const Quad *quad);
Transaction *neighbour_in_set(Machine *vm, const Quad *quad);

/* output.c */
/* After an error: drops the items of the output statement that it has cut short, if any. */
void abandon_output(Machine *vm);
void print_text(Machine *vm, const char *text);
void print_number(Machine *vm, Type type, Value value);
void print_member(Machine *vm, const Category *category, int64_t value);
void print_break(Machine *vm, LineBreak kind);
void print_statistics(Machine *vm, const Quad *quad);
void print_dump(Machine *vm);
void print_code(Machine *vm);

#endif
