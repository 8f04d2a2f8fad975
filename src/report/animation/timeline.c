/* The timeline: for each site its queue, and under that a lane for each unit. It is stretched to
 * any width, so the names and the axis stand outside it. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "animation.h"
#include "sol/support/text.h"

enum { WIDTH = 100000, QUEUE_HEIGHT = 20, LEVEL_HEIGHT = 28, TRACK_GAP = 9, LEAST_HEIGHT = 16 };
enum { MOST_LANES = 32, MOST_BARS = RECORDING_MOST_EVENTS };
enum { SHORT_NAME = 16, LONG_NAME = 26 };

typedef struct {
    int64_t time;
    double value;
} Change;

/* The sum of some stays' amounts, at each time when that changes. */
typedef struct {
    ARRAY(Change) changes;
    double most;
} Profile;

typedef struct {
    Animation *animation;
    int height, letters, most_letters;
    double spare_bars;
    Buffer names, shapes;
} Sheet;

static int64_t start_of(const Recording *recording, const Stay *stay) {
    return stay->from > recording->from ? stay->from : recording->from;
}

static int x_of(const Recording *recording, int64_t time) {
    if (time <= recording->from || time >= recording->to)
        return time <= recording->from ? 0 : WIDTH;
    return (int)((double)(time - recording->from) / (double)(recording->to - recording->from) *
                 WIDTH);
}

static bool is_drawn(const Recording *recording, const Stay *stay, size_t site, StayKind kind) {
    return stay->site == site && stay->kind == kind && stay->to > start_of(recording, stay);
}

