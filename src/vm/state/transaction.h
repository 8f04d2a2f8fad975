/* A transaction is a small pooled record: a header, then only the optional parts that its model
 * needs, then its locals. */
#ifndef SOL_VM_TRANSACTION_H
#define SOL_VM_TRANSACTION_H

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

#include "sol/support/compiler_features.h"
#include "sol/support/value.h"

typedef struct Instruction Instruction;
typedef struct Transaction Transaction;
typedef struct Watch Watch;
typedef struct Set Set;
typedef struct Store Store;
typedef struct Timer Timer;
typedef struct Entry Entry;
typedef struct Service Service;
typedef struct Extras Extras;

/* `due` holds a time in the future, or one of these. For the transaction that is moving it is out
 * of date, and must not be looked at. */
enum {
    DUE_READY = -1,
    DUE_AT_FACILITY = -2,
    DUE_AT_STORE = -3,
    DUE_AT_RELATION = -4,
    DUE_PAUSED = -5, /* it would be ready or waiting, but its clocks stand still */
    DUE_PASSIVE = -6,
    DUE_CHAINED = -7,   /* it moves straight after another */
    DUE_CANCELLED = -8, /* kept because it still holds a facility */
    DUE_NEVER = -9,     /* in no list at all */
    DUE_BY_PROXY = -10, /* this header is that of a Proxy */
    DUE_BY_ENTRY = -11  /* or of an Entry */
};

struct Transaction {
    Instruction *pc;
    int64_t due;
    int64_t stamp;
    Transaction *next; /* in a queue or the pool; itself while in a queue's heap */
    union {
        Transaction *previous;
        uint64_t heap_index;
    } place;
    uint32_t priority;
    uint32_t process;
    int64_t id; /* from 1, in the order of creation */
};

/* A frame starts with these; the procedure's variables follow. */
enum { FRAME_CALL_QUAD, FRAME_CALLER, FRAME_HEADER_VALUES };

/* A stack of frames. */
typedef struct {
    Value *values;
    uint32_t frame, size, capacity, depth;
} Calls;

enum { MORE_SHARES = 3 };

/* The units that a transaction has entered and not left, for the deadlock report alone. */
typedef struct {
    Store *store;
    int64_t units;
} Share;

/* Of one that has units in several stores. */
typedef struct {
    int64_t owner; /* the id they belong to; the record may have been used again since */
    int count;
    Share held[MORE_SHARES];
} Shares;

/* For models that queue, wait until or call. A pooled record holds nothing, and has no timer. */
typedef struct {
    void *awaited;  /* the Facility, Store or Condition */
    int64_t amount; /* the strength or the units asked for, or the quad of its `wait until` */
    int64_t since;  /* when it queued; while paused, the time it has left to wait */
    int64_t turn;   /* how many will have been served before it, if nobody overtakes it */
    uint32_t holds, interrupts;
    Timer *timer;
    Calls *calls;
    Share share;
    Extras *extras;
} Claims;

/* For models with references. A pooled record is in no chain or set, and nobody watches it. */
typedef struct {
    int64_t reference; /* to itself: its handle, under that handle's generation */
    /* The head of a chain stands in the queues with the priority and stamp of the chain's place. */
    uint32_t own_priority;
    bool is_placed;              /* in its chain, beside the member whose place the chain has */
    bool was_promoted;           /* while it was so placed */
    int64_t own_stamp;           /* 0 when the header holds its own */
    Transaction *before, *after; /* in a chain of moves that follow one another */
    int64_t chain_time;
    Set *set;
    Transaction *predecessor, *successor;
    int64_t joined, turn; /* in its set, like `since` and `turn` in a queue */
    Watch *watchers;
    struct Interruption *interruptions;
} Links;

/* What the records of a run hold. Each includes those before it. */
typedef enum { PARTS_HEADER, PARTS_CLAIMS, PARTS_LINKS } Parts;

static inline Claims *claims_of(Transaction *transaction) {
    return (Claims *)(transaction + 1);
}

static inline void drop_calls(Transaction *transaction) {
    Calls *calls = claims_of(transaction)->calls;
    if (calls)
        calls->frame = calls->size = calls->depth = 0;
}

static inline Links *links_of(Transaction *transaction) {
    return (Links *)(claims_of(transaction) + 1);
}

/* Stands in the lists of events for something that may or may not turn out to be a move. */
typedef struct {
    Transaction header;
    int64_t due;
    enum { PROXY_TIMER, PROXY_CONDITION, PROXY_OPENING } kind;
    bool is_weekly; /* it is due only because a calendar opens or closes */
} Proxy;

struct Timer {
    Proxy proxy;
    Transaction *owner;
    Instruction *within;
    int64_t left; /* while it is paused, which its proxy shows by being due never */
};

static inline Proxy *as_proxy(Transaction *entry) {
    assert(entry->due == DUE_BY_PROXY);
    return (Proxy *)entry;
}

static inline int64_t *due_of(Transaction *entry) {
    return entry->due == DUE_BY_PROXY ? &((Proxy *)entry)->due : &entry->due;
}

/* Two stamps can be equal only where chains have outlived the member whose place they took. */
static inline bool moves_before(const Transaction *a, const Transaction *b) {
    if (a->priority != b->priority)
        return a->priority > b->priority;
    return a->stamp != b->stamp ? a->stamp < b->stamp : a->id < b->id;
}

#endif
