#include "harness/script.h"

#include "harness/dice.h"

static int roll(Dice *dice, int sides) {
    return (int)dice_below(dice, (uint64_t)sides);
}

/* Mostly gives back what was taken, so that the models stay alive. */
static Action choose_action(Dice *dice, const Script *script, const Step *earlier, int count,
                            int *subject) {
    static const Action common[] = {DO_WAIT,     DO_SEIZE, DO_SEIZE,    DO_ASSIGN,   DO_SEIZE,
                                    DO_ENTER,    DO_UNTIL, DO_ACTIVATE, DO_ACTIVATE, DO_ACTIVATE,
                                    DO_ACTIVATE, DO_ENROL, DO_PROMOTE,  DO_DIVERT};
    for (int back = 2; back <= 3 && back <= count; back++) {
        const Step *taking = &earlier[count - back];
        if ((taking->action == DO_SEIZE || taking->action == DO_ENTER) && roll(dice, 4) > 0) {
            *subject = taking->subject;
            return taking->action == DO_SEIZE ? DO_RELEASE : DO_LEAVE;
        }
    }
    if (count > 0 && earlier[count - 1].action == DO_SEIZE && roll(dice, 2) == 0)
        return DO_WAIT;
    if (count == 0 && script->has_references)
        return DO_ENROL;
    if (roll(dice, 3) > 0)
        return common[roll(dice, script->has_references ? 14 : 7)];
    return (Action)roll(dice, script->has_references ? ACTION_COUNT : DO_ENROL);
}

static Step generate_step(Dice *dice, const Script *script, const Step *earlier, int count) {
    Step step = {.subject = -2};
    step.action = choose_action(dice, script, earlier, count, &step.subject);
    if (step.subject == -2)
        step.subject =
            step.action < DO_ENROL ? roll(dice, FACILITIES) : roll(dice, REFERENCES + 1) - 1;
    if (step.action == DO_ENROL && step.subject < 0)
        step.subject = 0;
    step.other = roll(dice, REFERENCES + 1) - 1;
    step.amount = roll(dice, step.action == DO_SEIZE || step.action == DO_WAIT ? 4 : 3);
    step.patience = roll(dice, 3) > 0 ? roll(dice, 6) : -1;
    step.target = count + 1 + roll(dice, STEPS - count);
    step.relation =
        (Relation)roll(dice, script->watches_transactions ? RELATION_COUNT : UNTIL_HEAD);
    step.timing = (Timing)roll(dice, script->has_chains ? TIMING_COUNT : BEFORE_OTHER);
    step.whom = (Whom)roll(dice, WHOM_COUNT);
    if (step.action == DO_CAPACITY && !script->has_rota)
        step.action = DO_WAIT;
    if (step.action == DO_CAPACITY)
        step.amount = roll(dice, CAPACITY + 2);
    step.reactivates = roll(dice, 3) > 0;
    return step;
}

void script_generate(Script *script, uint64_t seed) {
    Dice dice = {seed};
    script->has_references = roll(&dice, 2) == 0;
    script->has_chains = roll(&dice, 3) > 0;
    script->has_rota = roll(&dice, 2) == 0;
    script->has_time_unit = roll(&dice, 3) == 0;
    script->watches_transactions = script->has_references && roll(&dice, 3) > 0;
    script->wakes_all = roll(&dice, 4) == 0;
    script->warmup = roll(&dice, 3) == 0 ? 1 + roll(&dice, 8) : 0;
    for (int process = 0; process < PROCESSES; process++) {
        int spawns = 0;
        script->copies[process] = 1 + roll(&dice, COPIES);
        for (int i = 0; i < STEPS; i++) {
            Step *step = &script->steps[process][i];
            *step = generate_step(&dice, script, script->steps[process], i);
            if (step->action == DO_SPAWN && ++spawns > 2)
                step->action = DO_WAIT;
        }
    }
}

static void print_reference(int reference, Buffer *out) {
    if (reference < 0)
        buffer_add_text(out, "current");
    else
        buffer_printf(out, "R[%d]", reference + 1);
}

static void print_relation(const Script *script, const Step *step, Buffer *out) {
    const int n = step->subject + 1;
    buffer_add_text(out, "T0 ← time; wait until ");
    switch (step->relation) {
    case UNTIL_EQUAL: buffer_printf(out, "X[%d] = %d", n, step->amount); break;
    case UNTIL_OWN: buffer_printf(out, "X[%d] = K mod 3", n); break;
    case UNTIL_FREE: buffer_printf(out, "F[%d] not busy and S not full", n); break;
    case UNTIL_EITHER:
        buffer_printf(out,
                      script->has_time_unit ? "X[1 + X[%d]] > 1 or time - T0 ≥ %d + 1"
                                            : "X[1 + X[%d]] > 1 or time - T0 > %d.5",
                      n, step->amount);
        break;
    case UNTIL_ROOM: buffer_printf(out, "S < %d or time = 20", step->amount); break;
    case UNTIL_QUEUE:
        buffer_printf(out, "F[%d].waiting = %d or S.waiting > S.capacity", n, step->amount);
        break;
    case UNTIL_HEAD:
        buffer_printf(out, "S.first ≠ none and S.first.PRIORITY > 0 or F[%d].holder = R[1]", n);
        break;
    default: buffer_printf(out, "R[%d] = none or R[%d] idle", n, n); break;
    }
}

