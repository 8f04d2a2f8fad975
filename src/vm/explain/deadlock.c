/* Finds circular waits when a run ends. Only a transaction that both waits and holds can be in one.
 * Each is given one transaction that it waits for, and that graph's circles are deadlocks. */
#include <assert.h>
#include <stdlib.h>

#include "faults.h"
#include "names.h"
#include "postmortem.h"
#include "sol/support/hash.h"
#include "vm/state/census.h"

enum { MOST_DEADLOCKS = 5, MOST_STEPS_SHOWN = 20, MOST_PASSES = 100 };

typedef struct Node {
    Transaction *transaction;
    struct Node *blocker;
    const Identity *obstacle; /* what it waits for; NULL if its blocker is its interrupter */
    struct Node *interrupter; /* who has interrupted it on a facility, or suspended what it holds */
    const Identity *interrupted_on;
    bool may_get_free;
    size_t visit; /* the walk that first reached it, from 1 */
} Node;

typedef struct {
    Machine *vm;
    Node *nodes;
    size_t count;
} Graph;

static bool waits_and_holds(Transaction *transaction) {
    const Claims *claims = claims_of(transaction);
    const bool is_queued =
        (transaction->due == DUE_AT_FACILITY || transaction->due == DUE_AT_STORE) && !claims->timer;
    Share shares[MORE_SHARES + 1];
    const bool holds = claims->holds > 0 || (claims->extras && claims->extras->has_suspended) ||
                       list_shares(transaction, shares) > 0;
    return transaction->due != DUE_CANCELLED && holds &&
           (is_queued || claims->interrupts > 0 || has_stopped_wait(transaction));
}

static int compare_to_node(const void *transaction, const void *node) {
    const int64_t a = ((const Transaction *)transaction)->id;
    const int64_t b = ((const Node *)node)->transaction->id;
    return a < b ? -1 : a > b;
}

static Node *node_of(const Graph *graph, const Transaction *transaction) {
    return !transaction
               ? NULL
               : bsearch(transaction, graph->nodes, graph->count, sizeof(Node), compare_to_node);
}

static void link_interrupted(const Graph *graph) {
    const Machine *vm = graph->vm;
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; vm->program->entities.items[entity].kind == ENTITY_FACILITY &&
                             i < vm->entities[entity].length;
             i++) {
            const Facility *facility = as_facility(entity_element(vm, entity, i));
            for (const Interruption *hold = facility->interrupted; hold; hold = hold->below) {
                Node *victim = node_of(graph, hold->holder);
                if (victim && !victim->interrupter) {
                    victim->interrupter = node_of(graph, facility->holder);
                    victim->interrupted_on = &facility->identity;
                }
            }
        }
}

/* The one who alone has suspended the resource, or NULL. */
static Node *suspender_of(const Graph *graph, const Identity *resource) {
    const Service *service = service_of(resource);
    return is_suspended(resource) && service->suspender &&
                   service->suspender->id == service->suspender_id
               ? node_of(graph, service->suspender)
               : NULL;
}

static void link_stopped(const Graph *graph) {
    for (Node *node = graph->nodes; node < graph->nodes + graph->count; node++)
        if (has_stopped_wait(node->transaction)) {
            node->interrupted_on = find_stoppage(graph->vm, node->transaction);
            node->interrupter = suspender_of(graph, node->interrupted_on);
        }
}

/* How many resources it waits for without a time-out. */
static uint32_t count_awaited(const Node *node) {
    Transaction *waiter = node->transaction;
    return (waiter->due == DUE_AT_FACILITY || waiter->due == DUE_AT_STORE) &&
                   !claims_of(waiter)->timer
               ? count_wanted(waiter)
               : 0;
}

/* Anyone may leave a store, so while others still move, its units count as held only if each
 * routine that leaves it also enters it, and nothing changes its capacity. */
static void excuse_stores_left_by_others(const Machine *vm) {
    const Program *program = vm->program;
    uint32_t *last_enterer = memory_allocate(program->entities.count, sizeof *last_enterer);
    bool *is_excused = memory_allocate(program->entities.count, sizeof *is_excused);
    for (uint32_t r = 0; r < program->routines.count; r++) {
        const Quad *first = &program->quads.items[program->routines.items[r].first_quad];
        const Quad *end = first + program->routines.items[r].quad_count;
        for (const Quad *quad = first; quad < end; quad++)
            if (quad->opcode == OP_ENTER || quad->opcode == OP_CLAIM ||
                quad->opcode == OP_ACQUIRE_ANY)
                last_enterer[quad->operands[quad->opcode == OP_ACQUIRE_ANY]] = r + 1;
        for (const Quad *quad = first; quad < end; quad++)
            if (quad->opcode == OP_SET_CAPACITY ||
                (quad->opcode == OP_LEAVE && last_enterer[quad->operands[0]] != r + 1))
                is_excused[quad->operands[0]] = true;
    }
    for (uint32_t entity = 0; entity < program->entities.count; entity++)
        for (uint32_t i = 0; is_excused[entity] && i < vm->entities[entity].length; i++) {
            assert(program->entities.items[entity].kind == ENTITY_STORE);
            as_store(entity_element(vm, entity, i))->has_unknown_holders = true;
        }
    free(last_enterer);
    free(is_excused);
}

