/* Who holds, queues for or is interrupted at each resource and set, and from when to when. */
#include <stdlib.h>

#include "names.h"
#include "recorder.h"
#include "sol/support/hash.h"

/* Any more at the start of the stretch become crowds, which leaves room for what happens in it. */
enum { MOST_LISTED_AT_START = RECORDING_MOST_EVENTS / 4 };

static void link_stay(OpenStay *older, OpenStay *newer, int ring) {
    older->rings[ring].newer = newer;
    newer->rings[ring].older = older;
}

static void join_ring(Recorder *recorder, OpenStay **head, OpenStay *open, int ring) {
    if (!*head) {
        *head = arena_allocate(&recorder->storage, 1, sizeof **head);
        link_stay(*head, *head, ring);
    }
    link_stay((*head)->rings[ring].older, open, ring);
    link_stay(open, *head, ring);
}

static void leave_ring(OpenStay *open, int ring) {
    link_stay(open->rings[ring].older, open->rings[ring].newer, ring);
    link_stay(open, open, ring);
}

static size_t record_stay(Recording *recording, Stay stay) {
    stay.steps_before = (uint32_t)recording->steps.count;
    ARRAY_PUSH(recording->stays, stay);
    return recording->stays.count - 1;
}

static OpenStay *open_stay(Recorder *recorder, Stay stay) {
    OpenStay *open;
    if (recorder->spare_stays.count > 0) {
        open = recorder->spare_stays.items[--recorder->spare_stays.count];
    } else {
        open = arena_allocate(&recorder->storage, 1, sizeof *open);
        ARRAY_PUSH(recorder->open_stays, open);
    }
    stay.from = recorder->vm->now;
    stay.to = STILL_THERE;
    *open = (OpenStay){.stay = stay, .serial = ++recorder->last_serial};
    for (int ring = 0; ring < RING_COUNT; ring++)
        link_stay(open, open, ring);
    if (recorder->phase == RECORDER_WITHIN)
        open->recorded = record_stay(recorder->recording, stay);
    return open;
}

/* A recorded stay has one amount, so it ends here, and another goes on with the new one. */
static void change_amount(Recorder *recorder, OpenStay *open, int64_t change) {
    Recording *recording = recorder->recording;
    open->stay.amount += change;
    open->stay.from = recorder->vm->now;
    if (recorder->phase == RECORDER_WITHIN) {
        size_t *index = open->recorded == IN_CROWD
                            ? &recorder->sites[open->stay.site].crowds[open->stay.kind]
                            : &open->recorded;
        assert(*index < recording->stays.count);
        Stay rest = recording->stays.items[*index];
        rest.from = recording->stays.items[*index].to = recorder->vm->now;
        rest.amount += change;
        if (rest.amount > 0 || rest.kind == STAY_CAPACITY)
            *index = record_stay(recording, rest);
    }
    if (open->stay.amount > 0 || open->stay.kind == STAY_CAPACITY)
        return;
    for (int ring = 0; ring < RING_COUNT; ring++)
        leave_ring(open, ring);
    open->serial = 0;
    ARRAY_PUSH(recorder->spare_stays, open);
}

static ElementRecord *record_of(const Recorder *recorder, const Identity *entity) {
    assert(recorder->elements[entity->entity]);
    return &recorder->elements[entity->entity][entity->element];
}

static Stay stay_at(const Recorder *recorder, StayKind kind, const Identity *entity) {
    const uint32_t site = record_of(recorder, entity)->site;
    const bool is_numbered = recorder->recording->sites.items[site].kind == SITE_ARRAY &&
                             entity->element < recorder->vm->entities[entity->entity].length;
    return (Stay){
        .kind = kind, .site = site, .amount = 1, .element = is_numbered ? entity->element + 1 : 0};
}

static OpenStay **bucket_of(Recorder *recorder, int64_t owner, uint32_t entity, uint32_t element) {
    const uint64_t hash = hash_mix(hash_mix((uint64_t)owner) + ((uint64_t)entity << 32 | element));
    return &recorder->buckets[hash % STAY_BUCKETS];
}

