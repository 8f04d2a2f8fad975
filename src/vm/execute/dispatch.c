/* Who moves next, in every case: ties, time-outs, relations, chains, the warm-up and the limits. */
#include "execute.h"
#include "vm/advice/advice.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/measure/further.h"
#include "vm/measure/measure.h"
#include "vm/resources/requests.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"

static uint64_t last_time(const Machine *vm) {
    return vm->options->until == NO_TIME_LIMIT ? INT64_MAX : (uint64_t)vm->options->until;
}

static uint64_t earlier_of(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t next_checkpoint(const Machine *vm) {
    const uint64_t warmup = vm->awaits_warmup ? (uint64_t)vm->options->warmup : NO_HORIZON;
    return earlier_of(earlier_of(next_point_time(vm), next_period_time(vm)), warmup);
}

void clear_statistics(Machine *vm, int64_t time) {
    note_counters(vm);
    reset_statistics(vm, time);
    for (uint32_t i = 0; i < vm->label_count; i++)
        notify(vm, &vm->labels[i].watchers);
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; vm->program->entities.items[entity].kind == ENTITY_TABLE &&
                             i < vm->entities[entity].length;
             i++)
            notify(vm, &entity_element(vm, entity, i)->watchers);
}

/* Ends the timeline points, the periods and the warm-up that the clock has reached. */
static void catch_up(Machine *vm) {
    for (uint64_t time; (time = next_checkpoint(vm)) <= (uint64_t)vm->now;) {
        if (time == next_point_time(vm)) {
            add_point(vm);
        } else if (time == next_period_time(vm)) {
            end_period(vm, (int64_t)time);
        } else {
            vm->awaits_warmup = false;
            clear_statistics(vm, (int64_t)time);
        }
    }
}

/* Also sets the fence: an event at the next such time that is never live. The interpreter leaves
 * any such event to `dispatch`, and so needs no test of its own for the warm-up, periods or
 * --until. */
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
    if (time < vm->now) {
        buffer_add_text(new_message(vm), "the clock cannot go back to ");
        add_clock(vm, time, &vm->message);
        fault_with_message(vm, NULL);
    }
    if ((uint64_t)time > last_time(vm))
        end_at_until(vm, ENDING_UNTIL);
    if (time > vm->now)
        vm->steps_at_advance = vm->steps;
    vm->now = vm->last_move = time;
    ready_all_due(vm);
    if ((uint64_t)time >= vm->fence)
        pass_checkpoints(vm);
}

/* Takes the first of those that are due next; NULL if nothing is left in the future. */
static ALWAYS_INLINE Transaction *advance_clock(Machine *vm) {
    Event event;
    do {
        if (!future_take(&vm->future, INT64_MAX, &event))
            return NULL;
    } while (!is_live(event));
    if (UNLIKELY(event.time >= vm->fence)) {
        if (event.time > last_time(vm)) {
            set_current(vm, NULL); /* the last to move is waiting now, like any other */
            end_at_until(vm, ENDING_UNTIL);
        }
        vm->fast_until = 0;
    }
    assert(event.time >= (uint64_t)vm->now);
    vm->last_move = vm->steps > vm->steps_at_advance ? vm->now : vm->last_move;
    vm->now = (int64_t)event.time;
    vm->steps_at_advance = vm->steps;
    if (vm->future.earliest->time > event.time && event.time < vm->fence) {
        *due_of(event.transaction) = DUE_READY;
        return event.transaction;
    }
    make_ready(vm, event.transaction);
    ready_all_due(vm);
    /* A relation that reads a count must not see what the warm-up has cleared by now. */
    if (vm->awaits_warmup && vm->now >= vm->options->warmup && vm->program->statistics.count > 0) {
        pass_checkpoints(vm);
        vm->last_move = vm->now;
    }
    return queue_pop(&vm->ready, BY_PRIORITY);
}

static ALWAYS_INLINE void begin_move(Machine *vm, Transaction *mover) {
    set_current(vm, mover);
    vm->ip = mover->pc;
    if (vm->has_chains || vm->urgent)
        unchain_for_move(vm, mover);
    if (UNLIKELY((uint64_t)vm->now >= vm->fence))
        pass_checkpoints(vm);
    if (UNLIKELY(++vm->steps > vm->next_check))
        check_progress(vm);
    vm->moves_need_care =
        vm->is_tracing || vm->has_chains || (vm->options->wakes_all && vm->parts == PARTS_LINKS);
    vm->fast_until =
        vm->moves_need_care || vm->urgent || vm->ready.heap_count > 0 ? 0 : vm->next_check;
    tell_event(vm, EVENT_MOVE, mover, NULL, 0);
}

