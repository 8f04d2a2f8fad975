/* The section of the page that shows a recording: its words, its controls and the script's data. */
#include "animation.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"

enum { LONGEST_LISTED_NAME = 60 };

/* The build makes these of animation.css and animation.js. */
extern const char *const animation_css[], *const animation_js[];

int add_short_name(Buffer *out, const char *name, int most) {
    Buffer text = {0};
    text_add_repaired(&text, name);
    const size_t whole = text.length;
    if (text_width(buffer_text(&text), whole) > (size_t)most) {
        /* The end is kept too, since that is where the elements of an array differ. */
        size_t head = at_most(whole, 4 * (size_t)most);
        size_t tail = whole - at_most(whole, (size_t)most / 4);
        while (((unsigned char)text.bytes[head] & 0xC0) == 0x80 ||
               text_width(text.bytes, head) >= (size_t)(most - most / 4))
            head--;
        while (((unsigned char)text.bytes[tail] & 0xC0) == 0x80)
            tail++;
        Buffer cut = {0};
        buffer_printf(&cut, "%.*s…%s", (int)head, text.bytes, text.bytes + tail);
        buffer_free(&text);
        text = cut;
    }
    add_escaped(out, buffer_text(&text));
    const int letters = (int)text_width(text.bytes, text.length);
    buffer_free(&text);
    return letters;
}

static bool is_of_a_transaction(const Stay *stay) {
    return stay->transaction != 0;
}

static bool has_stays(const Recording *recording, StayKind kind) {
    for (size_t i = 0; i < recording->stays.count; i++)
        if (recording->stays.items[i].kind == kind)
            return true;
    return false;
}

/* Those that stay somewhere come first, since they are told apart by colour alone. */
static size_t choose_colours(const Recording *recording, unsigned *colours, uint32_t *staying) {
    bool *stays = memory_allocate(recording->processes.count, sizeof *stays);
    for (size_t i = 0; i < recording->stays.count; i++)
        stays[recording->stays.items[i].process] |= is_of_a_transaction(&recording->stays.items[i]);
    size_t count = 0;
    for (uint32_t process = 0; process < recording->processes.count; process++)
        if (stays[process]) {
            colours[process] = (unsigned)(count % PROCESS_COLOURS);
            staying[count++] = process;
        }
    size_t next = count;
    for (size_t i = 0; i < recording->nodes.count; i++) {
        const FlowNode *node = &recording->nodes.items[i];
        if (node->kind == NODE_START && !stays[node->process])
            colours[node->process] = (unsigned)(next++ % PROCESS_COLOURS);
    }
    free(stays);
    return count;
}

static void add_reading(const Animation *animation, const char *before, int64_t ticks) {
    buffer_add_text(animation->out, before);
    if (animation->dial.kind == DIAL_NONE)
        add_time(animation->out, animation->dial.unit, ticks, true);
    else
        add_on_dial(animation->out, &animation->dial, ticks, true);
}

static void write_extent(const Animation *animation) {
    const Recording *recording = animation->recording;
    Buffer *out = animation->out;
    add_reading(animation, "<p>From ", recording->from);
    add_reading(animation, " to ", recording->to);
    buffer_printf(out, "%s.</p>\n",
                  recording->to == animation->page->run->time ? ", when the run ended" : "");
    if (recording->is_cut_short)
        buffer_printf(out,
                      "<p class=\"alert\">The stretch is cut short, since a page holds at most %d "
                      "events, of which %d may be the closings of calendars. To see what follows, "
                      "give <code>--animate</code> a later start.</p>\n",
                      RECORDING_MOST_EVENTS, RECORDING_MOST_CLOSURES);
    if (recording->skips_first_moment)
        buffer_printf(out,
                      "<p class=\"alert\">The first moment alone has more than the %d events that "
                      "a page holds, so only the state after it is shown.</p>\n",
                      RECORDING_MOST_EVENTS);
    if (recording->has_crowds)
        buffer_add_text(out, "<p>So many are there at the start that the latest to come are "
                             "counted, but not named.</p>\n");
    if (recording->is_partial)
        buffer_printf(out,
                      "<p class=\"alert\">Part of the model is left out: the map holds %d nodes "
                      "and %d arrows, and the timeline %d resources and sets.</p>\n",
                      RECORDING_MOST_NODES, RECORDING_MOST_ARROWS, RECORDING_MOST_SITES);
}

