#include <inttypes.h>

#include "faults.h"
#include "sol/bytecode/bytecode.h"
#include "text.h"

enum { FLUSH_BYTES = 1 << 16 };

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
