/* The whole state of one run. Throughout the VM, a function that returns an instruction gives the
 * next one for the current transaction, or NULL if that has stopped. */
#ifndef SOL_VM_MACHINE_H
#define SOL_VM_MACHINE_H

#include <setjmp.h>

#include "entities.h"
#include "future.h"
#include "instruction.h"
#include "sol/random/random.h"
#include "sol/support/diagnostic.h"
#include "sol/vm/vm.h"

typedef struct Condition Condition;
typedef struct Measured Measured;

/* What a Results takes for each figure it names, with its share of a report. */
enum { BYTES_PER_RESULT = 64 };

typedef struct {
    Slot slot;
    uint32_t length;  /* 1 for a scalar */
    uint32_t columns; /* 0 unless it has two dimensions */
    Watch **watchers; /* for each element of a global that some relation reads */
    uint32_t index;
    Gauge *gauges;        /* for each element, if accumulated */
    bool is_observed;     /* a change must do more than store the value */
    bool is_recorded;     /* even while nobody waits for one */
    bool outlasted_reset; /* a global that began at 0, and was not when the statistics were cleared
                           */
} VariableState;

typedef struct {
    char *elements;
    uint32_t length;
    uint32_t element_size;
    bool has_rota; /* the model assigns its capacity */
} EntityState;

/* A block of one process's records. */
typedef struct Slab {
    struct Slab *next;
    char *records;
    size_t used, capacity;
} Slab;

typedef struct {
    Transaction *pool;
    int64_t transactions;
    uint32_t first_local; /* where the variables start in a record or frame, in Values */
    uint32_t size;        /* of a record or frame, in Values */
    Value *initial;       /* a record or frame with the starting values */
    Slab *slabs;
    Stream *streams;
    uint32_t first_variable; /* of those it owns, chained through Machine.next_variable */
} RoutineState;

typedef struct {
    uint32_t quad, routine;
    int64_t count;
    Watch *watchers;
    bool is_observed;
} LabelState;

typedef struct {
    Transaction *transaction;
    uint32_t generation;
    uint32_t next_free;
} Handle;

typedef struct {
    TimelineKind kind;
    uint32_t index, element; /* of the entity or variable */
    double counted;          /* the part of its area that earlier points hold */
    double areas[TIMELINE_MOST_POINTS];
} Series;

typedef struct {
    /* What the interpreter touches at every move comes first. */
    Value *bases[BASE_COUNT]; /* the local one is the current transaction, or NULL */
    int64_t now;
    int64_t steps;            /* moves, backward jumps and calls */
    int64_t next_check;       /* the last step before the limits are looked at again */
    int64_t fast_until;       /* the same, or 0 while every move needs the general code */
    int64_t steps_at_advance; /* before the clock last moved */
    int64_t other_steps;      /* those that were not moves */
    int64_t last_stamp, last_id;
    double ticks_per_unit;
    Queue ready;
    Future future;

    const Program *program;
    const RunOptions *options;
    Budget budget;
    Instruction *instructions;
    Instruction *ip; /* the one being performed, or NULL */
    Instruction proxy_instruction;
    Instruction *extras; /* those that stand for no quad of their own */
    uint32_t extra_count;
    Parts parts;
    VariableState *variables;
    uint32_t *next_variable;
    EntityState *entities;
    RoutineState *routines;
    int64_t unread_count;
    ArgumentIndex arguments;
    Value *listed; /* room for the values of the longest list */
    LabelState *labels;
    uint32_t label_count;
    bool has_started;
    bool is_concluding; /* the run is over, and its declared figures are being worked out */
    bool is_undefined; /* the fault that is being raised would only leave such a figure undefined */
    Place declared_at; /* what is being laid out, before that */

    /* scheduler.c */
    int64_t last_move;    /* the clock before it last advanced, which an alarm may do in vain */
    bool has_chains;      /* one has been placed next to another, or a relation looks at one */
    bool moves_need_care; /* so each goes through `dispatch` */
    int64_t next_poll, idle_examinations;
    bool awaits_warmup;
    uint64_t fence; /* the time of an entry that only makes the fast path stop */
    uint64_t cancellations, most_cancellations;
    Event *kept_events;

    /* conditions.c, timers.c, facilities.c */
    FreeList conditions, watches, timers, interruptions;
    Watch ***read_cells, ***next_cell; /* noted by the relation being evaluated */
    uint64_t alarm;
    Condition *examined;
    bool is_last_look; /* the relation is evaluated because its time-out has come */
    struct {
        Condition **chains;
        size_t size, count;
    } parked;
    int64_t within_time; /* of the time-out of the statement being run */

    /* references.c and activation.c */
    Handle *handles;
    uint32_t handle_count, handle_capacity, free_handle;
    Transaction *urgent; /* the chain that moves next, whatever its priorities */

    /* statistics.c, timelines.c */
    int64_t statistics_start, moves_before_reset;
    Series *series;
    size_t series_count, series_omitted, point_count;
    int64_t span;
    Measured *measured;
    uint64_t period_count, periods_done;
    FigureKey *keys; /* of the program's statistics */

    /* printing.c, units.c, faults.c */
    bool is_tracing, line_has_items, has_lost_output;
    bool is_followed; /* it may trace, or keeps a log */
    bool is_shown;    /* that, or some entity is monitored */
    Buffer line;      /* of an output statement */
    Buffer pending;   /* bound for `pending_sink` */
    const Sink *pending_sink;
    Buffer message, old_state, log;
    struct UnitFiles *unit_files;
    uint64_t *fault_counts; /* by quad */
    bool *has_warned;       /* by quad: of a cancelled holder on its line */
    int64_t errors;

    jmp_buf exit;
    Ending ending;
    Status status;
} Machine;

