/* Simula's activate, reactivate and passivate. Transactions placed before or after one another form
 * a chain that moves as a whole, in the place of the member beside which the others were put: its
 * anchor. The chain's head stands for it in the lists of events, with the priority and stamp of
 * that place. When the head moves, the rest become the urgent chain, which goes before everything.
 */
#include "conditions.h"
#include "schedule.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/state/census.h"

static void return_borrowed_place(Transaction *transaction) {
    Links *links = links_of(transaction);
    if (!holds_borrowed_place(transaction))
        return;
    transaction->priority = links->own_priority;
    transaction->stamp = links->own_stamp;
    links->own_stamp = 0;
}

/* The heir gets the odd stamp just behind the head's, since the head may come back with its own. */
static void take_over_place(Machine *vm, Transaction *heir, const Transaction *head, int64_t time) {
    assert(!holds_borrowed_place(heir) && heir->stamp != 0);
    links_of(heir)->own_priority = heir->priority;
    links_of(heir)->own_stamp = heir->stamp;
    heir->priority = head->priority;
    heir->stamp = head->stamp | 1;
    schedule(vm, heir, (uint64_t)time);
}

static void unlink_from_chain(Machine *vm, Transaction *transaction) {
    Links *links = links_of(transaction);
    if (links->before)
        links_of(links->before)->after = links->after;
    else if (vm->urgent == transaction)
        vm->urgent = links->after;
    if (links->after)
        links_of(links->after)->before = links->before;
    links->before = links->after = NULL;
    links->is_placed = links->was_promoted = false;
}

Transaction *head_of_chain(Transaction *member) {
    while (links_of(member)->before)
        member = links_of(member)->before;
    return member;
}

/* An anchor that has left is succeeded by the first of the rest, whose promotion now counts. */
static void pass_on_anchor(Machine *vm, Transaction *member) {
    Transaction *heir = head_of_chain(member);
    links_of(heir)->is_placed = false;
    if (links_of(heir)->was_promoted && heir->due != DUE_CHAINED)
        reprioritise(vm, heir, own_priority(heir));
}

int64_t withdraw(Machine *vm, Transaction *transaction) {
    if (vm->parts != PARTS_LINKS)
        return unschedule(vm, transaction);
    const int64_t time = due_time(vm, transaction);
    const Links *links = links_of(transaction);
    Transaction *neighbour = links->before ? links->before : links->after;
    const bool is_anchor = vm->has_chains && neighbour && !links->is_placed;
    if (transaction->due != DUE_CHAINED) {
        unschedule(vm, transaction);
        if (links_of(transaction)->after)
            take_over_place(vm, links_of(transaction)->after, transaction, time);
        return_borrowed_place(transaction);
    }
    unlink_from_chain(vm, transaction);
    transaction->due = DUE_NEVER;
    if (is_anchor)
        pass_on_anchor(vm, neighbour);
    return time - vm->now;
}

void unchain_for_move(Machine *vm, Transaction *transaction) {
    if (links_of(transaction)->after)
        vm->urgent = transaction;
    unlink_from_chain(vm, transaction);
    return_borrowed_place(transaction);
    /* The move may change anything about the mover, and relations are examined only after it. */
    notify(vm, &links_of(transaction)->watchers);
}

/* Puts it between two neighbours. With none before, it leads the urgent chain. */
static void chain_between(Machine *vm, Transaction *before, Transaction *transaction,
                          Transaction *after, int64_t time) {
    Links *links = links_of(transaction);
    transaction->due = DUE_CHAINED;
    links->chain_time = time;
    links->before = before;
    links->after = after;
    *(before ? &links_of(before)->after : &vm->urgent) = transaction;
    if (after)
        links_of(after)->before = transaction;
    vm->fast_until = 0;
}

static void make_urgent(Machine *vm, Transaction *transaction) {
    chain_between(vm, NULL, transaction, vm->urgent, vm->now);
}