/* Under --wake all a relation is examined before any move, even one that is chained. */
static ALWAYS_INLINE Transaction *take_first(Machine *vm) {
    if (vm->urgent && !(vm->ready.head && vm->ready.head->priority == UINT32_MAX))
        return vm->urgent;
    return vm->ready.head ? queue_pop(&vm->ready, BY_PRIORITY) : advance_clock(vm);
}

static Instruction *time_out(Machine *vm, const Timer *timer) {
    Transaction *waiter = timer->owner;
    Instruction *within = timer->within;
    const int64_t state = waiter->due;
    drop_timer(vm, waiter);
    waiter->due = DUE_READY;
    if (state == DUE_AT_RELATION) {
        leave_condition(vm, waiter);
        vm->is_last_look = true;
        return within + 1;
    }
    vm->ip = within;
    time_out_of_line(vm, waiter, state);
    return jump_to(vm, quad_of(vm, within)->operands[1]);
}

/* It is nobody's move. If nothing is granted it leaves no mark, so the clock may yet go back to the
 * last move. */
static void grant_at_opening(Machine *vm) {
    set_current(vm, NULL);
    vm->ip = NULL;
    open_calendars(vm);
    if (!has_grantable_request(vm))
        return;
    if ((uint64_t)vm->now >= vm->fence)
        pass_checkpoints(vm);
    vm->last_move = vm->now;
    vm->lull.steps = -1;
    settle(vm);
}

Instruction *dispatch(Machine *vm, Transaction *proxy) {
    Transaction *first = proxy ? proxy : take_first(vm);
    if (UNLIKELY(!first)) {
        set_current(vm, NULL);
        vm->now = vm->steps > vm->steps_at_advance ? vm->now : vm->last_move;
        if (vm->options->until != NO_TIME_LIMIT)
            end_at_until(vm, ENDING_NOTHING_TO_DO);
        end_run(vm, ENDING_NOTHING_TO_DO, STATUS_DONE);
    }
    if (first->due != DUE_BY_PROXY) {
        begin_move(vm, first);
        return first->pc;
    }
    *due_of(first) = DUE_NEVER;
    if (as_proxy(first)->kind == PROXY_CONDITION)
        return begin_examination(vm, (Condition *)first);
    if (first == &vm->opening.header) {
        grant_at_opening(vm);
        return NULL;
    }
    begin_move(vm, ((Timer *)first)->owner);
    return time_out(vm, (Timer *)first);
}

Instruction *pass_relation(Machine *vm, const Instruction *until) {
    Instruction *end = target_of(vm, until, 0);
    vm->is_last_look = false;
    if (!vm->examined) {
        until->state.backlog->passes++;
        return end;
    }
    Transaction *mover = end_examination(vm, true);
    if (!mover) {
        vm->idle_examinations++;
        return NULL;
    }
    begin_move(vm, mover);
    return end;
}

/* Triggers cost more than cells, so a statement gets them only once it has shown that its many
 * waiters are mostly woken in vain. The results are the same either way. */
static ALWAYS_INLINE bool needs_triggers(const Machine *vm, const Backlog *backlog) {
    enum { FEWEST_WAITERS = 8, WASTE_FOR_EACH_PASS = 4 };
    return UNLIKELY(backlog->length >= FEWEST_WAITERS) && !vm->options->uses_general_code_only &&
           (backlog->has_triggers ||
            backlog->wasted > WASTE_FOR_EACH_PASS * (backlog->passes + FEWEST_WAITERS));
}

Instruction *fail_relation(Machine *vm, Instruction *until) {
    Backlog *backlog = until->state.backlog;
    if (needs_triggers(vm, backlog) && !vm->is_last_look) {
        find_triggers(vm, until);
        backlog->has_triggers = vm->trigger_count > 0;
        backlog->wasted = backlog->has_triggers ? backlog->wasted : 0;
    }
    if (vm->examined) {
        backlog->wasted++;
        end_examination(vm, false);
        /* Relations that stay false make no moves, but must still let the run be interrupted. */
        if (++vm->idle_examinations % STEPS_BETWEEN_POLLS == 0)
            poll_host(vm);
        return NULL;
    }
    if (!vm->is_last_look) {
        block_on_relation(vm, until);
        return NULL;
    }
    vm->is_last_look = false;
    vm->ip = until - 1;
    tell_event(vm, EVENT_TIMEOUT, current(vm), NULL, 0);
    return jump_to(vm, quad_of(vm, vm->ip)->operands[1]);
}
