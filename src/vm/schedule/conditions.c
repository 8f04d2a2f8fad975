/* The wait-until lists. A Condition holds the transactions that wait at one statement with the same
 * locals, for whom the relation is true or false alike. It is parked on the list of each thing that
 * the relation read. When one of those changes, it stands in the ready queue in the place of its
 * first waiter, and the relation is evaluated, once, if and when that place comes up.
 *
 * Where many wait with different locals, a condition has triggers in place of some of its cells. A
 * change then wakes only the first that it triggers, and that one wakes the next when it has been
 * examined. So the rest are not visited if the first takes what they all wait for. */
#include "conditions.h"
#include "schedule.h"
#include "sol/support/hash.h"
#include "triggers.h"
#include "vm/explain/events.h"

enum { FIRST_CHAINS = 64 };

struct Watch {
    Watch *next;  /* on the same cell */
    Watch **link; /* what points at this one */
    Watch *sibling;
    Condition *condition;
};

/* It begins with its proxy, so an entry of the ready queue can be cast to it. */
struct Condition {
    Proxy proxy;
    Queue waiters;
    uint64_t waiter_count;
    Instruction *until;
    Watch *watches;
    TriggerNode *triggers;
    const TriggerTree *woken_by; /* which has yet to wake the next, or NULL */
    Condition *next_in_chain;
    uint64_t key; /* of its statement and locals while it can be found by that; else 0 */
};

void start_conditions(Machine *vm) {
    vm->conditions = (FreeList){NULL, sizeof(Condition), offsetof(Condition, next_in_chain)};
    vm->watches = (FreeList){NULL, sizeof(Watch), offsetof(Watch, next)};
    start_triggers(vm);
}

static Value own_value(Transaction *transaction, Slot slot) {
    return *own_variable(transaction, slot);
}

/* A hash of the statement and of the locals that its relation names. It is 0 if no two waiters
 * can share the answer, as when it reads `current` or a local array, or if `other` is given and
 * differs in any of them. */
static uint64_t key_of(const Machine *vm, const Instruction *until, Transaction *waiter,
                       Transaction *other) {
    uint64_t key = until->quad;
    for (const Quad *quad = quad_of(vm, until) + 1;
         until[1].reads->is_own && quad->opcode != OP_BLOCK; quad++) {
        if (quad->opcode == OP_CURRENT ||
            (quad->opcode == OP_PRIORITY && other && other->priority != waiter->priority))
            return 0;
        key += quad->opcode == OP_PRIORITY ? (uint64_t)waiter->priority << 32 : 0;
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[quad->opcode].roles[position];
            const Operands operands = quad_operands(vm->program, quad, position);
            for (uint32_t i = 0; role_is_variable(role) && role != ROLE_FIELD &&
                                 role != ROLE_MATRIX && i < operands.count;
                 i++) {
                const Slot slot = vm->variables[operands.items[i]].slot;
                if (slot.base == BASE_STATIC)
                    continue;
                if (role == ROLE_ARRAY ||
                    (other && own_value(other, slot).integer != own_value(waiter, slot).integer))
                    return 0;
                key = hash_mix(key) + (uint64_t)own_value(waiter, slot).integer;
            }
        }
    }
    return hash_mix(key) | UINT64_C(1) << 63;
}

static Condition **chain_of(const Machine *vm, uint64_t key) {
    return &vm->parked.chains[key & (vm->parked.size - 1)];
}

static void grow_chains(Machine *vm) {
    Condition **old = vm->parked.chains;
    const size_t old_size = vm->parked.size;
    const size_t size = old_size == 0 ? FIRST_CHAINS : 2 * old_size;
    vm->parked.chains = budget_allocate(&vm->budget, size, sizeof(Condition *));
    vm->parked.size = size;
    for (size_t i = 0; i < old_size; i++)
        while (old[i]) {
            Condition *moved = old[i];
            old[i] = moved->next_in_chain;
            moved->next_in_chain = *chain_of(vm, moved->key);
            *chain_of(vm, moved->key) = moved;
        }
}

static void make_findable(Machine *vm, Condition *condition, uint64_t key) {
    if (vm->parked.count == vm->parked.size)
        grow_chains(vm);
    condition->key = key;
    condition->next_in_chain = *chain_of(vm, key);
    *chain_of(vm, key) = condition;
    vm->parked.count++;
}

static Condition *find_twin(const Machine *vm, const Condition *condition, uint64_t key) {
    for (Condition *twin = vm->parked.count > 0 ? *chain_of(vm, key) : NULL; twin;
         twin = twin->next_in_chain)
        if (twin->key == key && twin->until == condition->until &&
            key_of(vm, condition->until, condition->waiters.head, twin->waiters.head) != 0)
            return twin;
    return NULL;
}