static Instruction *activate_directly(Machine *vm, Transaction *subject) {
    Transaction *activator = current(vm);
    activator->pc = vm->ip + 1;
    activator->stamp = take_stamp(vm);
    make_urgent(vm, activator);
    make_urgent(vm, subject);
    return NULL;
}

static void place_next_to(Machine *vm, Transaction *subject, Transaction *other, bool is_before) {
    const int64_t time = due_time(vm, other);
    if (other == current(vm)) {
        make_urgent(vm, subject);
        return;
    }
    vm->has_chains = vm->moves_need_care = links_of(subject)->is_placed = true;
    if (!is_before) {
        chain_between(vm, other, subject, links_of(other)->after, time);
    } else if (other->due == DUE_CHAINED) {
        chain_between(vm, links_of(other)->before, subject, other, time);
    } else {
        unschedule(vm, other);
        take_over_place(vm, subject, other, time);
        return_borrowed_place(other);
        chain_between(vm, subject, other, links_of(other)->after, time);
    }
}

static void refuse_unless_movable(Machine *vm, Transaction *subject, const char *verb) {
    if (is_due(vm, subject) || subject->due == DUE_PASSIVE || has_stopped_wait(subject))
        return;
    add_transaction_name(vm, subject, new_message(vm));
    buffer_printf(&vm->message, " cannot be %s while it is %s", verb,
                  subject->due == DUE_PAUSED ? "interrupted" : "queued");
    fault_with_message(vm, NULL);
}

/* Leaves it in no list, ready to be given a new place. */
static void lift(Machine *vm, Transaction *subject, EventKind kind) {
    tell_event(vm, kind, subject, NULL, 0);
    if (subject == current(vm))
        subject->pc = vm->ip + 1;
    else if (is_due(vm, subject))
        withdraw(vm, subject);
    notify(vm, &links_of(subject)->watchers);
}

Instruction *passivate(Machine *vm, const Quad *quad) {
    Transaction *subject = referent(vm, value_of(vm, quad->operands[0]));
    if (!subject)
        return vm->ip + 1;
    refuse_unless_movable(vm, subject, "passivated");
    lift(vm, subject, EVENT_PASSIVATE);
    subject->due = DUE_PASSIVE;
    return subject == current(vm) ? NULL : vm->ip + 1;
}

static int64_t time_asked_for(Machine *vm, const Quad *quad) {
    const int64_t value = value_of(vm, quad->operands[1]).integer;
    if (quad->operands[2] & MANNER_RELATIVE)
        return time_after(vm, value);
    return value > vm->now ? value : vm->now;
}

Instruction *activate(Machine *vm, const Quad *quad) {
    Instruction *next = vm->ip + 1;
    Transaction *subject = referent(vm, value_of(vm, quad->operands[0]));
    const bool is_prior = quad->operands[2] & MANNER_PRIOR;
    const bool is_passive = subject && subject != current(vm) && subject->due == DUE_PASSIVE;
    if (!subject || (!is_passive && !(quad->operands[2] & MANNER_REACTIVATE)))
        return next;
    refuse_unless_movable(vm, subject, "reactivated");

    const bool is_placed = quad->opcode == OP_ACTIVATE_BY;
    Transaction *other = is_placed ? referent(vm, value_of(vm, quad->operands[1])) : NULL;
    if (is_placed && (!other || other == subject || !is_due(vm, other)))
        return next;
    const int64_t time = other ? due_time(vm, other) : time_asked_for(vm, quad);
    const bool is_direct = is_prior && (other ? other == current(vm) : time == vm->now);
    if (is_direct && subject == current(vm))
        return next;

    lift(vm, subject, EVENT_ACTIVATE);
    /* A stamp below all others is ahead of everyone of equal time and priority. */
    subject->stamp = is_prior && (is_direct || !other) ? -take_stamp(vm) : take_stamp(vm);
    if (must_pause(subject, time - vm->now) || (!is_direct && !other))
        make_due(vm, subject, time - vm->now);
    else if (is_direct)
        return activate_directly(vm, subject);
    else
        place_next_to(vm, subject, other, is_prior);
    return subject == current(vm) ? NULL : next;
}
