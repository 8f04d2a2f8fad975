/* The whole state of one run. Throughout the VM, a function that returns an instruction gives the
 * next one for the current transaction, or NULL if that has stopped. */
#ifndef SOL_VM_MACHINE_H
#define SOL_VM_MACHINE_H

#include <assert.h>
#include <setjmp.h>

#include "entities.h"
#include "future.h"
#include "instruction.h"
#include "service.h"
#include "sol/random/random.h"
#include "sol/support/diagnostic.h"
#include "sol/vm/vm.h"

typedef struct Condition Condition;
typedef struct Measured Measured;
typedef struct Trigger Trigger;
typedef struct TriggerTree TriggerTree;

/* What a Results takes for each figure it names, with its share of a report. */
enum { BYTES_PER_RESULT = 64 };

typedef struct VariableState {
    Slot slot;
    uint32_t length;        /* 1 for a scalar */
    uint32_t columns;       /* 0 unless it has two dimensions */
    Watch **watchers;       /* for each element of a global that some relation reads */
    TriggerTree **triggers; /* likewise, once any waiter has one on it */
    uint32_t index;
    Type type;
    Gauge *gauges;        /* for each element, if accumulated */
    bool notifies;        /* a change may have to be told to a waiter, monitor, gauge or edition */
    bool always_notifies; /* to any of those but a watcher */
    bool is_monitored;
    bool has_edition;     /* it is an array that `discrete` draws by, and not a parameter */
    bool is_folded;       /* it has no name, and is given a value that is worked out at load */
    bool outlasted_reset; /* a global that began at 0, but was not 0 when statistics were cleared */
} VariableState;

/* How a real depends on the clock, in a model with `time in`. */
typedef enum {
    CLOCK_NOT_USED,
    CLOCK_SCALED, /* through a product, a quotient or the like */
    CLOCK_TIME    /* through sums and differences alone, so it is a time in the model's unit */
} ClockUse;

typedef struct {
    char *elements;
    uint32_t length;
    uint32_t count; /* of those that have figures: for a pool, one more than `length` */
    uint32_t element_size;
    bool has_service;
    bool has_requests;      /* it is asked for with `any`, `and`, `by` or `overtaking` */
    bool has_rota;          /* the model assigns its capacity */
    bool has_rounded_units; /* some `enter` or `leave` of it is given a real */
    ClockUse entries;       /* of a table */
} EntityState;

/* A block of one process's records. */
typedef struct Slab {
    struct Slab *next;
    char *records;
    size_t used, capacity;
} Slab;

typedef struct RoutineState {
    Transaction *pool;
    int64_t transactions;
    uint32_t first_local; /* where the variables start in a record or frame, in Values */
    uint32_t size;        /* of a record or frame, in Values */
    Value *initial;       /* a record or frame with the starting values */
    Slab *slabs;
    Stream *streams;
    uint32_t *variables; /* those it inherits and then its own, as declared */
    uint32_t variable_count;
} RoutineState;