static void write_key(const Animation *animation, const uint32_t *processes, size_t count) {
    static const char *const marks[][2] = {[STAY_QUEUED] = {"queue", "queue"},
                                           [STAY_INTERRUPTED] = {"interrupted", "interrupted"},
                                           [STAY_DOWN] = {"down", "down"},
                                           [STAY_CLOSED] = {"closed", "closed, or not staffed"}};
    const Recording *recording = animation->recording;
    Buffer *out = animation->out;
    bool has_rota = false;
    bool has_level = false;
    for (size_t i = 0; i < recording->stays.count; i++) {
        const Stay *stay = &recording->stays.items[i];
        has_level |= stay->kind == STAY_HOLDING && animation->tracks[stay->site].lane_count == 0;
        has_rota |= stay->kind == STAY_CAPACITY && stay->to > recording->from &&
                    stay->amount < animation->tracks[stay->site].lane_count;
    }
    buffer_add_text(out, "<p class=\"key\">");
    for (size_t i = 0; i < at_most(count, RECORDING_MOST_NODES); i++) {
        buffer_printf(out, "<span><i class=\"held p%u\"></i>", animation->colours[processes[i]]);
        add_between(out, "<bdi>", recording->processes.items[processes[i]], "</bdi></span>");
    }
    if (has_level)
        buffer_add_text(out, "<span><i class=\"level\"></i>all holders or members</span>");
    for (size_t kind = 0; kind < COUNT_OF(marks); kind++)
        if (marks[kind][0] &&
            (has_stays(recording, (StayKind)kind) || (kind == STAY_CLOSED && has_rota)))
            buffer_printf(out, "<span><i class=\"%s\"></i>%s</span>", marks[kind][0],
                          marks[kind][1]);
    buffer_add_text(out, "</p>\n");
}

/* The script reads names from here and from the map, so that its own data is numbers alone. */
static void write_names(const Animation *animation) {
    const Recording *recording = animation->recording;
    Buffer *out = animation->out;
    bool *is_named = memory_allocate(recording->processes.count, sizeof *is_named);
    for (size_t i = 0; i < recording->stays.count; i++)
        is_named[recording->stays.items[i].process] = true;
    for (size_t i = 0; i < recording->steps.count; i++)
        is_named[recording->steps.items[i].process] = true;
    buffer_add_text(out, "<div id=\"names\" hidden>");
    for (size_t i = 0; i < recording->processes.count; i++)
        if (is_named[i]) {
            buffer_printf(out, "<b data-process=\"%zu\" class=\"p%u\">", i, animation->colours[i]);
            add_short_name(out, recording->processes.items[i], LONGEST_LISTED_NAME);
            buffer_add_text(out, "</b>");
        }
    for (size_t i = 0; i < recording->sites.count; i++) {
        buffer_add_text(out, "<i>");
        add_short_name(out, recording->sites.items[i].name, LONGEST_LISTED_NAME);
        buffer_add_text(out, "</i>");
    }
    buffer_add_text(out, "</div>\n");
    free(is_named);
}

static void add_row(Buffer *out, const int64_t *numbers, size_t count) {
    buffer_add_text(out, out->bytes[out->length - 1] == '[' ? "[" : ",[");
    for (size_t i = 0; i < count; i++) {
        buffer_add_text(out, i > 0 ? "," : "");
        buffer_add_integer(out, numbers[i]);
    }
    buffer_add_char(out, ']');
}

static int64_t index_or_none(uint32_t index) {
    return index == NOT_RECORDED ? -1 : (int64_t)index;
}

/* readRecording in animation.js names the columns. Times count from the start of the stretch. */
static void write_data(const Animation *animation) {
    const Recording *recording = animation->recording;
    const Dial *dial = &animation->dial;
    const bool is_physical = time_unit_is_physical(dial->unit);
    Buffer *out = animation->out;
    buffer_printf(out,
                  "<script id=\"recording\" type=\"application/json\">{\"from\":%" PRId64
                  ",\"length\":%" PRId64 ",\"ticksPerUnit\":%" PRId64
                  ",\"unit\":\"%s\",\"ticksPerMicrosecond\":%" PRId64
                  ",\"dial\":%d,\"weekday\":%d,\"start\":%" PRId64 ",\n\"sites\":[",
                  recording->from, recording->to - recording->from, ticks_per_unit(dial->unit),
                  is_physical ? time_unit_name(dial->unit) : "",
                  is_physical ? ticks_per_microsecond(dial->unit) : 1, (int)dial->kind,
                  (int)weekday_of_start(dial->start), dial->start.microseconds);
    for (size_t i = 0; i < recording->sites.count; i++) {
        const Site *site = &recording->sites.items[i];
        const Track *track = &animation->tracks[i];
        const int64_t row[] = {site->kind,
                               site->subject == SUBJECT_SET,
                               index_or_none(site->node),
                               index_or_none(site->calendar),
                               track->top,
                               track->queue_height,
                               track->lane_count,
                               track->lane_height};
        add_row(out, row, COUNT_OF(row));
    }
    buffer_add_text(out, "],\n\"arrows\":[");
    for (size_t i = 0; i < recording->arrows.count; i++) {
        const FlowArrow *arrow = &recording->arrows.items[i];
        const int64_t row[] = {arrow->from, arrow->to, arrow->passage};
        add_row(out, row, COUNT_OF(row));
    }
    buffer_add_text(out, "],\n\"steps\":[");
    for (size_t i = 0; i < recording->steps.count; i++) {
        const FlowStep *step = &recording->steps.items[i];
        const int64_t row[] = {step->time - recording->from, step->transaction, step->process,
                               step->arrow};
        add_row(out, row, COUNT_OF(row));
    }
    buffer_add_text(out, "],\n\"stays\":[");
    for (size_t i = 0; i < recording->stays.count; i++) {
        const Stay *stay = &recording->stays.items[i];
        const int64_t row[] = {stay->kind,
                               stay->site,
                               stay->from - recording->from,
                               stay->to == STILL_THERE ? -1 : stay->to - stay->from,
                               stay->amount,
                               stay->transaction,
                               stay->process,
                               stay->element,
                               stay->steps_before,
                               animation->lanes[i]};
        add_row(out, row, COUNT_OF(row));
    }
    buffer_add_text(out, "]}</script>\n");
}

