/* A run's memory, within its limit. It is all released when the run ends. */
#ifndef SOL_VM_BUDGET_H
#define SOL_VM_BUDGET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct Budget {
    uint64_t used, most;
    struct Block *blocks;
    char *next; /* of the block that small allocations are cut from */
    size_t room;
    /* Does not return. `is_limit` is false when it was the system that refused. */
    void (*run_out)(void *owner, bool is_limit);
    void *owner;
} Budget;

/* Zeroed. */
void *budget_allocate(Budget *budget, uint64_t count, size_t size);
/* For what grows: `contents` is NULL or an earlier result of this. New bytes are not zeroed. */
void *budget_resize(Budget *budget, void *contents, uint64_t count, size_t size);
/* Counts memory that is allocated elsewhere on the run's behalf. */
void budget_charge(Budget *budget, uint64_t count, size_t size);
void budget_free(Budget *budget);

/* Records of one size that are used again, and never for anything else: a pointer to one that was
 * given back still points at a record. Giving it back overwrites only its link. */
typedef struct {
    void *free;
    size_t size;
    size_t link_offset;
} FreeList;

static inline void *free_list_take(FreeList *list, Budget *budget) {
    char *record = list->free;
    if (!record)
        return budget_allocate(budget, 1, list->size);
    memcpy(&list->free, record + list->link_offset, sizeof list->free);
    return record;
}

static inline void free_list_give(FreeList *list, void *record) {
    memcpy((char *)record + list->link_offset, &list->free, sizeof list->free);
    list->free = record;
}

#endif
