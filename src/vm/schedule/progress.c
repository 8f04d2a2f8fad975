/* Counts steps, to catch a clock that stands still and to let the host interrupt. */
#include <inttypes.h>

#include "schedule.h"
#include "vm/explain/faults.h"

void poll_host(Machine *vm) {
    vm->next_poll = vm->steps + STEPS_BETWEEN_POLLS;
    if (vm->options->poll && !vm->is_concluding &&
        !vm->options->poll(vm->options->watcher, vm->now, vm->steps - vm->other_steps))
        end_run(vm, ENDING_INTERRUPTED, STATUS_INTERRUPTED);
}

void check_progress(Machine *vm) {
    const uint64_t stalled = (uint64_t)(vm->steps - vm->steps_at_advance);
    if (stalled > vm->options->max_stall)
        abort_run(vm, STATUS_LIMIT, current_place(vm),
                  "the clock has stood still for more than the %" PRIu64
                  " moves and jumps of --max-stall: "
                  "does this loop ever wait?",
                  vm->options->max_stall);
    if (vm->steps >= vm->next_poll)
        poll_host(vm);
    const uint64_t left = vm->options->max_stall - stalled;
    vm->next_check =
        left < (uint64_t)(vm->next_poll - vm->steps) ? vm->steps + (int64_t)left : vm->next_poll;
    if (vm->fast_until > vm->next_check)
        vm->fast_until = vm->next_check;
}

void count_step(Machine *vm) {
    vm->other_steps++;
    if (++vm->steps > vm->next_check)
        check_progress(vm);
}