/* Likewise, a suspension is its maker's to end only if each routine that resumes the resource also
 * suspends it. */
static void excuse_suspensions_ended_by_others(const Machine *vm) {
    const Program *program = vm->program;
    uint32_t *last_suspender = memory_allocate(program->entities.count, sizeof *last_suspender);
    for (uint32_t r = 0; vm->may_suspend && r < program->routines.count; r++) {
        const Quad *first = &program->quads.items[program->routines.items[r].first_quad];
        const Quad *end = first + program->routines.items[r].quad_count;
        for (const Quad *quad = first; quad < end; quad++)
            if (quad->opcode == OP_SUSPEND)
                last_suspender[quad->operands[0]] = r + 1;
        for (const Quad *quad = first; quad < end; quad++) {
            const uint32_t entity = quad->operands[0];
            if (quad->opcode != OP_RESUME || last_suspender[entity] == r + 1 ||
                !vm->entities[entity].has_service)
                continue;
            for (uint32_t i = 0; i < vm->entities[entity].length; i++)
                service_of(entity_element(vm, entity, i))->suspender = NULL;
        }
    }
    free(last_suspender);
}

/* Counts in each awaited store the units of those that are still thought stuck. */
static void count_stuck_units(const Graph *graph) {
    for (const Node *node = graph->nodes; node < graph->nodes + graph->count; node++)
        for (uint32_t i = 0; i < count_awaited(node); i++) {
            const Identity *resource = wanted_at(graph->vm, node->transaction, i).resource;
            if (resource->kind == ENTITY_STORE)
                as_store(resource)->stuck = (StuckUnits){.is_counted = true};
        }
    for (const Node *node = graph->nodes; node < graph->nodes + graph->count; node++) {
        Share shares[MORE_SHARES + 1];
        for (int i = node->may_get_free ? 0 : list_shares(node->transaction, shares); i-- > 0;) {
            Store *store = shares[i].store;
            if (!store->stuck.is_counted || store->has_unknown_holders)
                continue;
            store->stuck.units += shares[i].units;
            if (store->stuck.holders[0] != node->transaction)
                store->stuck.holders[store->stuck.holders[0] ? 1 : 0] = node->transaction;
        }
    }
}

/* Itself, unless it has been found to have a way out. */
static Node *if_stuck(Node *node) {
    return node && !node->may_get_free ? node : NULL;
}

/* One who is stuck, and holds so much of the resource that the waiter cannot have it; or NULL. */
static Node *stuck_holder(const Graph *graph, Transaction *waiter, Part part) {
    if (if_stuck(suspender_of(graph, part.resource)))
        return suspender_of(graph, part.resource);
    if (part.resource->kind == ENTITY_FACILITY) {
        /* One that is stronger waits only for the facility to be in service again. */
        const Facility *facility = as_facility(part.resource);
        const bool interrupts = part.amount > facility->strength &&
                                !(request_of(waiter) && is_joint(request_of(waiter)));
        return interrupts ? NULL : if_stuck(node_of(graph, facility->holder));
    }
    const Store *store = as_store(part.resource);
    const int64_t room = store->capacity - store->stuck.units;
    Transaction *head = store->line.service ? NULL : store->line.queue.head;
    Transaction *const *holders = store->stuck.holders;
    const bool is_short =
        room < part.amount || (head && room < claims_of(head)->amount && !claims_of(head)->timer);
    return is_short ? if_stuck(node_of(graph, holders[0] == waiter && holders[1] ? holders[1]
                                                                                 : holders[0]))
                    : NULL;
}

/* One that wants all is stuck if any of them is out of reach, and one that wants any if all are. */
static void find_blocker(const Graph *graph, Node *node) {
    node->blocker = NULL;
    for (uint32_t i = 0; i < count_awaited(node); i++) {
        const Part part = wanted_at(graph->vm, node->transaction, i);
        Node *holder = stuck_holder(graph, node->transaction, part);
        if (!holder && wants_any(node->transaction)) {
            node->blocker = NULL;
            break;
        }
        if (holder && (!node->blocker || node->blocker == node)) {
            node->blocker = holder;
            node->obstacle = part.resource;
        }
    }
    if (!node->blocker && if_stuck(node->interrupter)) {
        node->blocker = node->interrupter;
        node->obstacle = NULL;
    }
}

/* Returns whether any waiter was found to have a way out. */
static bool find_blockers(const Graph *graph) {
    bool has_changed = false;
    count_stuck_units(graph);
    for (Node *node = graph->nodes; node < graph->nodes + graph->count; node++) {
        if (node->may_get_free)
            continue;
        find_blocker(graph, node);
        node->may_get_free = !node->blocker;
        has_changed |= node->may_get_free;
    }
    return has_changed;
}

