/* Finds the waits that a run's figures leave out: those in a backlog that is still growing at the
 * end, and that of a transaction that others keep overtaking. Transactions wait in the line of a
 * facility or store, in a set, or at a `wait until`. */
#include <inttypes.h>
#include <stdlib.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/explain/postmortem.h"
#include "vm/measure/measure.h"
#include "vm/state/census.h"

enum { SHORTEST_GROWING_QUEUE = 10, FEWEST_OVERTAKERS = 10 };

/* Any of those places, since the statistics were cleared. It is no queue if nobody has ever left
 * it, if its members are busy with a `wait`, or if its relation waits for the clock. */
typedef struct {
    const Identity *entity; /* NULL for a `wait until` */
    Place place;
    int64_t length, first_length;
    int64_t served, departures; /* the second includes those that gave up */
    double area;
    bool is_queue;
} Waiting;

static bool is_set(const Waiting *waiting) {
    return waiting->entity && waiting->entity->kind == ENTITY_SET;
}

/* Where one of its waiters is, or else its declaration. */
static Place place_of_line(const Machine *vm, const Identity *resource) {
    const Service *service = service_of(resource);
    const Transaction *head = !service                ? line_of(resource)->queue.head
                              : service->in_turn.head ? service->in_turn.head
                                                      : service->passing.head;
    if (!head)
        return vm->program->entities.items[resource->entity].place;
    return place_of_waiter(vm, service ? request_at(head)->owner : head);
}

static Waiting waiting_in(const Machine *vm, const Identity *entity) {
    if (entity->kind == ENTITY_SET) {
        const Set *set = as_set(entity);
        return (Waiting){entity,
                         vm->program->entities.items[entity->entity].place,
                         set->length.value,
                         set->first_length,
                         set->exits,
                         set->exits,
                         level_area(&set->length, vm->now),
                         (set->exits > 0 || set->had_exits) && set->first &&
                             !is_due(vm, set->first)};
    }
    const WaitingLine *line = line_of(entity);
    return (Waiting){entity,
                     place_of_line(vm, entity),
                     line->length,
                     line->first_length,
                     line->grants,
                     line->grants + line->timeouts,
                     line_area(line, vm->now),
                     true};
}

static bool reads_clock(const Machine *vm, const Instruction *until) {
    for (const Quad *quad = quad_of(vm, until); quad->opcode != OP_BLOCK; quad++)
        if (quad->opcode == OP_ALARM_INT || quad->opcode == OP_ALARM_REAL)
            return true;
    return false;
}

static Waiting waiting_at(const Machine *vm, const Instruction *until) {
    const Backlog *backlog = until->state.backlog;
    return (Waiting){NULL,
                     quad_of(vm, until)->place,
                     backlog->length,
                     backlog->first_length,
                     backlog->passes,
                     backlog->passes,
                     backlog_area(backlog, vm->now),
                     (backlog->passes > 0 || backlog->had_passes) && !reads_clock(vm, until)};
}

static void add_where(const Machine *vm, const Waiting *waiting, Buffer *out) {
    buffer_add_text(out, !waiting->entity  ? "the queue at this 'wait until'"
                         : is_set(waiting) ? "set "
                                           : "the queue for ");
    if (waiting->entity)
        add_entity_name(vm, waiting->entity, out);
}

static const char *figure_of_waits(const Waiting *waiting) {
    return !waiting->entity  ? "what is tabulated after it"
           : is_set(waiting) ? "mean_stay"
                             : "mean_wait";
}

/* A queue that keeps up wanders by about the root of its arrivals, and one that levelled off long
 * ago has a mean near its last length. */
static bool is_growing(const Machine *vm, const Waiting *waiting) {
    const double growth = (double)(waiting->length - waiting->first_length);
    const double arrivals = (double)waiting->departures + growth;
    const double mean = ratio_or_undefined(waiting->area, (double)(vm->now - vm->statistics_start));
    return waiting->is_queue && growth >= SHORTEST_GROWING_QUEUE &&
           growth * growth >= 4 * arrivals && mean <= (double)waiting->first_length + 0.75 * growth;
}

/* A queue that builds up while its resource is closed is no backlog if it has lately been empty. */
static bool has_lately_emptied(const Machine *vm, const Identity *entity) {
    const Service *service = is_resource(entity->kind) ? service_of(entity) : NULL;
    if (!service || !service->calendar)
        return false;
    const int64_t now = open_time(service, vm->now);
    return now - open_time(service, service->backlog_since) <=
           (now - open_time(service, vm->statistics_start)) / 4;
}

