/* Drawing a script. */
#include "harness/script.h"

#include "harness/dice.h"

/* A step that undoes an earlier one, so that the models stay alive. */
typedef struct {
    Action action;
    Part part;
    int due;
} Debt;

typedef struct {
    Dice dice;
    Script *script;
    Debt debts[STEPS * PARTS]; /* of the process in hand, the latest last */
    int debt_count;
} Author;

static int roll(Author *author, int sides) {
    return (int)dice_below(&author->dice, (uint64_t)sides);
}

static bool one_in(Author *author, int sides) {
    return roll(author, sides) == 0;
}

static DayHours draw_day(Author *author, bool passes_midnight) {
    DayHours day = {0};
    for (int hour = roll(author, 3) + (passes_midnight ? 2 : 0);
         day.count < SPANS - 1 && hour < 18;) {
        day.spans[day.count].from = hour;
        hour += 1 + roll(author, 4);
        day.spans[day.count++].to = hour;
        hour += 1 + roll(author, 3);
    }
    if (passes_midnight || one_in(author, 2)) {
        day.spans[day.count].from = 22 + roll(author, 2);
        day.spans[day.count++].to = passes_midnight ? 25 + roll(author, 2) : 24;
    }
    return day;
}

static WeekHours draw_week(Author *author, bool passes_midnight) {
    WeekHours week = {.usual = draw_day(author, passes_midnight)};
    week.days = one_in(author, 3) ? 2 + roll(author, 4) : 7;
    week.special_day = one_in(author, 2) ? 1 + roll(author, 2) : NONE;
    if (one_in(author, 2))
        week.special = draw_day(author, passes_midnight);
    return week;
}

static void draw_forms(Author *author) {
    Script *script = author->script;
    script->has_calendars = one_in(author, 2);
    script->has_time_unit |= script->has_calendars;
    script->has_waits_during = script->has_calendars && !one_in(author, 4);
    script->has_where = one_in(author, 2);
    script->has_joint = one_in(author, 2);
    script->has_ranks = one_in(author, 2);
    script->has_overtaking = one_in(author, 2);
    script->has_find = script->has_references && one_in(author, 2);
    script->has_extends = script->has_references && one_in(author, 2);
    for (int calendar = 0; calendar < CALENDARS; calendar++)
        script->calendars[calendar] = draw_week(author, calendar == 1);
    const bool suspends = roll(author, 5) < 3;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        const bool is_there = script->sizes[family] > 0;
        script->may_suspend[family] = is_there && suspends && !one_in(author, 3);
        script->may_choose[family] = script->sizes[family] > 1 && one_in(author, 2);
        if (script->has_calendars)
            script->calendar_of[family] = roll(author, CALENDARS + 1) - 1;
    }
    for (int process = 1; script->has_extends && process < PROCESSES; process++)
        script->parents[process] = process == 1 ? 0 : roll(author, process + 1) - 1;
}

static void draw_features(Author *author) {
    Script *script = author->script;
    script->has_references = one_in(author, 2);
    script->has_chains = !one_in(author, 3);
    script->has_time_unit = one_in(author, 3);
    script->watches_transactions = script->has_references && !one_in(author, 3);
    script->wakes_all = one_in(author, 4);
    script->warmup = one_in(author, 3) ? 1 + roll(author, 8) : 0;
    script->sizes[THE_FACILITIES] = one_in(author, 3) ? ELEMENTS : 2;
    script->sizes[THE_STORE] = 1;
    script->sizes[THE_TEAMS] = one_in(author, 2) ? ELEMENTS : 0;
    for (int family = 0; family < FAMILY_COUNT; family++) {
        script->may_resize[family] = family != THE_FACILITIES && one_in(author, 2);
        script->calendar_of[family] = NONE;
    }
    for (int process = 0; process < PROCESSES; process++)
        script->parents[process] = NONE;
    if (!one_in(author, 4))
        draw_forms(author);
}