static void link_waiters(const Graph *graph) {
    if (graph->vm->ending != ENDING_NOTHING_TO_DO) {
        excuse_stores_left_by_others(graph->vm);
        excuse_suspensions_ended_by_others(graph->vm);
    }
    link_interrupted(graph);
    link_stopped(graph);
    int passes = 0;
    while (passes < MOST_PASSES && find_blockers(graph))
        passes++;
    /* Undecided: better to miss a deadlock than to report one that is none. A wait for one facility
     * depends on no other, so a circle of those is certain. */
    for (Node *node = graph->nodes; passes == MOST_PASSES && node < graph->nodes + graph->count;
         node++)
        if (node->obstacle &&
            (node->obstacle->kind == ENTITY_STORE || wants_any(node->transaction)))
            node->blocker = NULL;
}

static const Node *next_in_circle(const Node *node) {
    assert(node->blocker);
    return node->blocker;
}

/* Goes by two of the places where its members wait, chosen whatever their order and number. */
static uint64_t cause_of_circle(const Machine *vm, const Node *start) {
    uint64_t least = UINT64_MAX;
    uint64_t greatest = 0;
    const Node *node = start;
    do {
        const uint64_t cause = cause_at(place_of_waiter(vm, node->transaction), 0);
        least = cause < least ? cause : least;
        greatest = cause > greatest ? cause : greatest;
        node = next_in_circle(node);
    } while (node != start);
    return hash_mix(least) + greatest;
}

static void report_circle(Machine *vm, const Node *start) {
    const Place place = place_of_waiter(vm, start->transaction);
    Buffer text = {0};
    size_t length = 1;
    for (const Node *node = next_in_circle(start); node != start; node = next_in_circle(node))
        length++;
    if (length == 1)
        buffer_add_text(
            new_message(vm),
            start->obstacle && !is_suspended(start->obstacle)
                ? "deadlock: a transaction waits for units that it holds itself"
                : "deadlock: a transaction waits on a resource that it has suspended itself");
    else
        buffer_printf(new_message(vm),
                      "deadlock: %zu transactions wait for one another in a circle", length);
    buffer_add_text(&vm->message, " (time ");
    add_clock(vm, vm->now, &vm->message);
    buffer_add_char(&vm->message, ')');
    render_message(vm, SEVERITY_WARNING, place, NULL, &text);
    const Node *node = start;
    for (size_t i = 0; i < length && i < MOST_STEPS_SHOWN; i++, node = next_in_circle(node)) {
        Buffer *message = new_message(vm);
        add_transaction_name(vm, node->transaction, message);
        buffer_add_text(message, node->obstacle                        ? " waits for "
                                 : has_stopped_wait(node->transaction) ? " stands still with "
                                                                       : " is interrupted on ");
        const Identity *resource = node->obstacle ? node->obstacle : node->interrupted_on;
        add_entity_name(vm, resource, message);
        const bool is_suspender =
            is_suspended(resource) && service_of(resource)->suspender == node->blocker->transaction;
        buffer_add_text(message, is_suspender ? ", suspended by " : ", held by ");
        add_transaction_name(vm, node->blocker->transaction, message);
        render_message(vm, SEVERITY_NOTE, place_of_waiter(vm, node->transaction), NULL, &text);
    }
    deliver_message(
        vm,
        (RunMessage){.cause = cause_of_circle(vm, start), .kind = MESSAGE_WARNING, .place = place},
        &text);
}

/* A waiter that can be diverted is not deadlocked while other transactions still move. */
static void drop_divertible(const Machine *vm, Transactions *suspects) {
    const Program *program = vm->program;
    bool *may_be_diverted = memory_allocate(program->routines.count, sizeof *may_be_diverted);
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const Operands labels =
            quad->opcode == OP_DIVERT ? quad_operands(program, quad, 1) : (Operands){0};
        for (uint32_t k = 0; k < labels.count; k++)
            may_be_diverted[program_routine_of(program, labels.items[k])] = true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < suspects->count; i++)
        if (!may_be_diverted[suspects->items[i]->process])
            suspects->items[kept++] = suspects->items[i];
    suspects->count = kept;
    free(may_be_diverted);
}

void report_deadlocks(Machine *vm) {
    Transactions suspects = list_transactions(vm, waits_and_holds);
    if (suspects.count == 0)
        return;
    if (vm->ending != ENDING_NOTHING_TO_DO)
        drop_divertible(vm, &suspects);
    const Graph graph = {vm, memory_allocate(suspects.count, sizeof(Node)), suspects.count};
    for (size_t i = 0; i < graph.count; i++)
        graph.nodes[i].transaction = suspects.items[i];
    link_waiters(&graph);
    size_t circles = 0;
    for (size_t i = 0; i < graph.count; i++) {
        Node *node = &graph.nodes[i];
        for (; node && node->visit == 0; node = node->blocker)
            node->visit = i + 1;
        if (node && node->visit == i + 1 && ++circles <= MOST_DEADLOCKS)
            report_circle(vm, node);
    }
    if (circles > MOST_DEADLOCKS) {
        buffer_printf(new_message(vm), "there are %zu deadlocks in all", circles);
        send_message(vm, SEVERITY_NOTE, (Place){0, 0}, NULL);
    }
    free(graph.nodes);
    free(suspects.items);
}
