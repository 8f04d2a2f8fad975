/* Run-time errors, and how a run ends. */
#ifndef SOL_VM_FAULTS_H
#define SOL_VM_FAULTS_H

#include <inttypes.h>

#include "vm/state/machine.h"

#define SUBSCRIPT_OUT_OF_RANGE "subscript %" PRId64 " of %s is outside its range of 1 to %" PRIu32

NO_RETURN void end_run(Machine *vm, Ending ending, Status status);
/* A run-time error at the instruction being performed: it ends the run or skips the statement. */
NO_RETURN void fault(Machine *vm, const char *atlas_name, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* The same for the text in `message`. */
NO_RETURN void fault_with_message(Machine *vm, const char *atlas_name);
/* Ends the run, whatever --on-error says, with an error at this place. */
NO_RETURN void abort_run(Machine *vm, Status status, Place place, const char *format, ...)
    PRINTF_LIKE(4, 5);
Place current_place(const Machine *vm);
/* Empties `message` for a new one. */
Buffer *new_message(Machine *vm);
void render_message(Machine *vm, Severity severity, Place place, const char *atlas_name,
                    Buffer *out);
/* For RunMessage.cause. `detail` tells apart the mistakes at one place. */
uint64_t cause_at(Place place, uint64_t detail);
/* Gives the rendered `text` to the host's collector, or else to the diagnostics, and frees it. */
void deliver_message(Machine *vm, RunMessage message, Buffer *text);
/* Renders and delivers `message`. Those at one place that differ only in numbers have one cause. */
void send_message(Machine *vm, Severity severity, Place place, const char *atlas_name);
/* Ends `message` with the clock and the current transaction. */
void add_circumstances(Machine *vm);
void report_repeats(Machine *vm);

#endif