static Part draw_part(Author *author) {
    const int *sizes = author->script->sizes;
    Part part = {.family = roll(author, 3) < 2 ? THE_FACILITIES : THE_STORE};
    if (sizes[THE_TEAMS] > 0 && one_in(author, 3))
        part.family = THE_TEAMS;
    part.subscript = part.family != THE_STORE && one_in(author, 5) ? BY_K : FIXED;
    part.element = roll(author, sizes[part.family]);
    /* Only a subscript that varies asks too much of a store, which solc could else foresee. */
    const int most = part.family == THE_TEAMS && part.subscript == FIXED
                         ? first_capacity(part.family, part.element)
                         : 3;
    part.amount = part.family == THE_FACILITIES ? roll(author, 4) : 1 + roll(author, most);
    return part;
}

static bool plainly_repeats(const Step *step, Part part) {
    for (int i = 0; i < step->part_count; i++) {
        const Part *earlier = &step->parts[i];
        if (earlier->family == part.family && earlier->subscript == part.subscript &&
            (part.subscript != FIXED || earlier->element == part.element))
            return true;
    }
    return false;
}

static void draw_request(Author *author, Step *step) {
    const Script *script = author->script;
    Part *first = &step->parts[0];
    if (script->has_joint && one_in(author, 3)) {
        for (int tries = 1; tries < PARTS; tries++) {
            const Part part = draw_part(author);
            if (!plainly_repeats(step, part) && (step->part_count == 1 || one_in(author, 3)))
                step->parts[step->part_count++] = part;
        }
    } else if (script->may_choose[first->family] && !one_in(author, 3)) {
        first->subscript = WHOLE;
        step->where = script->has_where ? (Where)roll(author, WHERE_COUNT) : ANYWHERE;
    }
    step->ranking = script->has_ranks ? (Ranking)roll(author, RANKING_COUNT) : UNRANKED;
    step->overtakes = script->has_overtaking && one_in(author, 2);
}

static bool may_watch(const Script *script, const Step *step) {
    switch (step->relation) {
    case UNTIL_HEAD:
    case UNTIL_IDLE:
    case UNTIL_FIRST: return script->watches_transactions;
    case UNTIL_OPEN:
    case UNTIL_CLOSED: return script->has_calendars;
    case UNTIL_SUSPENDED:
    case UNTIL_RESUMED: return script->may_suspend[step->parts[0].family];
    case UNTIL_KIND: return script->has_extends;
    default: return true;
    }
}

static void draw_relation(Author *author, Step *step) {
    const int first = step->action == DO_TEST || one_in(author, 3) ? UNTIL_LENGTH : 0;
    do
        step->relation = (Relation)(first + roll(author, RELATION_COUNT - first));
    while (!may_watch(author->script, step));
    step->parts[0].subscript = step->relation <= UNTIL_FIRST && one_in(author, 2) ? WHOLE : FIXED;
}

static void draw_whom(Author *author, Step *step) {
    const Script *script = author->script;
    Part *part = &step->parts[0];
    step->whom = (Whom)roll(author, script->has_find ? WHOM_COUNT : FOUND_IN_QUEUE);
    if (script->has_find && one_in(author, 3))
        step->whom = FOUND_IN_QUEUE;
    step->sought = (Sought)roll(author, script->has_extends ? SOUGHT_COUNT : OF_KIND);
    if (step->whom == THE_HOLDER)
        *part = (Part){.family = THE_FACILITIES, .element = roll(author, 2)};
    else if (script->may_choose[part->family] && !one_in(author, 3))
        part->subscript = WHOLE;
}