/* Takes it off every list it is on: cells, chains, the future and the ready queue. */
static ALWAYS_INLINE void unpark(Machine *vm, Condition *condition) {
    while (condition->watches) {
        Watch *watch = condition->watches;
        condition->watches = watch->sibling;
        *watch->link = watch->next;
        if (watch->next)
            watch->next->link = watch->link;
        free_list_give(&vm->watches, watch);
    }
    if (UNLIKELY(condition->triggers))
        remove_triggers(vm, &condition->triggers);
    if (condition->key != 0) {
        Condition **link = chain_of(vm, condition->key);
        while (*link != condition)
            link = &(*link)->next_in_chain;
        *link = condition->next_in_chain;
        condition->key = 0;
        vm->parked.count--;
    }
    if (condition->proxy.due != DUE_NEVER)
        unschedule(vm, &condition->proxy.header);
}

/* Gives it the place of its first waiter. The ready queue is sorted by that, so it must not be
 * there. */
static ALWAYS_INLINE void stand_in_for_first(const Machine *vm, Condition *condition) {
    assert(condition->proxy.due != DUE_READY);
    const Transaction *first = condition->waiters.head;
    Transaction *header = &condition->proxy.header;
    header->priority = vm->options->wakes_all ? UINT32_MAX : first->priority;
    header->stamp = first->stamp;
    header->id = first->id;
}

/* For one that is on no list. */
static ALWAYS_INLINE void wake_or_discard(Machine *vm, Condition *condition) {
    if (condition->waiter_count == 0) {
        free_list_give(&vm->conditions, condition);
        return;
    }
    stand_in_for_first(vm, condition);
    make_ready(vm, &condition->proxy.header);
}

void wake_watchers(Machine *vm, Watch **cell) {
    /* One that has the cell to itself stays on it, since it will often find its relation still
     * false. */
    Proxy *first = &(*cell)->condition->proxy;
    if (!(*cell)->next && first->due < 0) {
        if (first->due == DUE_NEVER)
            make_ready(vm, &first->header);
        return;
    }
    while (*cell) {
        Condition *condition = (*cell)->condition;
        unpark(vm, condition);
        wake_or_discard(vm, condition);
    }
}

void wake_first_triggered(Machine *vm, const TriggerTree *tree) {
    Condition *condition = (Condition *)first_triggered(tree);
    if (!condition)
        return;
    assert(!condition->woken_by);
    unpark(vm, condition);
    condition->woken_by = tree;
    make_ready(vm, &condition->proxy.header);
}

/* Once it has been examined, or has lost the place at which it was woken. */
static ALWAYS_INLINE void wake_next_triggered(Machine *vm, Condition *condition) {
    const TriggerTree *tree = condition->woken_by;
    if (LIKELY(!tree))
        return;
    condition->woken_by = NULL;
    wake_first_triggered(vm, tree);
}

static ALWAYS_INLINE void add_waiter(Machine *vm, Condition *condition, Transaction *waiter) {
    if (!queue_append(&condition->waiters, waiter, BY_PRIORITY))
        queue_insert(&condition->waiters, waiter, BY_PRIORITY, &vm->budget);
    claims_of(waiter)->awaited = condition;
    condition->waiter_count++;
}

static ALWAYS_INLINE Transaction *take_waiter(Condition *condition) {
    condition->waiter_count--;
    return queue_pop(&condition->waiters, BY_PRIORITY);
}

static void move_waiters(Machine *vm, Condition *from, Condition *to) {
    while (from->waiter_count > 0)
        add_waiter(vm, to, take_waiter(from));
    free_list_give(&vm->conditions, from);
}

static ALWAYS_INLINE void watch_cell(Machine *vm, Condition *condition, Watch **cell) {
    Watch *watch = free_list_take(&vm->watches, &vm->budget);
    *watch = (Watch){*cell, cell, condition->watches, condition};
    if (*cell)
        (*cell)->link = &watch->next;
    *cell = condition->watches = watch;
}

/* Its relation has just been found false. A twin is another condition for the same statement and
 * locals, and the two are joined. It would watch the same cells, so where nobody
 * watches the first of them there is no need to look for one. */
static void park(Machine *vm, Condition *condition) {
    const bool may_have_twin =
        vm->trigger_count == 0 && vm->next_cell > vm->read_cells && *vm->read_cells[0];
    const uint64_t key =
        may_have_twin ? key_of(vm, condition->until, condition->waiters.head, NULL) : 0;
    Condition *twin = key != 0 ? find_twin(vm, condition, key) : NULL;
    /* A twin that has been woken is in the ready queue, where its place must not change. */
    if (twin && twin->waiter_count >= condition->waiter_count && twin->proxy.due != DUE_READY) {
        move_waiters(vm, condition, twin);
        stand_in_for_first(vm, twin);
        return;
    }
    if (twin) {
        unpark(vm, twin);
        move_waiters(vm, twin, condition);
    }
    if (key != 0)
        make_findable(vm, condition, key);
    for (Watch ***cell = vm->read_cells; cell < vm->next_cell; cell++)
        if (!**cell || (**cell)->condition != condition)
            watch_cell(vm, condition, *cell);
    stand_in_for_first(vm, condition);
    while (UNLIKELY(vm->trigger_count > 0))
        add_trigger(vm, vm->triggers[--vm->trigger_count], &condition->proxy.header,
                    &condition->triggers);
    if (vm->alarm != NO_HORIZON) {
        condition->proxy.is_weekly = vm->alarm == vm->calendar_alarm;
        schedule(vm, &condition->proxy.header, vm->alarm);
    }
}