static int compare_changes(const void *first, const void *second) {
    const Change *a = first;
    const Change *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static Profile profile_of(const Recording *recording, size_t site, StayKind kind) {
    Profile profile = {0};
    for (size_t i = 0; i < recording->stays.count; i++) {
        const Stay *stay = &recording->stays.items[i];
        if (!is_drawn(recording, stay, site, kind))
            continue;
        ARRAY_PUSH(profile.changes, ((Change){start_of(recording, stay), (double)stay->amount}));
        ARRAY_PUSH(profile.changes, ((Change){stay->to, -(double)stay->amount}));
    }
    Change *changes = profile.changes.items;
    const size_t count = profile.changes.count;
    if (count > 0)
        qsort(changes, count, sizeof *changes, compare_changes);
    double sum = 0;
    profile.changes.count = 0;
    for (size_t i = 0; i < count; i++) {
        sum += changes[i].value;
        if (i + 1 < count && changes[i + 1].time == changes[i].time)
            continue;
        changes[profile.changes.count++] = (Change){changes[i].time, sum};
        profile.most = fmax(profile.most, sum);
    }
    return profile;
}

/* The area under it, on a scale on which `full` is `height`. */
static void draw_profile(Sheet *sheet, const char *style, const Profile *profile, double full,
                         int top, int height) {
    if (profile->most <= 0)
        return;
    int last = 0;
    buffer_printf(&sheet->shapes, "<path class=\"%s\" d=\"M0 %d", style, top + height);
    for (size_t i = 0; i < profile->changes.count; i++) {
        const Change *change = &profile->changes.items[i];
        const int level = (int)ceil(fmin(change->value / full, 1) * height);
        if (level != last)
            buffer_printf(&sheet->shapes, "H%dv%d", x_of(sheet->animation->recording, change->time),
                          last - level);
        last = level;
    }
    buffer_add_text(&sheet->shapes, "z\"/>\n");
}

static void add_bar(Buffer *path, const Recording *recording, const Stay *stay, int top,
                    int height) {
    const int x = x_of(recording, stay->from);
    const int width = x_of(recording, stay->to) - x;
    buffer_printf(path, "M%d %dv%dh%dv-%dz", x, top, height, width > 0 ? width : 1, height);
}

/* Frees the path. */
static void draw_path(Sheet *sheet, const char *style, Buffer *path) {
    if (path->length > 0)
        buffer_printf(&sheet->shapes, "<path class=\"%s\" d=\"%s\"/>\n", style, buffer_text(path));
    buffer_free(path);
}

static void draw_bands(Sheet *sheet, const char *style, size_t site, StayKind kind, int top,
                       int height) {
    const Recording *recording = sheet->animation->recording;
    Buffer path = {0};
    for (size_t i = 0; i < recording->stays.count; i++)
        if (is_drawn(recording, &recording->stays.items[i], site, kind))
            add_bar(&path, recording, &recording->stays.items[i], top, height);
    draw_path(sheet, style, &path);
}

/* The lowest that are free, but one that gives back some of its units keeps to its own lanes. */
static uint32_t choose_lanes(const Stay *stay, const Stay *const *latest, int lane_count) {
    uint32_t lanes = 0;
    int64_t wanted = stay->amount;
    for (int pass = 0; pass < 2; pass++)
        for (int lane = 0; lane < lane_count && wanted > 0; lane++) {
            const Stay *last = latest[lane];
            const bool is_own =
                last && last->to == stay->from && last->transaction == stay->transaction;
            if (pass == 0 ? is_own : !is_own && (!last || last->to <= stay->from)) {
                lanes |= UINT32_C(1) << lane;
                wanted--;
            }
        }
    assert(wanted == 0);
    return lanes;
}

/* Neighbours in a lane differ in shade. */
static void draw_holders(Sheet *sheet, size_t site, Track track) {
    Animation *animation = sheet->animation;
    const Recording *recording = animation->recording;
    const Stay *latest[MOST_LANES] = {NULL};
    bool is_pale[MOST_LANES] = {false};
    Buffer paths[PROCESS_COLOURS][2] = {{{0}}};
    for (size_t i = 0; i < recording->stays.count; i++) {
        const Stay *stay = &recording->stays.items[i];
        if (!is_drawn(recording, stay, site, STAY_HOLDING))
            continue;
        animation->lanes[i] = choose_lanes(stay, latest, track.lane_count);
        for (int lane = 0; lane < track.lane_count; lane++) {
            if (!(animation->lanes[i] >> lane & 1))
                continue;
            add_bar(&paths[animation->colours[stay->process]][is_pale[lane]], recording, stay,
                    track.top + track.queue_height + lane * track.lane_height + 1,
                    track.lane_height - 1);
            latest[lane] = stay;
            is_pale[lane] = !is_pale[lane];
        }
    }
    for (int colour = 0; colour < PROCESS_COLOURS; colour++)
        for (int shade = 0; shade < 2; shade++) {
            char style[sizeof "held p0 pale"];
            snprintf(style, sizeof style, "held p%c%s", '0' + colour, shade ? " pale" : "");
            draw_path(sheet, style, &paths[colour][shade]);
        }
}

/* The lanes beyond the capacity of the moment look closed. */
static void draw_missing_units(Sheet *sheet, size_t site, Track track) {
    const Recording *recording = sheet->animation->recording;
    Buffer path = {0};
    for (size_t i = 0; i < recording->stays.count; i++) {
        const Stay *stay = &recording->stays.items[i];
        if (is_drawn(recording, stay, site, STAY_CAPACITY) && stay->amount < track.lane_count)
            add_bar(&path, recording, stay,
                    track.top + track.queue_height + (int)stay->amount * track.lane_height,
                    (track.lane_count - (int)stay->amount) * track.lane_height);
    }
    draw_path(sheet, "closed", &path);
}

static double count_bars(const Recording *recording, size_t site) {
    double bars = 0;
    for (size_t i = 0; i < recording->stays.count; i++)
        if (is_drawn(recording, &recording->stays.items[i], site, STAY_HOLDING))
            bars += (double)recording->stays.items[i].amount;
    return bars;
}

static void write_name(Sheet *sheet, const Site *site, int y) {
    Buffer *out = &sheet->names;
    const char *prefix = site->kind == SITE_ARRAY ? "all " : "";
    buffer_printf(out, "<text class=\"name\" y=\"%d\">%s", y + 4, prefix);
    const int letters =
        add_short_name(out, site->name, sheet->most_letters) + (*prefix != '\0' ? 4 : 0);
    sheet->letters = letters > sheet->letters ? letters : sheet->letters;
    add_between(out, "<title>", site->name, "</title></text>");
}

/* The words beside a graph that say how high it goes. */
static void write_scale(Sheet *sheet, const char *words, double most, int y) {
    Buffer text = {0};
    buffer_printf(&text, most < 1e12 ? "%s %.0f" : "%s %.3g", words, most);
    const int letters = (int)text_width(text.bytes, text.length);
    sheet->letters = letters > sheet->letters ? letters : sheet->letters;
    buffer_printf(&sheet->names, "<text y=\"%d\">%s</text>", y, buffer_text(&text));
    buffer_free(&text);
}

/* Gives its height. */
static int draw_use(Sheet *sheet, size_t index, Track *track) {
    const Recording *recording = sheet->animation->recording;
    const Site *site = &recording->sites.items[index];
    const Profile held = profile_of(recording, index, STAY_HOLDING);
    const Profile capacity = profile_of(recording, index, STAY_CAPACITY);
    const Profile down = profile_of(recording, index, STAY_DOWN);
    const double full = fmax(1, fmax(held.most, capacity.most));
    const double bars = count_bars(recording, index);
    if (site->kind == SITE_SINGLE && site->subject != SUBJECT_SET && full <= MOST_LANES &&
        bars <= sheet->spare_bars) {
        track->lane_count = (int)full;
        sheet->spare_bars -= bars;
    }
    const int lanes = track->lane_count;
    track->lane_height = lanes == 0 ? LEVEL_HEIGHT : lanes == 1 ? LEAST_HEIGHT : lanes > 8 ? 8 : 11;
    const int top = track->top + track->queue_height;
    const int height = track->lane_height * (lanes > 0 ? lanes : 1);
    buffer_printf(&sheet->shapes, "<path class=\"lane\" d=\"M0 %dv%dH%dv-%dz\"/>\n", top, height,
                  WIDTH, height);
    if (lanes > 0) {
        draw_missing_units(sheet, index, *track);
        draw_holders(sheet, index, *track);
        write_name(sheet, site, top + height / 2);
    } else {
        draw_profile(sheet, "level", &held, full, top, height);
        write_name(sheet, site, top + 6);
        write_scale(sheet, "0 to", full, top + height - 3);
    }
    if (site->calendar != NOT_RECORDED)
        buffer_printf(&sheet->shapes,
                      "<use href=\"#closed%" PRIu32 "\" transform=\"matrix(1 0 0 %d 0 %d)\"/>\n",
                      site->calendar, height, top);
    if (site->kind == SITE_ARRAY)
        draw_profile(sheet, "down", &down, site->subject == SUBJECT_STORE ? down.most : full, top,
                     height);
    else
        draw_bands(sheet, "down", index, STAY_DOWN, top + 3, height - 5);
    draw_bands(sheet, "interrupted", index, STAY_INTERRUPTED, top - 2, 5);
    free(held.changes.items);
    free(capacity.changes.items);
    free(down.changes.items);
    return height;
}

static void draw_track(Sheet *sheet, size_t index) {
    const Site *site = &sheet->animation->recording->sites.items[index];
    const Profile queue = profile_of(sheet->animation->recording, index, STAY_QUEUED);
    Track *track = &sheet->animation->tracks[index];
    *track = (Track){.top = sheet->height, .queue_height = queue.most > 0 ? QUEUE_HEIGHT : 0};
    draw_profile(sheet, "queue", &queue, queue.most, track->top + 1, QUEUE_HEIGHT - 2);
    if (queue.most > 0)
        write_scale(sheet, site->kind == SITE_ANY ? "shared queue ≤" : "queue ≤", queue.most,
                    track->top + QUEUE_HEIGHT - 5);
    if (site->kind != SITE_ANY)
        sheet->height += track->queue_height + draw_use(sheet, index, track) + TRACK_GAP;
    else
        sheet->height += track->queue_height; /* the array's elements follow */
    free(queue.changes.items);
}

/* One path, a unit high, serves all the sites that keep a calendar. */
static void define_closures(Sheet *sheet) {
    const Recording *recording = sheet->animation->recording;
    buffer_add_text(&sheet->shapes, "<defs>");
    for (size_t i = 0; i < recording->sites.count; i++) {
        const uint32_t calendar = recording->sites.items[i].calendar;
        bool is_first = calendar != NOT_RECORDED;
        for (size_t k = 0; k < i; k++)
            is_first &= recording->sites.items[k].calendar != calendar;
        if (!is_first)
            continue;
        buffer_printf(&sheet->shapes, "<g id=\"closed%" PRIu32 "\">", calendar);
        draw_bands(sheet, "closed", calendar, STAY_CLOSED, 0, 1);
        buffer_add_text(&sheet->shapes, "</g>");
    }
    buffer_add_text(&sheet->shapes, "</defs>\n");
}

static void write_axis(const Animation *animation) {
    const Recording *recording = animation->recording;
    const TimeUnit unit = animation->page->run->time_unit;
    const double from = time_from_ticks(unit, recording->from);
    const double length = time_from_ticks(unit, recording->to - recording->from);
    const Axis axis =
        axis_of_time(animation->page, animation->dial, length, unit == TIME_UNIT_NONE);
    buffer_printf(animation->out,
                  "<div id=\"ticks\" class=\"%s\" data-step=\"%.17g\" data-phase=\"%.17g\">",
                  axis.dial.kind != DIAL_NONE ? "by-dial"
                  : axis.minute > 0           ? "by-minutes"
                                              : "by-number",
                  axis.step, axis.phase);
    for (int i = 0; length > 0 && i * axis.step <= length; i++) {
        const double time =
            (ceil((from + axis.phase) / axis.step - 1e-9) + i) * axis.step - axis.phase;
        int64_t ticks;
        if (!ticks_from_time(unit, time, &ticks) || ticks > recording->to)
            break;
        buffer_printf(animation->out, "<span style=\"--at:%.3f%%\">",
                      100.0 * x_of(recording, ticks) / WIDTH);
        if (axis.dial.kind != DIAL_NONE)
            add_on_dial(animation->out, &axis.dial, ticks, true);
        else
            add_on_axis(animation->out, &axis, time);
        buffer_add_text(animation->out, "</span>");
    }
    buffer_printf(animation->out, "</div></div></div></div>\n<div class=\"unit x\">%s</div>\n",
                  axis.title);
}

/* Names take room from the lanes, so they are cut short unless two would then look alike. */
static int letters_for_names(const Recording *recording) {
    const Site *sites = recording->sites.items;
    Buffer *cut = memory_allocate(recording->sites.count + 1, sizeof *cut);
    bool are_alike = false;
    for (size_t i = 0; i < recording->sites.count; i++) {
        add_short_name(&cut[i], sites[i].name, SHORT_NAME);
        for (size_t k = 0; k < i; k++)
            are_alike |= strcmp(buffer_text(&cut[i]), buffer_text(&cut[k])) == 0;
    }
    for (size_t i = 0; i < recording->sites.count; i++)
        buffer_free(&cut[i]);
    free(cut);
    return are_alike ? LONG_NAME : SHORT_NAME;
}

void write_lanes(Animation *animation) {
    enum { LETTER_TENTHS = 73 };
    const Recording *recording = animation->recording;
    Sheet sheet = {animation, 4, 0, letters_for_names(recording), MOST_BARS, {0}, {0}};
    define_closures(&sheet);
    for (size_t site = 0; site < recording->sites.count; site++)
        draw_track(&sheet, site);
    const int width = sheet.letters * LETTER_TENTHS / 10 + 8;
    buffer_printf(animation->out,
                  "<div class=\"lanes\"><svg class=\"names\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"%d 0 %d %d\">%s</svg>\n",
                  width, sheet.height, 8 - width, width, sheet.height, buffer_text(&sheet.names));
    buffer_printf(animation->out,
                  "<div class=\"scroller\" tabindex=\"0\"><div id=\"stretch\"><svg id=\"timeline\" "
                  "role=\"img\" aria-label=\"Timeline\" height=\"%d\" viewBox=\"0 0 %d %d\" "
                  "preserveAspectRatio=\"none\">\n%s</svg>\n",
                  sheet.height, WIDTH, sheet.height, buffer_text(&sheet.shapes));
    write_axis(animation);
    buffer_free(&sheet.names);
    buffer_free(&sheet.shapes);
}