typedef struct LabelState {
    uint32_t quad, routine;
    int64_t count;
    Watch *watchers;
    bool notifies; /* a waiter or the log may have to be told of an arrival */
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

/* A stretch of time in which nobody has moved. */
typedef struct {
    int64_t steps; /* the run's, all the while; -1 ends the lull */
    int64_t since;
    bool has_only_calendars; /* no other event was pending at `since` */
} Lull;

/* Where the items of one `output` statement begin in the line. A function that it calls may be in
 * the middle of another. */
typedef struct {
    uint32_t call_depth;
    size_t length;
} OutputMark;

typedef struct Machine {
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
    EntityState *entities;
    RoutineState *routines;
    int64_t unread_count;
    ArgumentIndex arguments;
    Value *listed; /* room for the longest list of weights */
    LabelState *labels;
    uint32_t label_count;
    int64_t last_edition;
    bool has_started;
    bool may_suspend;
    bool is_concluding; /* the run is over, and its declared figures are being worked out */
    bool is_undefined;  /* the fault being raised only leaves a declared figure undefined */
    Place declared_at;  /* of what is being laid out, before the run has started */

    /* Choosing the next move */
    int64_t last_move;    /* the clock before it last advanced, which an alarm may do in vain */
    bool has_chains;      /* one has been placed next to another, or a relation looks at one */
    bool moves_need_care; /* each move must be chosen by `dispatch` */
    bool awaits_warmup;
    bool is_last_look; /* the relation is evaluated because its time-out has come */
    int64_t next_poll, idle_examinations;
    uint64_t
        fence; /* the time of an event that is no move, but sends the interpreter to `dispatch` */
    uint64_t cancellations, most_cancellations;
    Event *kept_events;

    /* Relations, time-outs and interrupts */
    FreeList conditions, watches, timers, interruptions;
    Watch ***read_cells, ***next_cell; /* noted by the relation being evaluated */
    size_t cell_capacity;
    Trigger *triggers; /* noted likewise, and used up by parking its waiter */
    size_t trigger_count;
    FreeList trigger_nodes;
    uint64_t trigger_serial;
    uint64_t alarm; /* when the clock may next change the answer of that relation */
    Condition *examined;
    struct {
        Condition **chains;
        size_t size, count;
    } parked;
    int64_t within_time; /* of the time-out of the statement being run */

    /* Requests, calendars and suspensions */
    FreeList entries, holdings;
    Identity *unsettled; /* chained through their services */
    int64_t waiting_requests;
    int64_t wide_requests; /* those of them that wait for several resources */
    CalendarState *calendars;
    Proxy opening;
    uint64_t calendar_alarm; /* the latest `alarm` that a calendar has set */
    Lull lull;

    /* References and activation */
    Handle *handles;
    uint32_t handle_count, handle_capacity, free_handle;
    Transaction *urgent; /* the chain that moves next, whatever its priorities */

    /* Statistics, timelines and periods */
    int64_t statistics_start, moves_before_reset;
    Series *series;
    size_t series_count, series_omitted, point_count;
    int64_t span;
    Measured *measured;
    uint64_t period_count, periods_done;
    FigureKey *keys; /* of the program's statistics */

    /* What the run says */
    bool is_tracing, has_lost_output;
    bool may_trace_or_log;
    bool tells_events; /* to the trace, the log or the monitor of some entity */
    Buffer line;       /* of the output statements in progress */
    ARRAY(OutputMark) line_marks;
    Buffer pending; /* bound for `pending_sink` */
    const Sink *pending_sink;
    Buffer message, old_state, log;
    struct UnitFiles *unit_files;
    struct Recorder *recorder;
    uint64_t *fault_counts; /* by quad */
    bool *has_warned;       /* by quad: on its line */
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
    assert(slot.base < BASE_COUNT && vm->bases[slot.base]);
    return &vm->bases[slot.base][slot.index];
}

static inline Value value_of(const Machine *vm, uint32_t variable) {
    assert(variable < vm->program->variables.count);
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

/* Points the frame's base at the call that the current transaction is in. */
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
    assert(entity < vm->program->entities.count && element < state->count);
    return (Identity *)(void *)(state->elements + (size_t)element * state->element_size);
}

/* What the entity's name means without a subscript: itself, or a pool as one resource. */
static inline Identity *whole_entity(const Machine *vm, uint32_t entity) {
    return entity_element(vm, entity, vm->entities[entity].count - 1);
}

/* A local of a transaction that need not be moving, or a variable of the call that it is in. */
static inline Value *own_variable(Transaction *transaction, Slot slot) {
    assert(slot.base != BASE_STATIC);
    if (slot.base == BASE_LOCAL)
        return (Value *)transaction + slot.index;
    const Calls *calls = claims_of(transaction)->calls;
    return &calls->values[calls->frame + slot.index];
}

static ALWAYS_INLINE Extras *extras_of(Machine *vm, Transaction *transaction) {
    assert(vm->parts >= PARTS_CLAIMS);
    Claims *claims = claims_of(transaction);
    if (UNLIKELY(!claims->extras)) {
        Extras *extras = claims->extras = budget_allocate(&vm->budget, 1, sizeof *extras);
        extras->request =
            (Request){.owner = transaction, .parts = &extras->first_part, .part_capacity = 1};
    }
    return claims->extras;
}

static inline LabelState *label_at(const Machine *vm, uint32_t quad) {
    assert(vm->program->quads.items[quad].opcode == OP_LABEL);
    return vm->instructions[quad].state.label;
}

/* The instruction that one operand of this one's quad names. */
static inline Instruction *target_of(const Machine *vm, const Instruction *ip, int position) {
    assert(role_is_target(opcode_info[quad_of(vm, ip)->opcode].roles[position]));
    return &vm->instructions[quad_of(vm, ip)->operands[position]];
}

static ALWAYS_INLINE void note_cell(Machine *vm, Watch **cell) {
    assert(vm->next_cell < vm->read_cells + vm->cell_capacity);
    *vm->next_cell++ = cell;
}

#endif
