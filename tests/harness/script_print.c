/* A script as SOL text. WF and WT are the locals of `any` on F and on T. */
#include <stdio.h>

#include "harness/script.h"

typedef struct {
    char text[32];
} Name;

static Name name_of(const Script *script, const Part *part) {
    Name name;
    const char letter = family_letter(part->family);
    if (part->family == THE_STORE || part->subscript == WHOLE)
        snprintf(name.text, sizeof name.text, "%c", letter);
    else if (part->subscript == BY_K)
        snprintf(name.text, sizeof name.text, "%c[1 + K mod %d]", letter,
                 script->sizes[part->family]);
    else if (part->subscript == CHOSEN)
        snprintf(name.text, sizeof name.text, "%c[W%c]", letter, letter);
    else
        snprintf(name.text, sizeof name.text, "%c[%d]", letter, part->element + 1);
    return name;
}

static void print_reference(int reference, Buffer *out) {
    if (reference < 0)
        buffer_add_text(out, "current");
    else
        buffer_printf(out, "R[%d]", reference + 1);
}

static void print_relation(const Script *script, const Step *step, Buffer *out) {
    const int n = step->subject + 1;
    const Name resource = name_of(script, &step->parts[0]);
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
    case UNTIL_IDLE: buffer_printf(out, "R[%d] = none or R[%d] idle", n, n); break;
    case UNTIL_LENGTH: buffer_printf(out, "%s.waiting > %d", resource.text, step->amount); break;
    case UNTIL_FIRST:
        buffer_printf(out, "%s.first ≠ none and %s.first.PRIORITY ≥ %d", resource.text,
                      resource.text, step->amount);
        break;
    case UNTIL_OPEN: buffer_printf(out, "C%d open", step->calendar); break;
    case UNTIL_CLOSED:
        buffer_printf(out, "C%d not open and X[%d] ≠ %d", step->calendar, n, step->amount);
        break;
    case UNTIL_SUSPENDED: buffer_printf(out, "%s suspended", resource.text); break;
    case UNTIL_RESUMED: buffer_printf(out, "%s not suspended", resource.text); break;
    default: buffer_printf(out, "R[%d] is P%d", n, step->amount); break;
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

static void print_find(const Step *step, const char *queue, Buffer *out) {
    buffer_printf(out, "find Z in %s where ", step->whom == FOUND_IN_SET ? "Q" : queue);
    switch (step->sought) {
    case WITH_PRIORITY: buffer_printf(out, "Z.PRIORITY ≤ %d", step->amount); break;
    case NOT_REFERENT:
        buffer_add_text(out, "Z ≠ ");
        print_reference(step->subject, out);
        break;
    case NOT_FIRST:
        if (step->whom == FOUND_IN_SET)
            buffer_add_text(out, "Z ≠ first(Q)");
        else
            buffer_printf(out, "Z ≠ %s.first", queue);
        break;
    default: buffer_printf(out, "Z is P%d", step->amount); break;
    }
}

static void print_steering(const Script *script, const Step *step, Buffer *out) {
    const Name resource = name_of(script, &step->parts[0]);
    if (step->whom == THE_REFERENT) {
        buffer_add_text(out, "Z ← ");
        print_reference(step->subject, out);
    } else if (step->whom < FOUND_IN_QUEUE) {
        buffer_printf(out, "Z ← %s.%s", resource.text,
                      step->whom == THE_HOLDER ? "holder" : "first");
    } else {
        print_find(step, resource.text, out);
    }
    if (step->action == DO_PROMOTE)
        buffer_printf(out, "; Z.PRIORITY ← %d", step->amount);
    else if (step->action == DO_DIVERT)
        buffer_printf(out, "; D ← D + 1; if D ≤ %d then divert Z to L%d", DIVERSIONS, step->target);
    else
        buffer_printf(out,
                      "; if Z = none or Z terminated then output -1 else "
                      "begin output Z.PRIORITY, %s.waiting; R[%d] ← Z end",
                      resource.text, 1 + step->amount);
}

static void print_where(const Step *step, char letter, Buffer *out) {
    switch (step->where) {
    case WHERE_NOT_OWN: buffer_printf(out, " where W%c ≠ 1 + K mod 3", letter); break;
    case WHERE_ABOVE:
        buffer_printf(out, " where W%c > X[%d] + 1", letter, step->subject + 1);
        break;
    case WHERE_EITHER:
        buffer_printf(out, " where W%c = %d or W%c = 2", letter, 1 + step->amount, letter);
        break;
    case WHERE_QUIET: buffer_printf(out, " where %c[W%c].waiting = 0", letter, letter); break;
    default: break;
    }
}

static void print_request(const Script *script, const Step *step, Buffer *out) {
    for (int i = 0; i < step->part_count; i++) {
        const Part *part = &step->parts[i];
        const char letter = family_letter(part->family);
        buffer_printf(out, "%s%s ", i > 0 ? " and " : "",
                      part->family == THE_FACILITIES ? "seize" : "enter");
        if (part->subscript == WHOLE)
            buffer_printf(out, "any %c[W%c]", letter, letter);
        else
            buffer_add_text(out, name_of(script, part).text);
        if (part->family != THE_FACILITIES || step->part_count == 1)
            buffer_printf(out, ", %d", part->amount);
        print_where(step, letter, out);
    }
    switch (step->ranking) {
    case RANK_CONSTANT: buffer_printf(out, " by %.1f", step->amount - 1.5); break;
    case RANK_K: buffer_add_text(out, " by K"); break;
    case RANK_VARIABLE: buffer_printf(out, " by X[%d] - 1", step->subject + 1); break;
    case RANK_LATEST: buffer_add_text(out, " by -time"); break;
    default: break;
    }
    if (step->overtakes)
        buffer_add_text(out, " overtaking");
}

static void print_step(const Script *script, const Step *step, Buffer *out) {
    const int n = step->subject + 1;
    const Name resource = name_of(script, &step->parts[0]);
    switch (step->action) {
    case DO_WAIT:
        buffer_printf(out, "wait %d", step->amount);
        if (step->calendar != NONE)
            buffer_printf(out, " during C%d", step->calendar);
        break;
    case DO_PRIORITY: buffer_printf(out, "PRIORITY ← %d", step->amount); break;
    case DO_ASSIGN: buffer_printf(out, "X[%d] ← (X[%d] + %d) mod 3", n, n, step->amount); break;
    case DO_REQUEST: print_request(script, step, out); break;
    case DO_GIVE_BACK:
        if (step->parts[0].family == THE_FACILITIES)
            buffer_printf(out, "release %s", resource.text);
        else
            buffer_printf(out, "leave %s, %d", resource.text, step->parts[0].amount);
        break;
    case DO_UNTIL:
        buffer_add_text(out, "T0 ← time; wait until ");
        print_relation(script, step, out);
        break;
    case DO_TEST:
        buffer_add_text(out, "if ");
        print_relation(script, step, out);
        buffer_add_text(out, " then output 1 else output 0");
        break;
    case DO_SPAWN: buffer_printf(out, "new transaction to L%d", step->target); break;
    case DO_CAPACITY: buffer_printf(out, "%s.capacity ← %d", resource.text, step->amount); break;
    case DO_SUSPEND: buffer_printf(out, "suspend %s", resource.text); break;
    case DO_RESUME: buffer_printf(out, "resume %s", resource.text); break;
    case DO_READ_CALENDAR: buffer_printf(out, "output C%d.remaining", step->calendar); break;
    case DO_PROMOTE:
    case DO_DIVERT:
    case DO_LOOK: print_steering(script, step, out); break;
    case DO_JOIN_SET: buffer_add_text(out, "put current into Q"); break;
    case DO_ENROL: buffer_printf(out, "R[%d] ← current", n); break;
    case DO_ACTIVATE: print_activation(step, out); break;
    default: print_about_reference(step, out); break;
    }
    if (step->patience != NONE && (step->action == DO_REQUEST || step->action == DO_UNTIL))
        buffer_printf(out, " within %d otherwise go to L%d", step->patience, step->target);
}

static void print_day(const DayHours *day, Buffer *out) {
    if (day->count == 0)
        buffer_add_text(out, "off");
    for (int i = 0; i < day->count; i++) {
        const int to = day->spans[i].to;
        buffer_printf(out, "%s%02d:00-%02d:00", i > 0 ? "," : "", day->spans[i].from,
                      to > 24 ? to - 24 : to);
    }
}

static void print_calendar(const WeekHours *week, int number, Buffer *out) {
    static const char *const days[] = {"Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"};
    buffer_printf(out, "calendar C%d ← \"", number);
    if (week->days < 7)
        buffer_printf(out, "Mo-%s ", days[week->days - 1]);
    print_day(&week->usual, out);
    if (week->special_day != NONE) {
        buffer_printf(out, "; %s ", days[week->special_day]);
        print_day(&week->special, out);
    }
    buffer_add_text(out, "\";\n");
}

static void print_resources(const Script *script, Family family, Buffer *out) {
    if (family == THE_FACILITIES)
        buffer_printf(out, "facility F[%d]", script->sizes[family]);
    else if (family == THE_STORE)
        buffer_printf(out, "store %d S", CAPACITY);
    else
        buffer_printf(out, "store [%d, %d, %d] T[3]", first_capacity(family, 0),
                      first_capacity(family, 1), first_capacity(family, 2));
    if (script->calendar_of[family] != NONE)
        buffer_printf(out, " during C%d", script->calendar_of[family]);
    buffer_add_text(out, ";\n");
}

static void print_process(const Script *script, int process, bool asks, Buffer *out) {
    if (script->parents[process] != NONE)
        buffer_printf(out, "process P%d extends P%d; begin\n", process, script->parents[process]);
    else
        buffer_printf(out, "process P%d; begin integer K, WF, WT; %s T0;\n", process,
                      script->has_time_unit ? "real" : "integer");
    buffer_printf(out, "for K ← 1 step 1 until %d do new transaction to L0;\n",
                  script->copies[process] - 1);
    for (int i = 0; i < STEPS; i++) {
        buffer_printf(out, "L%d: output %d, 100 × WT + 10 × WF + K, time; %s", i, 100 * process + i,
                      asks ? "report; output F, S; " : "");
        print_step(script, &script->steps[process][i], out);
        buffer_add_text(out, ";\n");
    }
    buffer_printf(out, "L%d: end;\n", STEPS);
}

void script_print(const Script *script, bool asks, Buffer *source) {
    buffer_add_text(source, "begin ");
    if (script->has_time_unit)
        buffer_printf(source, "time in %s; ", script->has_calendars ? "hours" : "minutes");
    buffer_printf(source, "integer X[%d], D;\n", VARIABLES);
    for (int calendar = 0; script->has_calendars && calendar < CALENDARS; calendar++)
        print_calendar(&script->calendars[calendar], calendar, source);
    for (int family = 0; family < FAMILY_COUNT; family++)
        if (script->sizes[family] > 0)
            print_resources(script, (Family)family, source);
    if (script->has_references)
        buffer_printf(source, "transaction R[%d], Z; transaction(P0) OF P0;\n", REFERENCES);
    if (script->has_find)
        buffer_add_text(source, "set Q;\n");
    for (int process = 0; process < PROCESSES; process++)
        print_process(script, process, asks, source);
    buffer_add_text(source, "end.\n");
}