static void print_activation(const Step *step, Buffer *out) {
    buffer_add_text(out, step->reactivates ? "reactivate " : "activate ");
    print_reference(step->subject, out);
    if (step->timing == AT_TIME)
        buffer_printf(out, " at %d", 3 * step->amount);
    else if (step->timing == AFTER_DELAY || step->timing == AFTER_DELAY_PRIOR)
        buffer_printf(out, " delay %d%s", step->amount,
                      step->timing == AFTER_DELAY ? "" : " prior");
    if (step->timing < BEFORE_OTHER)
        return;
    buffer_add_text(out, step->timing == BEFORE_OTHER ? " before " : " after ");
    print_reference(step->other, out);
}

static void print_about_reference(const Step *step, Buffer *out) {
    Buffer name = {0};
    print_reference(step->subject, &name);
    const char *who = buffer_text(&name);
    if (step->action == DO_PASSIVATE)
        buffer_printf(out, "passivate %s", who);
    else if (step->action == DO_SET_LOCAL)
        buffer_printf(out, "Z ← %s; OF P0 ← Z; OF P0.K ← %d", who, step->amount);
    else
        buffer_printf(out,
                      "Z ← %s; output evtime(Z), if nextev(Z) = none then -1 else "
                      "evtime(nextev(Z)) × 10 + nextev(Z).PRIORITY",
                      who);
    buffer_free(&name);
}

static void print_steering(const Step *step, Buffer *out) {
    buffer_add_text(out, "Z ← ");
    if (step->whom == THE_REFERENT)
        print_reference(step->subject, out);
    else if (step->whom == FIRST_AT_STORE)
        buffer_add_text(out, "S.first");
    else
        buffer_printf(out, "F[%d].%s", facility_of(step) + 1,
                      step->whom == THE_HOLDER ? "holder" : "first");
    if (step->action == DO_PROMOTE)
        buffer_printf(out, "; Z.PRIORITY ← %d", step->amount);
    else
        buffer_printf(out, "; D ← D + 1; if D ≤ %d then divert Z to L%d", DIVERSIONS, step->target);
}

static void print_step(const Script *script, const Step *step, Buffer *out) {
    const int n = step->subject + 1;
    switch (step->action) {
    case DO_WAIT: buffer_printf(out, "wait %d", step->amount); break;
    case DO_PRIORITY: buffer_printf(out, "PRIORITY ← %d", step->amount); break;
    case DO_ASSIGN: buffer_printf(out, "X[%d] ← (X[%d] + %d) mod 3", n, n, step->amount); break;
    case DO_SEIZE: buffer_printf(out, "seize F[%d], %d", n, step->amount); break;
    case DO_RELEASE: buffer_printf(out, "release F[%d]", n); break;
    case DO_ENTER: buffer_printf(out, "enter S, %d", 2 * n - 1); break;
    case DO_LEAVE: buffer_printf(out, "leave S, %d", 2 * n - 1); break;
    case DO_UNTIL: print_relation(script, step, out); break;
    case DO_SPAWN: buffer_printf(out, "new transaction to L%d", step->target); break;
    case DO_CAPACITY: buffer_printf(out, "S.capacity ← %d", step->amount); break;
    case DO_PROMOTE:
    case DO_DIVERT: print_steering(step, out); break;
    case DO_ENROL: buffer_printf(out, "R[%d] ← current", n); break;
    case DO_ACTIVATE: print_activation(step, out); break;
    default: print_about_reference(step, out); break;
    }
    if (step->patience >= 0 &&
        (step->action == DO_SEIZE || step->action == DO_ENTER || step->action == DO_UNTIL))
        buffer_printf(out, " within %d otherwise go to L%d", step->patience, step->target);
}

void script_print(const Script *script, bool asks, Buffer *source) {
    buffer_printf(source, "begin %sinteger X[%d], D; facility F[%d]; store %d S;\n",
                  script->has_time_unit ? "time in minutes; " : "", VARIABLES, FACILITIES,
                  CAPACITY);
    if (script->has_references)
        buffer_printf(source, "transaction R[%d], Z; transaction(P0) OF P0;\n", REFERENCES);
    for (int process = 0; process < PROCESSES; process++) {
        buffer_printf(source, "process P%d; begin integer K; %s T0;\n", process,
                      script->has_time_unit ? "real" : "integer");
        buffer_printf(source, "for K ← 1 step 1 until %d do new transaction to L0;\n",
                      script->copies[process] - 1);
        for (int i = 0; i < STEPS; i++) {
            buffer_printf(source, "L%d: output %d, K, time; %s", i, 100 * process + i,
                          asks ? "report; output F, S; " : "");
            print_step(script, &script->steps[process][i], source);
            buffer_add_text(source, ";\n");
        }
        buffer_printf(source, "L%d: end;\n", STEPS);
    }
    buffer_add_text(source, "end.\n");
}