static ALWAYS_INLINE void change_backlog(const Machine *vm, const Instruction *until, int change) {
    until->state.backlog->length += change;
    until->state.backlog->area -= (double)(change * vm->now);
}

static ALWAYS_INLINE Condition *new_condition(Machine *vm, Instruction *until,
                                              Transaction *waiter) {
    /* One that is used again keeps the heap of its empty queue. */
    Condition *condition = free_list_take(&vm->conditions, &vm->budget);
    condition->proxy.header.pc = &vm->proxy_instruction;
    condition->proxy.header.due = DUE_BY_PROXY;
    condition->proxy.due = DUE_NEVER;
    condition->proxy.kind = PROXY_CONDITION;
    condition->until = until;
    assert(condition->waiter_count == 0 && !condition->watches && condition->key == 0);
    change_backlog(vm, until, 1);
    add_waiter(vm, condition, waiter);
    return condition;
}

void block_on_relation(Machine *vm, Instruction *until) {
    Transaction *waiter = current(vm);
    vm->ip = until;
    waiter->pc = target_of(vm, until, 0);
    waiter->due = DUE_AT_RELATION;
    waiter->stamp = take_stamp(vm);
    claims_of(waiter)->amount = until->quad;
    claims_of(waiter)->since = vm->now;
    claims_of(waiter)->turn = until->state.backlog->passes + until->state.backlog->length;
    park(vm, new_condition(vm, until, waiter));
    if (until->is_timed)
        start_timer(vm, waiter);
    tell_event(vm, EVENT_WAIT_UNTIL, waiter, NULL, 0);
}

static ALWAYS_INLINE Transaction *free_first(Machine *vm, Condition *condition) {
    Transaction *waiter = take_waiter(condition);
    change_backlog(vm, condition->until, -1);
    condition->until->state.backlog->passes++;
    stop_timer(vm, waiter);
    waiter->due = DUE_READY;
    return waiter;
}

Instruction *begin_examination(Machine *vm, Condition *condition) {
    assert(condition->proxy.kind == PROXY_CONDITION && condition->waiter_count > 0);
    set_current(vm, condition->waiters.head);
    vm->examined = condition;
    return condition->until;
}

/* Whether it is on the very cells that its relation has just read, and can have no twin. */
static bool is_parked_already(const Machine *vm, const Condition *condition) {
    Watch ***cell = vm->next_cell;
    const Watch *watch = condition->watches;
    for (; watch && cell > vm->read_cells && watch->link == cell[-1] && !watch->next;
         watch = watch->sibling)
        cell--;
    return !watch && cell == vm->read_cells && vm->alarm == NO_HORIZON && vm->trigger_count == 0 &&
           !condition->triggers;
}

Transaction *end_examination(Machine *vm, bool holds) {
    Condition *condition = vm->examined;
    vm->examined = NULL;
    wake_next_triggered(vm, condition);
    if (!holds && is_parked_already(vm, condition))
        return NULL;
    unpark(vm, condition);
    if (!holds) {
        park(vm, condition);
        return NULL;
    }
    while (vm->options->wakes_all && condition->waiter_count > 0)
        make_due(vm, free_first(vm, condition), 0);
    Transaction *mover = vm->options->wakes_all ? NULL : free_first(vm, condition);
    wake_or_discard(vm, condition);
    return mover;
}

void abandon_examination(Machine *vm, Instruction *resume) {
    Condition *condition = vm->examined;
    wake_next_triggered(vm, condition);
    unpark(vm, condition);
    Transaction *waiter = free_first(vm, condition);
    vm->examined = NULL;
    waiter->pc = resume;
    make_due(vm, waiter, 0);
    wake_or_discard(vm, condition);
}

void leave_condition(Machine *vm, Transaction *waiter) {
    Condition *condition = claims_of(waiter)->awaited;
    assert(condition && condition->waiter_count > 0);
    change_backlog(vm, condition->until, -1);
    queue_remove(&condition->waiters, waiter, BY_PRIORITY);
    claims_of(waiter)->awaited = NULL;
    wake_next_triggered(vm, condition);
    if (--condition->waiter_count == 0 || condition->proxy.due == DUE_READY ||
        condition->triggers) {
        unpark(vm, condition);
        wake_or_discard(vm, condition);
    } else {
        stand_in_for_first(vm, condition);
    }
}

void rejoin_condition(Machine *vm, Transaction *waiter) {
    wake_or_discard(vm, new_condition(vm, &vm->instructions[claims_of(waiter)->amount], waiter));
}