/* Or NULL. */
static OpenStay *find_stay(Recorder *recorder, StayKind kind, const Transaction *owner,
                           const Identity *entity) {
    const OpenStay *head = *bucket_of(recorder, owner->id, entity->entity, entity->element);
    for (OpenStay *open = head ? head->rings[RING_OF_BUCKET].older : NULL; open != head;
         open = open->rings[RING_OF_BUCKET].older)
        if (open->stay.transaction == owner->id && open->stay.kind == kind &&
            open->entity == entity->entity && open->element == entity->element)
            return open;
    return NULL;
}

void begin_stay(Recorder *recorder, StayKind kind, const Transaction *owner, const Identity *entity,
                int64_t amount) {
    if (amount == 0)
        return;
    OpenStay *held = kind == STAY_HOLDING ? find_stay(recorder, kind, owner, entity) : NULL;
    if (held) {
        change_amount(recorder, held, amount);
        return;
    }
    Stay stay = stay_at(recorder, kind, entity);
    stay.amount = amount;
    stay.transaction = owner->id;
    stay.process = owner->process;
    OpenStay *open = open_stay(recorder, stay);
    open->entity = entity->entity;
    open->element = entity->element;
    join_ring(recorder, bucket_of(recorder, owner->id, entity->entity, entity->element), open,
              RING_OF_BUCKET);
    join_ring(recorder,
              kind == STAY_HOLDING ? &record_of(recorder, entity)->holders
                                   : &traveller_of(recorder, owner)->stays[kind],
              open, RING_OF_FELLOWS);
}

bool end_stay(Recorder *recorder, StayKind kind, const Transaction *owner, const Identity *entity) {
    OpenStay *open = find_stay(recorder, kind, owner, entity);
    if (!open && is_resource(entity->kind) && pool_of(entity))
        open = find_stay(recorder, kind, owner, pool_of(entity));
    if (open)
        change_amount(recorder, open, -open->stay.amount);
    return open != NULL;
}

void end_all_stays(Recorder *recorder, StayKind kind, const Transaction *owner) {
    const OpenStay *head = traveller_of(recorder, owner)->stays[kind];
    for (OpenStay *open; head && (open = head->rings[RING_OF_FELLOWS].older) != head;)
        change_amount(recorder, open, -open->stay.amount);
}

void give_back_units(Recorder *recorder, const Transaction *giver, const Identity *entity,
                     int64_t units) {
    for (OpenStay *open = find_stay(recorder, STAY_HOLDING, giver, entity); units > 0;
         open = NULL) {
        if (!open)
            open = record_of(recorder, entity)->holders->rings[RING_OF_FELLOWS].newer;
        assert(open->stay.amount > 0);
        const int64_t taken = units < open->stay.amount ? units : open->stay.amount;
        change_amount(recorder, open, -taken);
        units -= taken;
    }
}

void record_down(Recorder *recorder, const Identity *resource, bool is_down) {
    ElementRecord *element = record_of(recorder, resource);
    if (is_down)
        element->down = open_stay(recorder, stay_at(recorder, STAY_DOWN, resource));
    else
        change_amount(recorder, element->down, -1);
}

void record_capacity(Recorder *recorder, const Identity *resource, int64_t capacity) {
    ElementRecord *element = record_of(recorder, resource);
    /* So that the sum over a long array fits. */
    const int64_t most = INT64_MAX / recorder->vm->entities[resource->entity].length;
    capacity = capacity < most ? capacity : most;
    change_amount(recorder, recorder->sites[element->site].capacity, capacity - element->capacity);
    element->capacity = capacity;
}

static uint32_t add_site(Recorder *recorder, SiteKind kind, const Identity *entity) {
    Recording *recording = recorder->recording;
    const Entity *declared = &recorder->vm->program->entities.items[entity->entity];
    const uint32_t site = (uint32_t)recording->sites.count;
    Buffer name = {0};
    if (kind == SITE_SINGLE)
        add_entity_name(recorder->vm, entity, &name);
    else
        buffer_add_text(&name, declared->name);
    ARRAY_PUSH(
        recording->sites,
        ((Site){kind, (Subject)entity->kind, keep_recorded_name(recording, &name), NOT_RECORDED,
                declared->calendar == ABSENT ? NOT_RECORDED : declared->calendar}));
    buffer_free(&name);
    if (kind != SITE_ANY && is_resource(entity->kind))
        recorder->sites[site].capacity =
            open_stay(recorder, (Stay){.kind = STAY_CAPACITY, .site = site});
    return site;
}