static Action draw_action(Author *author, const Step *earlier, int count) {
    static const Action common[] = {DO_WAIT,     DO_REQUEST, DO_REQUEST,  DO_ASSIGN,   DO_REQUEST,
                                    DO_REQUEST,  DO_UNTIL,   DO_ACTIVATE, DO_ACTIVATE, DO_ACTIVATE,
                                    DO_ACTIVATE, DO_ENROL,   DO_PROMOTE,  DO_DIVERT};
    const Script *script = author->script;
    const Action last = count > 0 ? earlier[count - 1].action : ACTION_COUNT;
    if ((last == DO_REQUEST || last == DO_SUSPEND) && one_in(author, 2))
        return DO_WAIT;
    if (count == 0 && script->has_references)
        return DO_ENROL;
    if (script->may_suspend[roll(author, FAMILY_COUNT)] && one_in(author, 7))
        return DO_SUSPEND;
    if (script->has_find && one_in(author, 5))
        return one_in(author, 3) ? DO_JOIN_SET : DO_LOOK;
    if (script->has_references && one_in(author, 12))
        return DO_ASK;
    if (!one_in(author, 3))
        return common[roll(author, script->has_references ? 14 : 7)];
    return (Action)roll(author, script->has_references ? ACTION_COUNT : DO_ENROL);
}

static bool may_do(const Script *script, const Step *step) {
    switch (step->action) {
    case DO_CAPACITY: return script->may_resize[step->parts[0].family];
    case DO_SUSPEND:
    case DO_RESUME: return script->may_suspend[step->parts[0].family];
    case DO_READ_CALENDAR: return script->has_calendars;
    case DO_JOIN_SET: return script->has_find;
    default: return true;
    }
}

static void draw_operands(Author *author, Step *step, int count) {
    const Script *script = author->script;
    step->subject = step->action < DO_ENROL ? roll(author, 2) : roll(author, REFERENCES + 1) - 1;
    if (step->action == DO_ENROL && step->subject < 0)
        step->subject = 0;
    step->other = roll(author, REFERENCES + 1) - 1;
    step->amount = roll(author, step->action == DO_WAIT       ? 4
                                : step->action == DO_CAPACITY ? CAPACITY + 2
                                                              : 3);
    step->patience = one_in(author, 3) ? NONE : roll(author, 6);
    step->target = count + 1 + roll(author, STEPS - count);
    step->calendar = roll(author, CALENDARS);
    step->timing = (Timing)roll(author, script->has_chains ? TIMING_COUNT : BEFORE_OTHER);
    step->reactivates = !one_in(author, 3);
    switch (step->action) {
    case DO_WAIT:
        if (!script->has_waits_during || one_in(author, 2))
            step->calendar = NONE;
        break;
    case DO_REQUEST: draw_request(author, step); break;
    case DO_UNTIL:
    case DO_TEST: draw_relation(author, step); break;
    case DO_PROMOTE:
    case DO_DIVERT:
    case DO_LOOK: draw_whom(author, step); break;
    default: break;
    }
}

static void note_debts(Author *author, const Step *step, int count) {
    if (step->action != DO_REQUEST && step->action != DO_SUSPEND)
        return;
    for (int i = 0; i < step->part_count; i++) {
        Debt debt = {step->action == DO_REQUEST ? DO_GIVE_BACK : DO_RESUME, step->parts[i],
                     count + 2};
        if (debt.part.subscript == WHOLE)
            debt.part.subscript = CHOSEN;
        if (!one_in(author, 16))
            author->debts[author->debt_count++] = debt;
    }
}

static bool pay_debt(Author *author, Step *step, int count) {
    for (int i = 0; i < author->debt_count; i++) {
        const Debt debt = author->debts[i];
        if (debt.due > count || one_in(author, 4))
            continue;
        *step = (Step){.action = debt.action, .parts = {debt.part}, .part_count = 1};
        for (author->debt_count--; i < author->debt_count; i++)
            author->debts[i] = author->debts[i + 1];
        return true;
    }
    return false;
}

