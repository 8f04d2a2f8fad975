/* A stretch of one run, as plain data for the animation: the ways that transactions took, and who
 * stayed where from when to when. Times are in ticks. */
#ifndef SOL_RECORDING_H
#define SOL_RECORDING_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/figure_key.h"
#include "sol/support/memory.h"

/* These keep the page small. */
enum {
    RECORDING_MOST_EVENTS = 20000,  /* steps and stays together */
    RECORDING_MOST_CLOSURES = 2000, /* among those */
    RECORDING_MOST_NODES = 100,
    RECORDING_MOST_ARROWS = 300,
    RECORDING_MOST_SITES = 300,
    LONGEST_ARRAY_OF_NODES = 5, /* a longer array is one node */
    LONGEST_ARRAY_OF_SITES = 32 /* and one longer than this is one site as well */
};

#define NOT_RECORDED UINT32_MAX
#define STILL_THERE INT64_MAX

typedef enum { NODE_START, NODE_LABEL, NODE_ENTITY, NODE_END } NodeKind;

/* A point of the map. */
typedef struct {
    NodeKind kind;
    const char *name;
    uint32_t process; /* of a start or an end */
    /* The rest is for an entity. It has the figures of these among the subject's results. */
    Subject subject;
    size_t first_result, result_count;
    uint32_t folded;        /* the elements of an array that it stands for, or 0 */
    const char *subscripts; /* of those, such as `[1..6]` */
} FlowNode;

typedef enum {
    PASSAGE_PLAIN,
    PASSAGE_CREATED,
    PASSAGE_GAVE_UP,
    PASSAGE_DIVERTED,
    PASSAGE_SUSPENDS /* it comes to put the resource out of service */
} Passage;

typedef struct {
    uint32_t from, to;
    Passage passage;
    int64_t count; /* within the stretch: 0 if it was taken only before that */
} FlowArrow;

typedef struct {
    int64_t time, transaction;
    uint32_t process, arrow;
} FlowStep;

typedef enum {
    SITE_SINGLE, /* a facility, store or set */
    SITE_ANY,    /* the queue of those who will take any element of an array */
    SITE_ARRAY   /* all of a long array */
} SiteKind;

/* Where transactions stay. */
typedef struct {
    SiteKind kind;
    Subject subject;
    const char *name;
    uint32_t node, calendar; /* or NOT_RECORDED */
} Site;

typedef enum {
    STAY_HOLDING, /* or being a member of a set */
    STAY_QUEUED,
    STAY_INTERRUPTED,
    /* These are of no transaction: */
    STAY_DOWN,
    STAY_CAPACITY,
    STAY_CLOSED, /* its `site` is the number of a calendar */
    STAY_KIND_COUNT
} StayKind;

/* It covers the moments from `from`, which may precede the stretch, to just before `to`. */
typedef struct {
    StayKind kind;
    uint32_t site;
    int64_t from, to;
    int64_t amount;      /* units held or the capacity; else 1, or the size of a crowd */
    int64_t transaction; /* 0 for a crowd that was there at the start, too large to be listed */
    uint32_t process;
    uint32_t element;      /* of a SITE_ARRAY, from 1; else 0 */
    uint32_t steps_before; /* its place among the steps, which times do not give if they tie */
} Stay;

/* Set `from` and `to` in a zeroed one, and the run fills in the rest. It lowers `to` if it ends
 * sooner or has too many events: below `from` if it never got that far. */
typedef struct Recording {
    int64_t from, to;
    bool is_cut_short;       /* for having too many events */
    bool skips_first_moment; /* for having too many by itself */
    bool is_partial;         /* nodes, arrows or sites are left out */
    bool has_crowds, has_calendars;
    ARRAY(const char *) processes; /* by routine */
    ARRAY(FlowNode) nodes;
    ARRAY(FlowArrow) arrows;
    ARRAY(Site) sites;
    ARRAY(FlowStep) steps; /* by time */
    ARRAY(Stay) stays;     /* those of one site by `from` */
    Arena names;
} Recording;

void recording_free(Recording *recording);

#endif
