/* When nothing can move: who waits at which line for what, and who holds it. */
#include <inttypes.h>
#include <stdlib.h>

#include "faults.h"
#include "names.h"
#include "postmortem.h"
#include "vm/state/census.h"

enum { MOST_GROUPS = 20, MOST_NAMED_HOLDERS = 3, MOST_NAMED_PARTS = 3 };

/* The first that it controls, or NULL. */
static const Identity *find_held_facility(const Machine *vm, const Transaction *holder,
                                          bool must_be_suspended) {
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; vm->program->entities.items[entity].kind == ENTITY_FACILITY &&
                             i < vm->entities[entity].length;
             i++) {
            const Identity *facility = entity_element(vm, entity, i);
            if (as_facility(facility)->holder == holder &&
                (!must_be_suspended || is_suspended(facility)))
                return facility;
        }
    return NULL;
}

Place place_of_waiter(const Machine *vm, const Transaction *waiter) {
    const Routine *process = &vm->program->routines.items[waiter->process];
    const bool has_moved = waiter->pc != &vm->instructions[process->first_quad];
    return quad_of(vm, has_moved ? waiter->pc - 1 : waiter->pc)->place;
}

static void add_part(const Machine *vm, Part part, Buffer *out) {
    if (part.resource->kind == ENTITY_STORE)
        buffer_printf(out, "%" PRId64 " unit%s of store ", part.amount,
                      part.amount == 1 ? "" : "s");
    else
        buffer_add_text(out, "facility ");
    add_entity_name(vm, part.resource, out);
    buffer_add_text(out, ", ");
    add_entity_state(vm, part.resource, out);
}

static void add_wanted(const Machine *vm, Transaction *waiter, Buffer *out) {
    const uint32_t count = count_wanted(waiter);
    const char *junction = wants_any(waiter) ? "or" : "and";
    buffer_add_text(out, "waits for ");
    for (uint32_t i = 0; i < count && i < MOST_NAMED_PARTS; i++) {
        if (i > 0)
            buffer_printf(out, "; %s ", junction);
        add_part(vm, wanted_at(vm, waiter, i), out);
    }
    if (count > MOST_NAMED_PARTS)
        buffer_printf(out, "; %s %" PRIu32 " more", junction, count - MOST_NAMED_PARTS);
}

const Identity *find_stoppage(const Machine *vm, Transaction *holder) {
    if (!is_stopped(holder))
        return NULL;
    for (const Holding *held = claims_of(holder)->extras->holdings; held; held = held->sibling)
        if (is_suspended(&held->store->identity))
            return &held->store->identity;
    return find_held_facility(vm, holder, true);
}

void add_waiting_state(const Machine *vm, Transaction *waiter, Buffer *out) {
    if (is_in_line(vm, waiter)) {
        add_wanted(vm, waiter, out);
        if (claims_of(waiter)->timer && is_stopped(waiter)) {
            buffer_add_text(out, "; its time-out stands still with ");
            add_entity_name(vm, find_stoppage(vm, waiter), out);
        }
    } else if (has_stopped_wait(waiter)) {
        buffer_add_text(out, "waits on a clock that stands still while ");
        add_entity_name(vm, find_stoppage(vm, waiter), out);
        buffer_add_text(out, " is suspended");
    } else {
        buffer_add_text(out, waiter->due == DUE_AT_RELATION ? "waits until this relation is true"
                             : waiter->due == DUE_PASSIVE   ? "is passive"
                                                            : "is interrupted");
    }
}

STATIC_ASSERT(DUE_PASSIVE < DUE_AT_STORE && DUE_AT_STORE < DUE_AT_FACILITY &&
                  DUE_PASSIVE < DUE_AT_RELATION && DUE_AT_RELATION < DUE_AT_FACILITY &&
                  DUE_PASSIVE < DUE_PAUSED && DUE_PAUSED < DUE_AT_FACILITY,
              waiting_states_lie_between_passive_and_at_facility);

static bool is_left_waiting(Transaction *transaction) {
    return transaction->due <= DUE_AT_FACILITY && transaction->due >= DUE_PASSIVE;
}

typedef struct {
    Transaction *first;
    size_t count;
} Group;

static bool wait_alike(Transaction *a, Transaction *b) {
    const bool is_queued = a->due == DUE_AT_FACILITY || a->due == DUE_AT_STORE;
    return a->pc == b->pc && a->due == b->due &&
           (!is_queued || claims_of(a)->awaited == claims_of(b)->awaited);
}