void write_animation_style(Buffer *out) {
    add_embedded(out, animation_css);
}

/* What has the class `live` is hidden until the script runs. */
static void write_controls(Buffer *out) {
    buffer_add_text(
        out, "<div class=\"live\" id=\"controls\"><button id=\"play\">Play</button>"
             "<button id=\"back\" aria-label=\"Previous event\" title=\"Previous event\">‹</button>"
             "<button id=\"on\" aria-label=\"Next event\" title=\"Next event\">›</button>"
             "<input id=\"slider\" type=\"range\" step=\"any\" aria-label=\"Time\">"
             "<label><input id=\"time\" inputmode=\"decimal\" aria-label=\"Clock\"> "
             "<span id=\"reading\"></span></label>"
             "<select id=\"speed\" aria-label=\"Speed\"></select></div>\n");
}

static void write_inspectors(Buffer *out) {
    buffer_add_text(
        out, "<div class=\"live\" id=\"inspectors\"><figure><figcaption>At this moment</figcaption>"
             "<div class=\"scroller\"><table id=\"state\"></table></div></figure>\n"
             "<figure><figcaption><label>Journey of transaction <input id=\"chosen\" "
             "inputmode=\"numeric\"></label></figcaption><div class=\"scroller\" id=\"journey\">"
             "</div></figure></div>\n"
             "<p class=\"live note\">Keys: Space plays and pauses; ← and → move the clock, and "
             "<kbd>,</kbd> and <kbd>.</kbd> go from event to event; Home and End; <kbd>-</kbd> and "
             "<kbd>+</kbd> change the speed; Esc ends a journey.</p>\n");
}

/* Calendars make time 0 a Monday's midnight, so their hours are read as if --start had said that.
 */
static Dial dial_of_recording(const Page *page) {
    Provenance provenance = page->experiment->provenance;
    provenance.start.is_given |= page->run->recording->has_calendars;
    return dial_of_run(&provenance, page->run->time);
}

void write_animation(const Page *page) {
    const Recording *recording = page->run->recording;
    Buffer *out = page->out;
    buffer_add_text(out,
                    "<section id=\"animation\" tabindex=\"-1\">\n<h2>The run in motion</h2>\n");
    if (recording->to < recording->from) {
        buffer_add_text(out, "<p class=\"alert\">The run ended before the stretch of "
                             "<code>--animate</code> began.</p>\n</section>\n");
        return;
    }
    Animation animation = {page,
                           recording,
                           out,
                           dial_of_recording(page),
                           memory_allocate(recording->processes.count, sizeof(unsigned)),
                           memory_allocate(recording->sites.count + 1, sizeof(Track)),
                           memory_allocate(recording->stays.count + 1, sizeof(uint32_t))};
    uint32_t *staying = memory_allocate(recording->processes.count, sizeof *staying);
    const size_t staying_count = choose_colours(recording, animation.colours, staying);
    write_extent(&animation);
    write_controls(out);
    write_map(&animation);
    if (recording->sites.count > 0) {
        buffer_add_text(out, "<figure><figcaption>Timeline <select class=\"live\" id=\"zoom\" "
                             "aria-label=\"Zoom\"></select></figcaption>\n");
        write_lanes(&animation);
        write_key(&animation, staying, staying_count);
        buffer_add_text(out, "</figure>\n");
    }
    write_inspectors(out);
    write_names(&animation);
    write_data(&animation);
    buffer_add_text(out, "<script>\n");
    add_embedded(out, animation_js);
    buffer_add_text(out, "</script>\n</section>\n");
    free(staying);
    free(animation.colours);
    free(animation.tracks);
    free(animation.lanes);
}
