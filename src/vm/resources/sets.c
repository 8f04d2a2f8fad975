/* Ordered sets of transactions. */
#include "resources.h"
#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"

void set_insert(Machine *vm, Set *set, Transaction *member, Transaction *successor) {
    Links *links = links_of(member);
    Transaction **back = successor ? &links_of(successor)->predecessor : &set->last;
    assert(!links->set && (!successor || links_of(successor)->set == set));
    tell_old_state(vm, &set->identity);
    links->set = set;
    links->joined = vm->now;
    links->turn = set->exits + set->length.value;
    links->successor = successor;
    links->predecessor = *back;
    *(*back ? &links_of(*back)->successor : &set->first) = member;
    *back = member;
    level_raise(&set->length, vm->now, 1);
    set->entries++;
    notify(vm, &links->watchers);
    tell_event(vm, EVENT_JOIN_SET, member, &set->identity, 1);
    announce_change(vm, &set->identity);
}

void set_remove(Machine *vm, Transaction *member) {
    Set *set = member ? links_of(member)->set : NULL;
    if (!set)
        return;
    Links *links = links_of(member);
    tell_old_state(vm, &set->identity);
    *(links->predecessor ? &links_of(links->predecessor)->successor : &set->first) =
        links->successor;
    *(links->successor ? &links_of(links->successor)->predecessor : &set->last) =
        links->predecessor;
    links->set = NULL;
    links->predecessor = links->successor = NULL;
    level_lower(&set->length, vm->now, 1);
    set->exits++;
    set->stayed += (double)(vm->now - links->joined);
    tell_event(vm, EVENT_LEAVE_SET, member, &set->identity, 1);
    announce_change(vm, &set->identity);
}

void set_clear(Machine *vm, const Set *set) {
    while (set->first)
        set_remove(vm, set->first);
}