static void add_store_holders(const Machine *vm, const Transactions *all, const Store *store,
                              Buffer *out) {
    size_t holders = 0;
    for (size_t i = 0; i < all->count && !store->has_unknown_holders; i++)
        if (units_held(all->items[i], store) > 0 && ++holders <= MOST_NAMED_HOLDERS) {
            buffer_add_text(out, holders == 1 ? " by " : ", ");
            add_transaction_name(vm, all->items[i], out);
        }
    if (holders > MOST_NAMED_HOLDERS)
        buffer_printf(out, " and %zu more", holders - MOST_NAMED_HOLDERS);
    if (holders == 0 && !store->has_unknown_holders && store->occupancy.value > 0)
        buffer_add_text(out, " by transactions that were cancelled without leaving");
}

static void report_group(Machine *vm, const Transactions *all, Group group) {
    Transaction *waiter = group.first;
    Buffer *message = new_message(vm);
    buffer_add_text(message, "nothing can move, and ");
    add_transaction_name(vm, waiter, message);
    if (group.count > 1)
        buffer_printf(message, ", like %zu more,", group.count - 1);
    buffer_add_char(message, ' ');
    add_waiting_state(vm, waiter, message);
    const Identity *only = is_in_line(vm, waiter) && count_wanted(waiter) == 1
                               ? wanted_at(vm, waiter, 0).resource
                               : NULL;
    if (only && only->kind == ENTITY_STORE)
        add_store_holders(vm, all, as_store(only), message);
    const Transaction *holder =
        only && only->kind == ENTITY_FACILITY ? as_facility(only)->holder : NULL;
    if (holder)
        buffer_printf(message, ", which %s at line %" PRIu32,
                      holder->due == DUE_CANCELLED ? "was cancelled" : "is stuck",
                      place_of_waiter(vm, holder).line);
    /* A server that waits for work that never comes is how many a sound model ends. */
    const bool may_be_meant = waiter->due == DUE_AT_RELATION || waiter->due == DUE_PASSIVE;
    const Place place = place_of_waiter(vm, waiter);
    Buffer text = {0};
    render_message(vm, may_be_meant ? SEVERITY_NOTE : SEVERITY_WARNING, place,
                   may_be_meant ? NULL : "NOTHING TO DO", &text);
    deliver_message(vm,
                    (RunMessage){.cause = cause_at(place, (uint64_t)waiter->due),
                                 .kind = MESSAGE_WARNING,
                                 .place = place},
                    &text);
}

void report_waiters(Machine *vm) {
    const Transactions all = list_transactions(vm, is_left_waiting);
    Group groups[MOST_GROUPS];
    size_t group_count = 0;
    size_t others = 0;
    for (size_t i = 0; i < all.count; i++) {
        size_t group = 0;
        while (group < group_count && !wait_alike(groups[group].first, all.items[i]))
            group++;
        if (group == MOST_GROUPS)
            others++;
        else if (group == group_count)
            groups[group_count++] = (Group){all.items[i], 1};
        else
            groups[group].count++;
    }
    for (size_t i = 0; i < group_count; i++)
        report_group(vm, &all, groups[i]);
    if (others > 0) {
        buffer_printf(new_message(vm), "%zu more transactions are left waiting", others);
        send_message(vm, SEVERITY_NOTE, (Place){0, 0}, NULL);
    }
    free(all.items);
}

bool is_first_warning_of_line(Machine *vm) {
    const Quad *quads = vm->program->quads.items;
    const size_t index = vm->ip->quad;
    if (!vm->has_warned)
        vm->has_warned =
            budget_allocate(&vm->budget, vm->program->quads.count, sizeof *vm->has_warned);
    if (vm->has_warned[index])
        return false;
    for (size_t i = index;
         i < vm->program->quads.count && quads[i].place.line == quads[index].place.line; i++)
        vm->has_warned[i] = true;
    for (size_t i = index; i-- > 0 && quads[i].place.line == quads[index].place.line;)
        vm->has_warned[i] = true;
    return true;
}

/* One that is moving is not interrupted, so it controls each facility that it has seized. */
void warn_of_holding(Machine *vm, Transaction *holder) {
    if (!is_first_warning_of_line(vm))
        return;
    buffer_add_text(new_message(vm), "a transaction is cancelled while it holds facility ");
    add_entity_name(vm, find_held_facility(vm, holder, false), &vm->message);
    buffer_add_text(&vm->message, ", which stays busy for ever");
    add_circumstances(vm);
    send_message(vm, SEVERITY_WARNING, current_place(vm), NULL);
}
