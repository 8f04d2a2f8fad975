/* Ordered sets of transactions. */
#include "printing.h"
#include "waiting.h"

void set_insert(Machine *vm, Set *set, Transaction *member, Transaction *successor) {
    Links *links = links_of(member);
    Transaction **back = successor ? &links_of(successor)->predecessor : &set->last;
    before_change(vm, &set->identity);
    links->set = set;
    links->joined = vm->now;
    links->successor = successor;
    links->predecessor = *back;
    *(*back ? &links_of(*back)->successor : &set->first) = member;
    *back = member;
    level_raise(&set->length, vm->now, 1);
    set->entries++;
    notify(vm, &links->watchers);
    after_change(vm, &set->identity);
}

void set_remove(Machine *vm, Transaction *member) {
    Links *links = links_of(member);
    Set *set = links->set;
    if (!set)
        return;
    before_change(vm, &set->identity);
    *(links->predecessor ? &links_of(links->predecessor)->successor : &set->first) =
        links->successor;
    *(links->successor ? &links_of(links->successor)->predecessor : &set->last) =
        links->predecessor;
    links->set = NULL;
    links->predecessor = links->successor = NULL;
    level_lower(&set->length, vm->now, 1);
    set->exits++;
    set->stayed += (double)(vm->now - links->joined);
    after_change(vm, &set->identity);
}