static Step draw_step(Author *author, const Step *earlier, int count, bool may_spawn) {
    Step step = {.part_count = 1};
    if (pay_debt(author, &step, count))
        return step;
    step.action = draw_action(author, earlier, count);
    step.parts[0] = draw_part(author);
    /* So that it suspends what it holds, or has suspended already. */
    if (step.action == DO_SUSPEND && author->debt_count > 0 && one_in(author, 2))
        step.parts[0] = author->debts[author->debt_count - 1].part;
    if (!may_do(author->script, &step) || (step.action == DO_SPAWN && !may_spawn))
        step.action = DO_WAIT;
    draw_operands(author, &step, count);
    note_debts(author, &step, count);
    return step;
}

/* Scenes are runs of steps that meet rules which single steps would seldom meet by chance. Each
 * writes its steps from `count` on, and returns the new count. */

enum { LONGEST_SCENE = 6 };

static Step *add_step(Author *author, Step *steps, int *count, Action action, Part part) {
    Step *step = &steps[*count];
    *step = (Step){.action = action, .parts = {part}, .part_count = 1};
    draw_operands(author, step, (*count)++);
    if (action != DO_UNTIL)
        step->parts[0] = part;
    if (part.subscript != WHOLE)
        step->where = ANYWHERE;
    step->part_count = 1;
    return step;
}

/* A holder suspends its facility, and lets stronger ones queue before it resumes it. */
static int add_pause(Author *author, Step *steps, int count) {
    const Part part = {.family = THE_FACILITIES, .element = roll(author, 2)};
    add_step(author, steps, &count, DO_REQUEST, part);
    add_step(author, steps, &count, DO_SUSPEND, part);
    Step *pause = add_step(author, steps, &count, DO_UNTIL, part);
    pause->relation = UNTIL_EITHER;
    pause->patience = NONE;
    add_step(author, steps, &count, DO_RESUME, part);
    add_step(author, steps, &count, DO_GIVE_BACK, part);
    return count;
}

static void add_look_at_holder(Author *author, Step *steps, int *count, Part part, int reference) {
    Step *look = add_step(author, steps, count, DO_LOOK, part);
    look->whom = THE_HOLDER;
    look->amount = reference;
}

static Step *add_reactivation(Author *author, Step *steps, int *count, int subject, Timing timing) {
    Step *step = add_step(author, steps, count, DO_ACTIVATE, (Part){0});
    step->reactivates = true;
    step->subject = subject;
    step->timing = timing;
    return step;
}

/* A facility breaks down, and its holder is then asked about or steered. */
static int add_breakdown(Author *author, Step *steps, int count) {
    static const Action steerings[] = {DO_ASK, DO_ACTIVATE, DO_ACTIVATE, DO_PASSIVATE};
    const Part part = {.family = THE_FACILITIES, .element = roll(author, 2)};
    add_look_at_holder(author, steps, &count, part, 1);
    add_step(author, steps, &count, DO_SUSPEND, part);
    add_step(author, steps, &count, steerings[roll(author, 4)], part)->subject = 1;
    add_step(author, steps, &count, DO_WAIT, part);
    add_step(author, steps, &count, DO_RESUME, part);
    return count;
}

/* The holder of a facility is put in a row just before the facility breaks down. */
static int add_broken_row(Author *author, Step *steps, int count) {
    const Part part = {.family = THE_FACILITIES, .element = roll(author, 2)};
    const int anchor = roll(author, 2);
    add_look_at_holder(author, steps, &count, part, 1);
    add_reactivation(author, steps, &count, anchor, AFTER_DELAY)->amount = 2;
    add_reactivation(author, steps, &count, 1 - anchor,
                     one_in(author, 2) ? BEFORE_OTHER : AFTER_OTHER)
        ->other = anchor;
    add_step(author, steps, &count, DO_SUSPEND, part);
    add_step(author, steps, &count, DO_WAIT, part);
    add_step(author, steps, &count, DO_RESUME, part);
    return count;
}

