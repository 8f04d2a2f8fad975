/* Who moves next, in every case: ties, time-outs, relations, chains, the warm-up and the limits. */
#include <inttypes.h>

#include "faults.h"
#include "measuring.h"
#include "printing.h"
#include "scheduling.h"
#include "waiting.h"

enum { STEPS_BETWEEN_POLLS = 1 << 16, FEWEST_PURGED = 1024 };

void make_ready(Machine *vm, Transaction *entry) {
    *due_of(entry) = DUE_READY;
    if (queue_append(&vm->ready, entry, BY_PRIORITY))
        return;
    queue_insert(&vm->ready, entry, BY_PRIORITY, &vm->budget);
    if (vm->ready.heap_count > 0)
        vm->fast_until = 0;
}

void schedule(Machine *vm, Transaction *entry, uint64_t time) {
    if (time <= (uint64_t)vm->now) {
        make_ready(vm, entry);
        return;
    }
    /* Interrupts can push a wait past the last time the clock can hold. */
    *due_of(entry) = time > INT64_MAX ? INT64_MAX : (int64_t)time;
    future_add(&vm->future, (Event){(uint64_t)*due_of(entry), entry});
}

/* An event is cancelled by changing its transaction's `due`, and dropped when it is met. */
bool is_live(Event event) {
    return (uint64_t)*due_of(event.transaction) == event.time;
}

typedef struct {
    Event *events;
    uint64_t count;
} Gathering;

static bool gather_live(void *context, Event event) {
    Gathering *gathering = context;
    if (is_live(event) && gathering->events)
        gathering->events[gathering->count] = event;
    gathering->count += is_live(event);
    return false;
}

/* Cancelled events that lie far ahead would otherwise pile up. */
static void purge_future(Machine *vm) {
    Gathering gathering = {0};
    future_visit(&vm->future, 0, gather_live, &gathering);
    vm->kept_events = budget_resize(&vm->budget, vm->kept_events, gathering.count, sizeof(Event));
    gathering = (Gathering){vm->kept_events, 0};
    future_visit(&vm->future, 0, gather_live, &gathering);
    future_clear(&vm->future);
    /* One that was given the same time twice has two live events; `next` is free to mark it. */
    for (uint64_t i = 0; i < gathering.count; i++)
        gathering.events[i].transaction->next = NULL;
    vm->cancellations = vm->most_cancellations = 0;
    for (const Event *event = gathering.events; event < gathering.events + gathering.count; event++)
        if (!event->transaction->next) {
            event->transaction->next = event->transaction;
            future_add(&vm->future, *event);
            vm->most_cancellations++;
        }
    if (vm->fence > (uint64_t)vm->now && vm->fence <= INT64_MAX)
        future_add(&vm->future, (Event){vm->fence, &vm->future.nobody});
}

int64_t unschedule(Machine *vm, Transaction *entry) {
    const int64_t due = *due_of(entry);
    *due_of(entry) = DUE_NEVER;
    if (due == DUE_READY)
        queue_remove(&vm->ready, entry, BY_PRIORITY);
    if (due < 0)
        return 0;
    if (++vm->cancellations > vm->most_cancellations + FEWEST_PURGED)
        purge_future(vm);
    return due - vm->now;
}

int64_t time_after(Machine *vm, int64_t duration) {
    if (duration > INT64_MAX - vm->now)
        fault(vm, NULL, "the clock would overflow after %" PRId64 " more time units", duration);
    return duration > 0 ? vm->now + duration : vm->now;
}

Op *wait_for(Machine *vm, int64_t duration) {
    Transaction *waiter = current(vm);
    const int64_t time = time_after(vm, duration);
    waiter->pc = vm->op + 1;
    waiter->stamp = take_stamp(vm);
    schedule(vm, waiter, (uint64_t)time);
    return NULL;
}

static uint64_t last_time(const Machine *vm) {
    return vm->options->until == NO_TIME_LIMIT ? INT64_MAX : (uint64_t)vm->options->until;
}

static uint64_t next_checkpoint(const Machine *vm) {
    const uint64_t point = next_point_time(vm);
    const uint64_t warmup = vm->awaits_warmup ? (uint64_t)vm->options->warmup : NO_HORIZON;
    return point < warmup ? point : warmup;
}

/* Does what was to happen up to now besides moves. */
static void catch_up(Machine *vm) {
    for (uint64_t time; (time = next_checkpoint(vm)) <= (uint64_t)vm->now;) {
        if (time == next_point_time(vm)) {
            add_point(vm);
        } else {
            vm->awaits_warmup = false;
            reset_statistics(vm, (int64_t)time);
        }
    }
}

/* Also puts an event that is never live at the next such time, which makes the fast path come here
 * without its having to look. */