static void warn_of_growth(Machine *vm, const Waiting *waiting, uint32_t others) {
    Buffer *message = new_message(vm);
    add_where(vm, waiting, message);
    if (others > 0)
        buffer_printf(message, ", like %" PRIu32 " more,", others);
    buffer_printf(message,
                  " is still growing at the end: %" PRId64 " wait, and %s leaves them out; "
                  "%s, or end the arrivals and let the run go on until it is empty",
                  waiting->length, figure_of_waits(waiting),
                  waiting->entity && !is_set(waiting) ? "give it more capacity"
                                                      : "serve it faster");
    advise(vm, TOPIC_GROWING_QUEUE, waiting->entity ? waiting->entity->entity : ABSENT,
           waiting->place);
}

/* Of an array, the longest is named. */
static void check_entity(Machine *vm, uint32_t entity) {
    Waiting longest = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < vm->entities[entity].count; i++) {
        const Waiting waiting = waiting_in(vm, entity_element(vm, entity, i));
        if (!is_growing(vm, &waiting) || has_lately_emptied(vm, waiting.entity))
            continue;
        count++;
        longest = waiting.length > longest.length ? waiting : longest;
    }
    if (count > 0)
        warn_of_growth(vm, &longest, count - 1);
}

/* `turn` is how many should have been served before one that came at `since`. `has_warned` belongs
 * to the entity or the statement. */
static void check_waiter(Machine *vm, const Waiting *waiting, const Transaction *waiter,
                         int64_t since, int64_t turn, bool *has_warned) {
    const int64_t overtakers =
        waiting->served - (since < vm->statistics_start ? waiting->first_length : turn);
    if (*has_warned || !waiting->is_queue || overtakers < FEWEST_OVERTAKERS ||
        vm->now - since < (vm->now - vm->statistics_start) / 2 || is_growing(vm, waiting))
        return;
    *has_warned = true;
    Buffer *message = new_message(vm);
    add_transaction_name(vm, waiter, message);
    buffer_add_text(message, " has been in ");
    add_where(vm, waiting, message);
    buffer_add_text(message, " since time ");
    add_clock(vm, since, message);
    buffer_printf(message,
                  " while at least %" PRId64 " others overtook it, and %s leaves it out; give it a "
                  "time-out or a rising priority, or end the arrivals and let the run go on",
                  overtakers, figure_of_waits(waiting));
    advise(vm, TOPIC_STARVATION, waiting->entity ? waiting->entity->entity : ABSENT,
           waiting->place);
}

static bool may_be_waiting(Transaction *transaction) {
    return transaction->due < DUE_READY && transaction->due >= DUE_PASSIVE;
}

static void check_waiters(Machine *vm) {
    const Transactions all = list_transactions(vm, may_be_waiting);
    bool *of_entities = memory_allocate(vm->program->entities.count, sizeof *of_entities);
    bool *of_quads = memory_allocate(vm->program->quads.count, sizeof *of_quads);
    for (size_t i = 0; i < all.count; i++) {
        Transaction *waiter = all.items[i];
        const Claims *claims = claims_of(waiter);
        if (is_in_line(vm, waiter)) {
            const Waiting line = waiting_in(vm, claims->awaited);
            check_waiter(vm, &line, waiter, claims->since, claims->turn,
                         &of_entities[line.entity->entity]);
        } else if (is_in_condition(vm, waiter)) {
            const Waiting until = waiting_at(vm, &vm->instructions[claims->amount]);
            check_waiter(vm, &until, waiter, claims->since, claims->turn,
                         &of_quads[claims->amount]);
        }
        /* A few who keep coming back, such as idle servers, may well be taken last in, first out.
         */
        if (vm->parts == PARTS_LINKS && links_of(waiter)->set &&
            2 * vm->routines[waiter->process].transactions > links_of(waiter)->set->exits) {
            const Links *links = links_of(waiter);
            const Waiting set = waiting_in(vm, &links->set->identity);
            check_waiter(vm, &set, waiter, links->joined, links->turn,
                         &of_entities[set.entity->entity]);
        }
    }
    free(of_quads);
    free(of_entities);
    free(all.items);
}

void warn_of_unfinished_waits(Machine *vm) {
    const Program *program = vm->program;
    if (vm->parts == PARTS_HEADER)
        return;
    for (uint32_t entity = 0; entity < program->entities.count; entity++)
        if (program->entities.items[entity].kind != ENTITY_TABLE)
            check_entity(vm, entity);
    for (size_t i = 0; i < program->quads.count; i++) {
        if (program->quads.items[i].opcode != OP_UNTIL)
            continue;
        const Waiting waiting = waiting_at(vm, &vm->instructions[i]);
        if (is_growing(vm, &waiting))
            warn_of_growth(vm, &waiting, 0);
    }
    check_waiters(vm);
}
