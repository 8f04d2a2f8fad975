/* What makes a Recording. It follows the events from time 0, so that it knows who is where when the
 * stretch begins. It only reads the machine, and its memory is no part of the run's budget, so it
 * cannot change how a run goes. */
#ifndef SOL_EXPLAIN_RECORDER_H
#define SOL_EXPLAIN_RECORDER_H

#include "events.h"
#include "sol/support/hash_index.h"

/* The rings that a transaction's stay is in, each with a head that is no stay. Its fellows are the
 * other holders of the element, or else its owner's other stays of that kind. */
enum { RING_OF_BUCKET, RING_OF_FELLOWS, RING_COUNT };
enum { STAY_BUCKETS = 1 << 16 };

/* A stay that has not ended. */
typedef struct OpenStay {
    Stay stay;
    uint32_t entity, element;
    size_t recorded; /* once the stretch has begun: its index there, or IN_CROWD */
    int64_t serial;  /* 0 while it is not in use */
    struct {
        struct OpenStay *older, *newer;
    } rings[RING_COUNT];
} OpenStay;

#define IN_CROWD SIZE_MAX

/* What is known of the transaction that has one record of the machine. */
typedef struct {
    const Transaction *record;
    uint32_t node;
    Passage passage;                       /* by which it will come to its next node */
    OpenStay *stays[STAY_INTERRUPTED + 1]; /* rings of its waits and interrupts, by kind */
} Traveller;

typedef struct {
    uint32_t site;
    int64_t capacity;
    OpenStay *holders, *down; /* or NULL */
} ElementRecord;

typedef struct {
    OpenStay *capacity;
    size_t crowds[STAY_KIND_COUNT]; /* indices of recorded stays, or IN_CROWD for none */
} SiteRecord;

typedef struct Recorder {
    Machine *vm;
    Recording *recording;
    enum { RECORDER_AHEAD, RECORDER_WITHIN, RECORDER_PAST } phase;
    Arena storage;

    ARRAY(Traveller *) travellers;
    HashIndex traveller_index, arrow_index;
    uint32_t *label_nodes, *start_nodes, *end_nodes; /* by quad, and by routine */

    ElementRecord **elements; /* by entity; NULL for one that is not recorded */
    SiteRecord sites[RECORDING_MOST_SITES];
    ARRAY(OpenStay *) open_stays; /* in use or not */
    ARRAY(OpenStay *) spare_stays;
    OpenStay *buckets[STAY_BUCKETS]; /* by a hash of the owner and the element */
    int64_t last_serial;
} Recorder;

static inline const char *keep_recorded_name(Recording *recording, Buffer *name) {
    return arena_copy_text(&recording->names, buffer_text(name), name->length);
}

/* recorded_flow.c */
void start_flow(Recorder *recorder);
Traveller *traveller_of(Recorder *recorder, const Transaction *transaction);
void record_creation(Recorder *recorder, const Transaction *transaction);
void record_label(Recorder *recorder, const Transaction *transaction, uint32_t quad);
void record_visit(Recorder *recorder, const Transaction *transaction, const Identity *entity);
void record_end(Recorder *recorder, const Transaction *transaction);

/* recorded_stays.c. These take only entities that are recorded. */
void start_sites(Recorder *recorder);
/* Puts the stays that are open in the recording. */
void record_open_stays(Recorder *recorder);
void begin_stay(Recorder *recorder, StayKind kind, const Transaction *owner, const Identity *entity,
                int64_t amount);
/* Returns false if the owner has no such stay. One at a whole array counts for each element. */
bool end_stay(Recorder *recorder, StayKind kind, const Transaction *owner, const Identity *entity);
void end_all_stays(Recorder *recorder, StayKind kind, const Transaction *owner);
/* Its own units first, and then those that others have held longest. */
void give_back_units(Recorder *recorder, const Transaction *giver, const Identity *entity,
                     int64_t units);
void record_down(Recorder *recorder, const Identity *resource, bool is_down);
void record_capacity(Recorder *recorder, const Identity *resource, int64_t capacity);

#endif