static void pass_checkpoints(Machine *vm) {
    catch_up(vm);
    vm->fence = next_checkpoint(vm) <= last_time(vm) ? next_checkpoint(vm) : last_time(vm) + 1;
    if (vm->fence <= INT64_MAX)
        future_add(&vm->future, (Event){vm->fence, &vm->future.nobody});
}

static NO_RETURN void end_at_until(Machine *vm, Ending ending) {
    vm->now = vm->options->until;
    catch_up(vm);
    end_run(vm, ending, STATUS_DONE);
}

static void ready_all_due(Machine *vm) {
    for (Event event; future_take(&vm->future, (uint64_t)vm->now, &event);)
        if (is_live(event))
            make_ready(vm, event.transaction);
}

void set_clock(Machine *vm, int64_t time) {
    if (time < vm->now)
        fault(vm, NULL, "the clock cannot go back to %" PRId64, time);
    if ((uint64_t)time > last_time(vm))
        end_at_until(vm, ENDING_UNTIL);
    if (time > vm->now)
        vm->steps_at_advance = vm->steps;
    vm->now = time;
    ready_all_due(vm);
    if ((uint64_t)time >= vm->fence)
        pass_checkpoints(vm);
}

/* Returns false if nothing is left in the future. */
static bool advance_clock(Machine *vm) {
    Event event;
    do {
        if (!future_take(&vm->future, INT64_MAX, &event))
            return false;
    } while (!is_live(event));
    if (event.time > last_time(vm))
        end_at_until(vm, ENDING_UNTIL);
    vm->now = (int64_t)event.time;
    vm->steps_at_advance = vm->steps;
    make_ready(vm, event.transaction);
    ready_all_due(vm);
    return true;
}

static void poll_host(Machine *vm) {
    vm->next_poll = vm->steps + STEPS_BETWEEN_POLLS;
    if (vm->options->poll &&
        !vm->options->poll(vm->options->watcher, vm->now, vm->steps - vm->other_steps))
        end_run(vm, ENDING_INTERRUPTED, STATUS_INTERRUPTED);
}

void check_progress(Machine *vm) {
    const uint64_t stalled = (uint64_t)(vm->steps - vm->steps_at_advance);
    if (stalled > vm->options->max_stall)
        give_up(vm, STATUS_LIMIT, current_place(vm),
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

void poll_soon(Machine *vm) {
    vm->next_poll = vm->next_check = vm->fast_until = 0;
}

void count_step(Machine *vm) {
    vm->other_steps++;
    if (++vm->steps > vm->next_check)
        check_progress(vm);
}

static void begin_move(Machine *vm, Transaction *mover) {
    set_current(vm, mover);
    vm->op = mover->pc;
    if (vm->parts == PARTS_LINKS)
        unchain_for_move(vm, mover);
    if ((uint64_t)vm->now >= vm->fence)
        pass_checkpoints(vm);
    if (++vm->steps > vm->next_check)
        check_progress(vm);
    /* The fast path knows nothing of these. */
    const bool needs_care = vm->is_tracing || vm->parts == PARTS_LINKS || vm->ready.heap_count > 0;
    vm->fast_until = needs_care ? 0 : vm->next_check;
    if (vm->is_tracing)
        trace(vm, "moves");
}

/* Under --wake all a relation is examined before any move, even one that is chained. */
static Transaction *take_first(Machine *vm) {
    if (vm->urgent && !(vm->ready.head && vm->ready.head->priority == UINT32_MAX))
        return vm->urgent;
    return vm->ready.head || advance_clock(vm) ? queue_pop(&vm->ready, BY_PRIORITY) : NULL;
}

Op *choose(Machine *vm, Transaction *proxy) {
    const int64_t last_move = vm->now;
    for (Transaction *first = proxy ? proxy : take_first(vm); first; first = take_first(vm)) {
        if (first->due != DUE_BY_PROXY) {
            begin_move(vm, first);
            return first->pc;
        }
        *due_of(first) = DUE_NEVER;
        if (((Proxy *)first)->kind == PROXY_TIMER) {
            begin_move(vm, timer_owner((Timer *)first));
            return time_out(vm, (Timer *)first);
        }
        Transaction *waiter = examine(vm, (Condition *)first);
        if (waiter) {
            begin_move(vm, waiter);
            return waiter->pc;
        }
        /* Relations that stay false make no moves, but must still let the run be interrupted. */
        if (++vm->idle_examinations % STEPS_BETWEEN_POLLS == 0)
            poll_host(vm);
    }
    set_current(vm, NULL);
    vm->now = last_move;
    if (vm->options->until != NO_TIME_LIMIT)
        end_at_until(vm, ENDING_NOTHING_TO_DO);
    end_run(vm, ENDING_NOTHING_TO_DO, STATUS_DONE);
}