/* A job that keeps its resource for a while, in a wait or in a time-out. */
static int add_job(Author *author, Step *steps, int count) {
    Part part = draw_part(author);
    if (author->script->has_overtaking && one_in(author, 3))
        part = (Part){.family = THE_STORE, .amount = one_in(author, 2) ? 1 : 3};
    if (author->script->may_choose[part.family] && one_in(author, 2))
        part.subscript = WHOLE;
    add_step(author, steps, &count, DO_REQUEST, part)->patience = NONE;
    if (part.subscript == WHOLE)
        part.subscript = CHOSEN;
    Step *work = add_step(author, steps, &count, one_in(author, 3) ? DO_UNTIL : DO_WAIT, (Part){0});
    work->amount = work->action == DO_WAIT ? 2 + roll(author, 5) : work->amount;
    work->patience = 2 + roll(author, 4);
    work->target = count;
    add_step(author, steps, &count, DO_GIVE_BACK, part);
    return count;
}

static int add_scene(Author *author, Step *steps, int count) {
    const Script *script = author->script;
    if (!script->may_suspend[THE_FACILITIES] || one_in(author, 2))
        return add_job(author, steps, count);
    if (!script->has_references || one_in(author, 5))
        return add_pause(author, steps, count);
    return script->has_chains && !one_in(author, 3) ? add_broken_row(author, steps, count)
                                                    : add_breakdown(author, steps, count);
}

#define EACH_STEP(process, i)                                  \
    for (int(process) = 0; (process) < PROCESSES; (process)++) \
        for (int(i) = 0; (i) < STEPS; (i)++)

bool script_has(const Script *script, Action action, Family family) {
    EACH_STEP(process, i) {
        const Step *step = &script->steps[process][i];
        if (step->action == action && step->parts[0].family == family)
            return true;
    }
    return false;
}

bool script_has_any(const Script *script, Family family) {
    EACH_STEP(process, i) {
        const Step *step = &script->steps[process][i];
        if (step->action == DO_REQUEST && step->parts[0].family == family &&
            step->parts[0].subscript == WHOLE)
            return true;
    }
    return false;
}

/* An array has a queue only if the model uses `any` on it, and only what is suspended is resumed.
 */
static void drop_what_lacks_its_ground(Script *script) {
    EACH_STEP(process, i) {
        Step *step = &script->steps[process][i];
        Part *part = &step->parts[0];
        if (part->subscript == WHOLE && !script_has_any(script, part->family))
            part->subscript = FIXED;
        if (step->action == DO_RESUME && !script_has(script, DO_SUSPEND, part->family))
            step->action = DO_SUSPEND;
    }
}

/* solc refuses `overtaking` without an `enter`. */
static void keep_overtaking_to_stores(Step *step) {
    bool enters = false;
    for (int i = 0; i < step->part_count; i++)
        enters |= step->parts[i].family != THE_FACILITIES;
    step->overtakes &= enters;
}

void script_generate(Script *script, uint64_t seed) {
    Author author = {.dice = {seed}, .script = script};
    *script = (Script){0};
    draw_features(&author);
    for (int process = 0; process < PROCESSES; process++) {
        Step *steps = script->steps[process];
        int spawns = 0;
        author.debt_count = 0;
        script->copies[process] = 1 + roll(&author, COPIES);
        for (int count = 0; count < STEPS;) {
            const bool may_be_scene = count + LONGEST_SCENE <= STEPS && author.debt_count == 0 &&
                                      (count > 0 || !script->has_references);
            if (may_be_scene && one_in(&author, script->may_suspend[THE_FACILITIES] ? 2 : 4)) {
                count = add_scene(&author, steps, count);
            } else {
                steps[count] = draw_step(&author, steps, count, spawns < 2);
                spawns += steps[count++].action == DO_SPAWN;
            }
        }
        for (int i = 0; i < STEPS; i++)
            keep_overtaking_to_stores(&steps[i]);
    }
    drop_what_lacks_its_ground(script);
}