static void add_sites_of(Recorder *recorder, uint32_t entity) {
    const Machine *vm = recorder->vm;
    const EntityState *state = &vm->entities[entity];
    const bool is_long = state->length > LONGEST_ARRAY_OF_SITES;
    if (recorder->recording->sites.count + (is_long ? 1 : state->count) > RECORDING_MOST_SITES) {
        recorder->recording->is_partial = true;
        return;
    }
    ElementRecord *elements = recorder->elements[entity] =
        arena_allocate(&recorder->storage, state->count, sizeof *elements);
    const uint32_t shared =
        is_long || state->count > state->length
            ? add_site(recorder, is_long ? SITE_ARRAY : SITE_ANY, whole_entity(vm, entity))
            : NOT_RECORDED;
    for (uint32_t i = 0; i < state->count; i++) {
        const Identity *element = entity_element(vm, entity, i);
        elements[i].site =
            is_long || i == state->length ? shared : add_site(recorder, SITE_SINGLE, element);
        if (i < state->length && is_resource(element->kind))
            record_capacity(recorder, element,
                            element->kind == ENTITY_STORE ? as_store(element)->capacity : 1);
    }
}

void start_sites(Recorder *recorder) {
    const Program *program = recorder->vm->program;
    recorder->elements =
        arena_allocate(&recorder->storage, program->entities.count + 1, sizeof(ElementRecord *));
    for (uint32_t i = 0; i < program->entities.count; i++)
        if (program->entities.items[i].kind != ENTITY_TABLE && recorder->vm->entities[i].length > 0)
            add_sites_of(recorder, i);
}

static int compare_ages(const void *first, const void *second) {
    const OpenStay *a = *(OpenStay *const *)first;
    const OpenStay *b = *(OpenStay *const *)second;
    return (a->serial > b->serial) - (a->serial < b->serial);
}

static void add_to_crowd(Recorder *recorder, OpenStay *open) {
    Recording *recording = recorder->recording;
    size_t *crowd = &recorder->sites[open->stay.site].crowds[open->stay.kind];
    if (*crowd == IN_CROWD)
        *crowd = record_stay(recording, (Stay){.kind = open->stay.kind,
                                               .site = open->stay.site,
                                               .from = open->stay.from,
                                               .to = STILL_THERE});
    int64_t *size = &recording->stays.items[*crowd].amount;
    *size = open->stay.amount > INT64_MAX - *size ? INT64_MAX : *size + open->stay.amount;
    open->recorded = IN_CROWD;
    recording->has_crowds = true;
}

void record_open_stays(Recorder *recorder) {
    Recording *recording = recorder->recording;
    for (size_t site = 0; site < recording->sites.count; site++)
        for (int kind = 0; kind < STAY_KIND_COUNT; kind++)
            recorder->sites[site].crowds[kind] = IN_CROWD;
    if (recorder->open_stays.count > 0)
        qsort(recorder->open_stays.items, recorder->open_stays.count, sizeof(OpenStay *),
              compare_ages);
    size_t listed = 0;
    for (size_t i = 0; i < recorder->open_stays.count; i++) {
        OpenStay *open = recorder->open_stays.items[i];
        if (open->serial == 0)
            continue;
        /* A long queue must not push the holder of a facility into a crowd. */
        const Site *site = &recording->sites.items[open->stay.site];
        const bool is_few = open->stay.kind == STAY_CAPACITY ||
                            (open->stay.kind == STAY_HOLDING && site->kind == SITE_SINGLE &&
                             site->subject == SUBJECT_FACILITY);
        if (is_few || ++listed <= MOST_LISTED_AT_START)
            open->recorded = record_stay(recording, open->stay);
        else
            add_to_crowd(recorder, open);
    }
}
