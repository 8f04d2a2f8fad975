/* The whole state of one run, and what the VM's files share. */
#ifndef SOL_VM_MACHINE_H
#define SOL_VM_MACHINE_H

#include <setjmp.h>

#include "entities.h"
#include "future.h"
#include "ops.h"
#include "random.h"
#include "sol/diagnostic.h"
#include "sol/vm.h"
#include "unit_reader.h"

typedef struct Condition Condition;

typedef struct {
    Slot slot;
    uint32_t length;  /* 1 for a scalar */
    uint32_t columns; /* 0 unless it has two dimensions */
    Watch **watchers; /* for each element of a global that some relation reads */
    Gauge *gauges;    /* for each element, if accumulated */
    bool is_observed; /* a change must do more than store the value */
} VariableState;

typedef struct {
    char *elements;
    uint32_t length;
    uint32_t element_size;
    bool is_observed;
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
    Slab *slabs;
    Stream *streams;
    Column *columns; /* of its unit files, made on first use */
    uint32_t *column_slots;
    Value *row;
    uint32_t column_count;
    uint32_t first_variable; /* of those it owns, chained through Machine.next_variable */
} RoutineState;

typedef struct {
    uint32_t quad, routine;
    int64_t count;
} LabelState;

typedef struct {
    Transaction *transaction;
    uint32_t generation;
    uint32_t next_free;
} Handle;

typedef struct {
    const Unit *unit;
    UnitReader *reader;
    Buffer rows;
    uint32_t writer; /* the process whose header the file has, or ABSENT */
} UnitState;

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
    double rounding; /* added to a positive real before it is cut to an integer */
    Queue ready;
    Future future;

    const Program *program;
    const RunOptions *options;
    Budget budget;
    Op *ops;
    Op *op; /* the one being performed, or NULL */
    Op proxy_op;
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
    Place declared_at; /* what is being laid out, before that */

    /* scheduler.c */
    int64_t next_poll, idle_examinations;
    bool awaits_warmup;
    uint64_t fence; /* the time of an entry that only makes the fast path stop */
    uint64_t cancellations, most_cancellations;
    Event *kept_events;

    /* conditions.c, timers.c, facilities.c */
    Recycler conditions, watches, timers, holds;
    Watch ***read_cells; /* by the relation being evaluated */
    uint32_t read_count;
    uint64_t alarm;
    Condition *examined;
    struct {
        Condition **chains;
        size_t size, count;
    } parked;
    Op *within; /* the time-out of the statement being performed */
    int64_t within_time;

    /* references.c and activation.c */
    Handle *handles;
    uint32_t handle_count, handle_capacity, free_handle;
    Transaction *urgent; /* the chain that moves next, whatever its priorities */

    /* statistics.c, timelines.c */
    int64_t statistics_start, moves_before_reset;
    Series *series;
    size_t series_count, series_omitted, point_count;
    int64_t span;

    /* printing.c, units.c, faults.c */
    bool is_tracing, may_trace, line_has_items, has_lost_output;
    bool shows_changes; /* it may trace, or some entity is monitored */
    Buffer line;        /* of an output statement */
    Buffer pending;     /* bound for `pending_sink` */
    const Sink *pending_sink;
    Buffer message, old_state;
    UnitState *units;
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

static inline const Quad *quad_of(const Machine *vm, const Op *op) {
    return &vm->program->quads.items[op - vm->ops];
}

/* Stamps are even, which leaves room to stand just behind one. */
static ALWAYS_INLINE int64_t take_stamp(Machine *vm) {
    return vm->last_stamp += 2;
}

static ALWAYS_INLINE bool is_busy(const Machine *vm, const Facility *facility) {
    return facility->holder && (facility->strength > 0 || vm->program->dialect == DIALECT_SOL);
}

/* Moves do not keep the frame's base up to date, so that only procedures pay for it. */
static ALWAYS_INLINE void load_frame(Machine *vm) {
    const Calls *calls = vm->parts == PARTS_HEADER ? NULL : claims_of(current(vm))->calls;
    if (calls && calls->values)
        vm->bases[BASE_FRAME] = calls->values + calls->frame;
}

static inline Identity *entity_element(const Machine *vm, uint32_t entity, uint32_t element) {
    const EntityState *state = &vm->entities[entity];
    return (Identity *)(void *)(state->elements + (size_t)element * state->element_size);
}

/* A function that returns an Op gives the next one for the current transaction, or NULL if that has
 * stopped. */

/* layout.c, link.c and specialise.c */
void lay_out(Machine *vm);
const Override *find_override(const Machine *vm, uint32_t variable);
void link_ops(Machine *vm);
/* Chooses the Op's code. Its operands have been linked, and the Ops after it specialised. */
void specialise(Machine *vm, Op *op, uint32_t routine);
/* Draws the next few durations of a WAIT_EXPONENTIAL. */
void draw_ahead(Machine *vm, Op *op);
/* Counts the arrival at any label there, and gives the Op to go on at. */
Op *arrive_at(Machine *vm, uint32_t quad);

