/* What a facility or store needs beyond a plain queue, if the model gives it a calendar, suspends
 * it, or asks for it with `any`, `and`, `by` or `overtaking`. Every `seize` or `enter` of such a
 * resource is a Request, which stands in several queues at once by way of entries. */
#ifndef SOL_STATE_SERVICE_H
#define SOL_STATE_SERVICE_H

#include "calendar.h"
#include "entities.h"

typedef struct {
    Identity *resource;
    int64_t amount; /* the strength or the units */
} Part;

typedef enum {
    WANTS_ALL,    /* of its parts; it is joint if there are several */
    WANTS_ONE,    /* of its parts, which are elements of one pool */
    WANTS_OF_POOL /* any element; its one part is the pool */
} Wants;

typedef struct Request {
    Transaction *owner;
    Wants wants;
    bool overtakes;
    Part *parts;
    uint32_t part_count, part_capacity;
    Identity *pool;       /* unless it wants all */
    uint32_t destination; /* the variable that gets the number of the element */
    /* Its place in every queue: */
    int64_t strength;
    uint32_t priority;
    double rank;
    int64_t stamp;
    Entry *entries;
} Request;

static inline bool is_joint(const Request *request) {
    return request->wants == WANTS_ALL && request->part_count > 1;
}

static inline bool is_wide(const Request *request) {
    return request->wants != WANTS_ALL || request->part_count > 1;
}

static inline bool request_precedes(const Request *a, const Request *b) {
    if (a->strength != b->strength)
        return a->strength > b->strength;
    if (a->priority != b->priority)
        return a->priority > b->priority;
    return a->rank != b->rank ? a->rank < b->rank : a->stamp < b->stamp;
}

/* A request's place in one queue, which is ordered BY_REQUEST. */
struct Entry {
    Transaction header; /* of which the queue uses the links alone */
    Request *request;
    Queue *queue;
    Entry *sibling; /* of the same request */
};

static inline Request *request_at(const Transaction *entry) {
    assert(entry->due == DUE_BY_ENTRY);
    return ((const Entry *)entry)->request;
}

/* The units that one transaction has of a store that the model suspends. */
typedef struct Holding {
    Store *store;
    Transaction *holder;
    int64_t units;
    struct Holding *next, **link; /* among those of the store; `link` points at this one */
    struct Holding *sibling;      /* of the same holder */
} Holding;

/* The areas behind utilization and downtime. Their clock is the time that the resource was open. */
typedef struct {
    Level working;   /* the units held while not suspended */
    Level available; /* the greater of the capacity and the units held */
    Level down;      /* 1 while suspended */
} Duty;

/* An array on which the model uses `any`. It has one more element, after the last, which holds the
 * queue and the figures of the array as one resource. */
typedef struct {
    Identity *whole;
    uint64_t *vacant;      /* a bit for each element that is not suspended and has room */
    uint32_t first_vacant; /* no earlier word of those has a bit set */
    int64_t weakest;       /* the least strength with which any element has been seized */
    int64_t least_capacity;
    int64_t element_waiters; /* the requests that wait for particular elements */
    bool is_plain;           /* see pools.c */
} Pool;

struct Service {
    Queue in_turn; /* the requests that hold up those behind them: all but the joint ones */
    Queue passing; /* those that may be granted before others ahead: joint, or overtaking */
    Pool *pool;    /* or NULL, like the next two */
    CalendarState *calendar;
    Duty *duty;
    int64_t suspensions;
    Transaction *suspender; /* of a single suspension; the record may have been used again since */
    int64_t suspender_id;
    int64_t fewest_passing_units; /* that any passing request has ever asked for */
    int64_t backlog_since;        /* when its queue was last empty */
    Holding *holdings;
    double arrival_times; /* as in the line, for when that sum overflows */
    Identity *next_unsettled;
    bool is_unsettled;
    bool is_listed;    /* the model looks into the line's queue, so requests have entries there */
    bool has_holdings; /* a store that the model suspends */
};

/* What only some transactions need. It is made on first use, and stays with the record. */
struct Extras {
    Shares shares;
    double excess; /* what rounding took from the units that it is queued for */
    Request request;
    Part first_part;
    Holding *holdings;
    int64_t stoppages; /* how many of the resources that it holds are suspended */
    /* The calendar of a `wait ... during`, as long as the transaction has that wait's stamp. */
    const CalendarState *calendar;
    int64_t calendar_stamp;
    bool has_suspended; /* some resource, at some time */
};

static inline Service *service_of(const Identity *resource) {
    return line_of(resource)->service;
}

/* The element that stands for the resource's whole array, or NULL. */
static inline Identity *pool_of(const Identity *resource) {
    const Service *service = service_of(resource);
    return service && service->pool ? service->pool->whole : NULL;
}

static inline bool is_whole_pool(const Identity *entity) {
    return is_resource(entity->kind) && pool_of(entity) == entity;
}

static inline bool is_suspended(const Identity *resource) {
    return service_of(resource) && service_of(resource)->suspensions > 0;
}

/* The clock of a Duty. */
static inline int64_t open_time(const Service *service, int64_t time) {
    return service->calendar ? calendar_open_time(service->calendar, time) : time;
}

/* Whether its clocks stand still because something that it holds is suspended. */
static inline bool is_stopped(Transaction *transaction) {
    const Extras *extras = claims_of(transaction)->extras;
    return extras && extras->stoppages > 0;
}

#endif
