/* --vary. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "question.h"

/* A continuous range is tried at round values, of which it has at most this many. */
#define MOST_CONTINUOUS 1e6
/* Each value's number must be exact as a real. */
#define MOST_VALUES 0x1p53

static Status refuse(const char *pair, const char *cause) {
    return complain(&SOLVM, "--vary %s: %s", pair, cause);
}

static double round_step_for(double width) {
    double step = 1;
    while (width / step > MOST_CONTINUOUS)
        step *= 10;
    while (width > 0 && width / step <= MOST_CONTINUOUS / 10 && step > 1e-300)
        step /= 10;
    return step;
}

static Status span_range(const char *pair, Type type, Values bounds, Varied *varied) {
    const bool is_real = type == TYPE_REAL;
    if (bounds.count > 3 || bounds.count < 2)
        return refuse(pair, "a range is written as low:high or low:high:step");
    varied->low = bounds.items[0];
    varied->high = bounds.items[1];
    const double width = is_real ? varied->high.real - varied->low.real
                                 : (double)varied->high.integer - (double)varied->low.integer;
    if (is_real ? width < 0 : varied->high.integer < varied->low.integer)
        return refuse(pair, "the range is empty; its lower end comes first");
    if (!(width < (is_real ? INFINITY : MOST_VALUES)))
        return refuse(pair, "the range is too wide");
    varied->is_continuous = is_real && bounds.count == 2;
    varied->step = bounds.count == 3 ? bounds.items[2]
                   : is_real         ? (Value){.real = round_step_for(width)}
                                     : (Value){.integer = 1};
    if (real_of(type, varied->step) <= 0)
        return refuse(pair, "the step must be above 0");
    const int64_t whole_steps =
        is_real ? 0 : (varied->high.integer - varied->low.integer) / varied->step.integer;
    const double steps = !is_real                ? (double)whole_steps
                         : varied->is_continuous ? ceil(width / varied->step.real - 1e-6)
                                                 : floor(width / varied->step.real + 1e-9);
    if (!(steps < MOST_VALUES))
        return refuse(pair, "the step is too small for the range");
    varied->range.count = (int64_t)steps + 1;
    return STATUS_DONE;
}

static int compare_integers(const void *first, const void *second) {
    const Value *a = first;
    const Value *b = second;
    return a->integer < b->integer ? -1 : a->integer > b->integer;
}

static int compare_reals(const void *first, const void *second) {
    const Value *a = first;
    const Value *b = second;
    return a->real < b->real ? -1 : a->real > b->real;
}

/* In order, so that the neighbours of a number are the next ones up and down. */
static void list_range(Plan *plan, const Variable *variable, Values values, Varied *varied) {
    Value *listed = arena_allocate(&plan->storage, values.count, sizeof *listed);
    qsort(values.items, values.count, sizeof(Value),
          variable->type == TYPE_REAL ? compare_reals : compare_integers);
    for (size_t i = 0; i < values.count; i++)
        if (i == 0 || values.items[i].integer != values.items[i - 1].integer)
            listed[varied->range.count++] = values.items[i];
    varied->listed = listed;
}

static Status add_varied(const char *pair, Design *design, Varied varied) {
    Buffer problem = {0};
    bool is_taken = plan_sweeps(design->plan, &varied.target);
    for (size_t i = 0; i < design->varied.count; i++)
        is_taken |= is_same_target(&design->varied.items[i].target, &varied.target);
    if (plan_has_target(design->plan, &varied.target, &problem) && is_taken) {
        plan_add_setting_name(design->plan, &varied.target, &problem);
        buffer_add_text(&problem, " is varied or swept already");
    } else if (problem.length == 0 && design->varied.count == MOST_VARIED) {
        buffer_printf(&problem, "that varies more values than the limit of %d", MOST_VARIED);
    }
    const Status status = problem.length > 0 ? refuse(pair, buffer_text(&problem)) : STATUS_DONE;
    if (status == STATUS_DONE)
        ARRAY_PUSH(design->varied, varied);
    buffer_free(&problem);
    return status;
}

static Status add_each_element(const char *pair, Design *design, Varied varied) {
    const Override last = plan_last_element(design->plan, varied.target.variable);
    Status status =
        last.row > 0
            ? STATUS_DONE
            : refuse(pair,
                     "the array has over 200 elements, or the model cannot start as it is set");
    for (uint32_t row = 1; row <= last.row; row++)
        for (uint32_t column = last.column > 0; column <= last.column && status == STATUS_DONE;
             column++) {
            varied.target.row = row;
            varied.target.column = column;
            status = add_varied(pair, design, varied);
        }
    return status;
}

static Status read_range(const char *pair, Plan *plan, Design *design) {
    Varied varied = {0};
    const char *name = arena_copy_text(&plan->storage, pair, strcspn(pair, "="));
    if (read_target("--vary", name, &plan->program, &varied.target) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    const Variable *variable = &plan->program.variables.items[varied.target.variable];
    const char *text = strchr(pair, '=') + 1;
    const bool is_span = strchr(text, ':') != NULL;
    if (strstr(text, ".."))
        return refuse(pair, "a range is written with a colon, as low:high or low:high:step");
    Values values = {0};
    Status status = list_values(&plan->program, variable, text, is_span ? ':' : ',', &values);
    if (status == STATUS_DONE && is_span)
        status = span_range(pair, variable->type, values, &varied);
    else if (status == STATUS_DONE && values.count < 2)
        status =
            refuse(pair, "give a range as low:high, or a list as a,b,c; for one value, use --set");
    else if (status == STATUS_DONE)
        list_range(plan, variable, values, &varied);
    free(values.items);
    varied.range.is_unordered = variable->category != 0;
    if (status != STATUS_DONE)
        return status;
    return variable_is_array(variable) && varied.target.row == 0
               ? add_each_element(pair, design, varied)
               : add_varied(pair, design, varied);
}

Status read_ranges(const Request *request, Plan *plan, Design *design) {
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->ranges.count && status == STATUS_DONE; i++)
        status = read_range(request->ranges.items[i], plan, design);
    return status;
}