/* interpreter.c: goes on at `op`, or if that is NULL with the next move. It ends through `exit`. */
void interpret(Machine *vm, Op *op);

/* perform.c */
Op *perform(Machine *vm, Op *op);
Op *jump_to(Machine *vm, uint32_t quad);
bool is_branch_taken(const Machine *vm, const Quad *quad);
/* The subscript's place from 0; a fault if it is out of range. */
uint32_t checked_subscript(Machine *vm, const char *name, int64_t subscript, uint32_t length);
/* The element that the entity and subscript at this position of the quad name. */
void *entity_at(Machine *vm, const Quad *quad, int position);

/* variables.c */
void observe_change(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value);

static inline void assign_element(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                                  Value value) {
    const Value old = elements[element];
    elements[element] = value;
    if (vm->variables[variable].is_observed)
        observe_change(vm, variable, element, old, value);
}

static inline void assign(Machine *vm, uint32_t variable, Value value) {
    assign_element(vm, variable, at_slot(vm, vm->variables[variable].slot), 0, value);
}

/* scheduler.c */
/* Makes the next transaction to move the current one. `proxy` has been taken from the ready queue
 * already, or is NULL. */
Op *choose(Machine *vm, Transaction *proxy);
/* After a backward jump or call has been counted. */
void check_progress(Machine *vm);
void count_step(Machine *vm);
/* After work that may have taken long, so that Ctrl-C is not kept waiting. */
void poll_soon(Machine *vm);
void make_ready(Machine *vm, Transaction *entry);
void schedule(Machine *vm, Transaction *entry, uint64_t time);
/* Takes it out of the ready queue or the future, and gives the time it had left. */
int64_t unschedule(Machine *vm, Transaction *entry);
/* A fault if the clock cannot hold it. A negative duration is 0. */
int64_t time_after(Machine *vm, int64_t duration);
Op *wait_for(Machine *vm, int64_t duration);
void set_clock(Machine *vm, int64_t time);
bool is_live(Event event);

/* transactions.c */
Transaction *new_transaction(Machine *vm, uint32_t process);
/* Makes a new one of the current one's process ready at that quad. */
void start_transaction(Machine *vm, Transaction *transaction, uint32_t quad);
void spawn(Machine *vm, uint32_t quad);
void cancel_current(Machine *vm);
Op *set_priority(Machine *vm, int64_t priority);

typedef ARRAY(Transaction *) Transactions;

/* In the order of creation. Records in the pool are offered too, as DUE_NEVER. */
Transactions list_transactions(const Machine *vm, bool (*is_wanted)(Transaction *));

/* calls.c */
Op *call_procedure(Machine *vm, const Quad *quad);
Op *return_from_procedure(Machine *vm);
void copy_calls(Machine *vm, Transaction *to, Transaction *from);

/* interrupts.c */
void interrupt(Machine *vm, Transaction *victim);
void end_interrupt(Machine *vm, Transaction *victim);
/* Lets it move after this time, counted from when it is no longer interrupted. */
void let_go(Machine *vm, Transaction *transaction, int64_t delay);

/* timers.c */
/* Starts the current statement's time-out, if it has one, for the transaction that has just queued.
 */
void start_timer(Machine *vm, Transaction *waiter);
void stop_timer(Machine *vm, Transaction *waiter);
void pause_timer(Machine *vm, Timer *timer);
void resume_timer(Machine *vm, Timer *timer);
Transaction *timer_owner(const Timer *timer);
Op *time_out(Machine *vm, Timer *timer);
void start_timers(Machine *vm);

/* facilities.c and stores.c */
Op *seize(Machine *vm, Facility *facility, int64_t strength);
void release(Machine *vm, Facility *facility);
/* Puts the current transaction in the line, and stops it. */
Op *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount);
Op *enter(Machine *vm, Store *store, int64_t units);
void leave(Machine *vm, Store *store, int64_t units);
void admit_waiters(Machine *vm, Store *store);
int64_t units_held(Transaction *transaction, const Store *store);

/* relation.c */
/* Has what the relation reads watched, and gives the most cells that one evaluation can note. */
uint32_t link_relation(Machine *vm, Op *until);
/* Evaluates for the current transaction, and notes what it read and when to look again. */
bool relation_holds(Machine *vm, Op *until);

/* conditions.c */
Op *wait_until(Machine *vm, Op *until);
/* The waiter that may move now, if there is one. */
Transaction *examine(Machine *vm, Condition *condition);
/* After a fault in the relation being examined, lets its waiter skip the statement. */
void abandon_examination(Machine *vm, Op *resume);
void wake_watchers(Machine *vm, Watch **cell);
void leave_condition(Machine *vm, Transaction *waiter);
/* Has a waiter that is in no condition look at its relation again. */
void rejoin_condition(Machine *vm, Transaction *waiter);
void start_conditions(Machine *vm);

static inline void notify(Machine *vm, Watch **cell) {
    if (*cell)
        wake_watchers(vm, cell);
}