/* Why `exit` was jumped to. */
enum { EXIT_ENDED = 1, EXIT_SKIPPED };

static inline Transaction *current(const Machine *vm) {
    return (Transaction *)vm->bases[BASE_LOCAL];
}

static inline void set_current(Machine *vm, Transaction *transaction) {
    vm->bases[BASE_LOCAL] = (Value *)transaction;
}

static ALWAYS_INLINE Value *at_slot(const Machine *vm, Slot slot) {
    return &vm->bases[slot.base][slot.index];
}

static inline Value value_of(const Machine *vm, uint32_t variable) {
    return *at_slot(vm, vm->variables[variable].slot);
}

static inline double as_real(Type type, Value value) {
    return type == TYPE_REAL ? value.real : (double)value.integer;
}

static inline const Quad *quad_of(const Machine *vm, const Instruction *ip) {
    return &vm->program->quads.items[ip->quad];
}

/* Stamps are even, which leaves room to stand just behind one. */
static ALWAYS_INLINE int64_t take_stamp(Machine *vm) {
    return vm->last_stamp += 2;
}

static ALWAYS_INLINE bool is_busy(const Machine *vm, const Facility *facility) {
    return facility->holder && (facility->strength > 0 || vm->program->dialect == DIALECT_SOL);
}

/* Only the places in procedures where a move can begin do this, so that no others pay for it. */
static ALWAYS_INLINE void load_frame(Machine *vm) {
    const Calls *calls = vm->parts == PARTS_HEADER ? NULL : claims_of(current(vm))->calls;
    if (calls && calls->values)
        vm->bases[BASE_FRAME] = calls->values + calls->frame;
}

static inline const Override *find_override(const Machine *vm, uint32_t variable) {
    const Override *found = NULL;
    for (size_t i = 0; i < vm->options->override_count; i++)
        if (vm->options->overrides[i].variable == variable)
            found = &vm->options->overrides[i];
    return found;
}

/* After work that may have taken long, so that Ctrl-C is not kept waiting. */
static inline void poll_soon(Machine *vm) {
    vm->next_poll = vm->next_check = vm->fast_until = 0;
}

static inline Identity *entity_element(const Machine *vm, uint32_t entity, uint32_t element) {
    const EntityState *state = &vm->entities[entity];
    return (Identity *)(void *)(state->elements + (size_t)element * state->element_size);
}

static inline LabelState *label_at(const Machine *vm, uint32_t quad) {
    return vm->instructions[quad].on.object;
}

/* Of a facility or a store. */
static inline WaitingLine *line_at(const Machine *vm, void *resource) {
    const bool is_facility =
        vm->program->entities.items[((Identity *)resource)->entity].kind == ENTITY_FACILITY;
    return is_facility ? &((Facility *)resource)->line : &((Store *)resource)->line;
}

#endif