/* references.c */
void add_handle(Machine *vm, Transaction *transaction);
void drop_handle(Machine *vm, Transaction *transaction);
Value reference_to(const Machine *vm, Transaction *transaction);
/* NULL for `none` and for one that is cancelled. */
Transaction *referent(const Machine *vm, Value reference);
Op *access_field(Machine *vm, const Quad *quad);
Op *give_fact(Machine *vm, const Quad *quad);
Op *give_reference(Machine *vm, const Quad *quad);
Op *change_set(Machine *vm, const Quad *quad);

/* activation.c */
Op *activate(Machine *vm, const Quad *quad);
Op *passivate(Machine *vm, const Quad *quad);
/* Takes one that is due, and not current, out of its place; gives the time it had left. */
int64_t withdraw(Machine *vm, Transaction *transaction);
/* It is about to move: those chained to it follow at once. */
void unchain_for_move(Machine *vm, Transaction *transaction);
bool is_due(const Machine *vm, Transaction *transaction);
int64_t due_time(const Machine *vm, Transaction *transaction);
uint32_t own_priority(Transaction *transaction);
/* next_event.c */
Transaction *next_due(const Machine *vm, Transaction *transaction);

/* sets.c */
/* Before `successor`, or at the end if that is NULL. */
void set_insert(Machine *vm, Set *set, Transaction *member, Transaction *successor);
void set_remove(Machine *vm, Transaction *member);

/* statistics.c */
void reset_statistics(Machine *vm, int64_t time);
void collect_entity(const Machine *vm, const Identity *entity, Results *results);
void collect_results(const Machine *vm, Results *results);
/* Copies the name into the results, and empties the buffer. */
const char *keep_name(Results *results, Buffer *name);
double line_area(const WaitingLine *line, int64_t now);
int64_t busy_time(const Facility *facility, int64_t now);

/* timelines.c */
void start_timelines(Machine *vm);
/* When the next point ends, or NO_HORIZON. */
uint64_t next_point_time(const Machine *vm);
void add_point(Machine *vm);
void rebase_timelines(Machine *vm, int64_t time);
void collect_timelines(const Machine *vm, Results *results);

/* names.c: how messages and results spell things */
void add_entity_name(const Machine *vm, const Identity *entity, Buffer *out);
void add_variable_name(const Machine *vm, uint32_t variable, uint32_t element, Buffer *out);
void add_transaction_name(const Machine *vm, const Transaction *transaction, Buffer *out);
void add_value(const Machine *vm, Type type, Value value, Buffer *out);
void add_entity_state(const Machine *vm, const Identity *entity, Buffer *out);

/* printing.c */
/* The buffer in which to put whole lines for a sink; end_text follows. */
Buffer *begin_text(Machine *vm, const Sink *sink);
void end_text(Machine *vm);
/* Returns false if the sink failed. */
bool flush_text(Machine *vm);
Op *print_item(Machine *vm, const Quad *quad);
Op *print_block(Machine *vm, const Quad *quad);

/* tracing.c */
void trace(Machine *vm, const char *format, ...) PRINTF_LIKE(2, 3);
void note_old_state(Machine *vm, const Identity *entity);
void show_change(Machine *vm, const Identity *entity);
/* The change is in `message`. */
void print_monitor_line(Machine *vm);
void dump_state(Machine *vm);

/* Around each change of an entity: for monitors, the trace and those who wait until. */
static inline void before_change(Machine *vm, const Identity *entity) {
    if (vm->shows_changes)
        note_old_state(vm, entity);
}

static inline void after_change(Machine *vm, Identity *entity) {
    notify(vm, &entity->watchers);
    if (vm->shows_changes)
        show_change(vm, entity);
}

/* units.c */
void start_units(Machine *vm);
Op *read_unit(Machine *vm, const Quad *quad);
void write_unit(Machine *vm, uint32_t number);
/* Returns false if rows were lost. */
bool close_units(Machine *vm);

/* faults.c */
NO_RETURN void end_run(Machine *vm, Ending ending, Status status);
/* A run-time error at the Op being performed: it ends the run or skips the statement. */
NO_RETURN void fault(Machine *vm, const char *atlas_name, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* The same for the text in `message`. */
NO_RETURN void fault_with_message(Machine *vm, const char *atlas_name);
/* Ends the run, whatever --on-error says, with an error at this place. */
NO_RETURN void give_up(Machine *vm, Status status, Place place, const char *format, ...)
    PRINTF_LIKE(4, 5);
Place current_place(const Machine *vm);
/* Empties `message` for a new one. */
Buffer *new_message(Machine *vm);
/* Sends `message` to the diagnostics. */
void send_message(Machine *vm, Severity severity, Place place, const char *atlas_name);
/* Ends `message` with the clock and the current transaction. */
void add_circumstances(Machine *vm);
void report_repeats(Machine *vm);

/* deadlock.c */
void report_deadlocks(Machine *vm);
/* waiters.c */
void report_waiters(Machine *vm);
void add_waiting_state(const Machine *vm, Transaction *waiter, Buffer *out);
Place place_of_waiter(const Machine *vm, const Transaction *waiter);

#endif
