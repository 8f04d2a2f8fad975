/* When the recorded stretch begins and ends, and what each event means for it. */
#include "recorder.h"

#include <stdlib.h>

void start_recording(Machine *vm) {
    if (!vm->options->recording)
        return;
    Recorder *recorder = vm->recorder = memory_allocate(1, sizeof *recorder);
    recorder->vm = vm;
    recorder->recording = vm->options->recording;
    recorder->recording->has_calendars = vm->program->calendars.count > 0;
    start_flow(recorder);
    start_sites(recorder);
}

/* A calendar's closing is no event of the run, so all are worked out at once. */
static void record_closures(Recorder *recorder, uint32_t number, size_t most) {
    Recording *recording = recorder->recording;
    const CalendarState *calendar = &recorder->vm->calendars[number];
    size_t count = 0;
    for (uint64_t time = (uint64_t)recording->from;
         time <= (uint64_t)recording->to && calendar->open_per_week < calendar->week;) {
        const int64_t from = (int64_t)time;
        time = calendar_next_change(calendar, from);
        if (calendar_is_open(calendar, from))
            continue;
        if (++count > most && from > recording->from) {
            recording->to = from - 1;
            recording->is_cut_short = true;
            return;
        }
        ARRAY_PUSH(recording->stays, ((Stay){.kind = STAY_CLOSED,
                                             .site = number,
                                             .from = from,
                                             .to = time > INT64_MAX ? STILL_THERE : (int64_t)time,
                                             .amount = 1}));
    }
}

static bool is_kept_by_a_site(const Recording *recording, uint32_t calendar) {
    for (size_t i = 0; i < recording->sites.count; i++)
        if (recording->sites.items[i].calendar == calendar)
            return true;
    return false;
}

static void begin_stretch(Recorder *recorder) {
    const size_t calendars = recorder->vm->program->calendars.count;
    recorder->phase = RECORDER_WITHIN;
    record_open_stays(recorder);
    for (uint32_t i = 0; i < calendars; i++)
        if (is_kept_by_a_site(recorder->recording, i))
            record_closures(recorder, i, RECORDING_MOST_CLOSURES / calendars);
}

/* Half of a moment would show a state that never was, so the stretch ends before this one. If it is
 * the very first, it is shown only by the state that it leaves. */
static void cut_short(Recorder *recorder) {
    Recording *recording = recorder->recording;
    if (recorder->vm->now == recording->from) {
        recording->steps.count = recording->stays.count = 0;
        recording->skips_first_moment = true;
        recorder->phase = RECORDER_AHEAD;
    } else {
        recording->to = recorder->vm->now - 1;
        recording->is_cut_short = true;
        recorder->phase = RECORDER_PAST;
    }
}

static void record_at_entity(Recorder *recorder, EventKind kind, const Transaction *subject,
                             const Identity *entity, int64_t amount) {
    switch (kind) {
    case EVENT_QUEUE:
        record_visit(recorder, subject, entity);
        begin_stay(recorder, STAY_QUEUED, subject, entity, 1);
        break;
    case EVENT_GRANT:
    case EVENT_JOIN_SET:
        if (!end_stay(recorder, STAY_QUEUED, subject, entity))
            record_visit(recorder, subject, entity);
        begin_stay(recorder, STAY_HOLDING, subject, entity, amount);
        break;
    case EVENT_RELEASE:
    case EVENT_LEAVE_SET: give_back_units(recorder, subject, entity, amount); break;
    case EVENT_INTERRUPT:
        end_stay(recorder, STAY_HOLDING, subject, entity);
        begin_stay(recorder, STAY_INTERRUPTED, subject, entity, 1);
        break;
    case EVENT_RESUME:
        end_stay(recorder, STAY_INTERRUPTED, subject, entity);
        begin_stay(recorder, STAY_HOLDING, subject, entity, 1);
        break;
    case EVENT_CAPACITY: record_capacity(recorder, entity, amount); break;
    case EVENT_DOWN:
        if (traveller_of(recorder, subject)->passage == PASSAGE_PLAIN)
            traveller_of(recorder, subject)->passage = PASSAGE_SUSPENDS;
        record_visit(recorder, subject, entity);
        record_down(recorder, entity, true);
        break;
    case EVENT_UP: record_down(recorder, entity, false); break;
    default: break;
    }
}

static void apply_event(Recorder *recorder, EventKind kind, const Transaction *subject,
                        const Identity *entity, int64_t amount) {
    switch (kind) {
    case EVENT_CREATE: record_creation(recorder, subject); break;
    case EVENT_LABEL: record_label(recorder, subject, (uint32_t)amount); break;
    case EVENT_CANCEL: record_end(recorder, subject); break;
    case EVENT_TIMEOUT:
        end_all_stays(recorder, STAY_QUEUED, subject);
        traveller_of(recorder, subject)->passage = PASSAGE_GAVE_UP;
        break;
    case EVENT_DIVERT:
        end_all_stays(recorder, STAY_QUEUED, subject);
        end_all_stays(recorder, STAY_INTERRUPTED, subject);
        traveller_of(recorder, subject)->passage = PASSAGE_DIVERTED;
        break;
    default:
        if (entity && recorder->elements[entity->entity])
            record_at_entity(recorder, kind, subject, entity, amount);
        break;
    }
}

void record_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
                  int64_t amount) {
    Recorder *recorder = vm->recorder;
    if (!recorder || recorder->phase == RECORDER_PAST || vm->is_concluding)
        return;
    const Recording *recording = recorder->recording;
    if (recorder->phase == RECORDER_AHEAD &&
        vm->now - recording->skips_first_moment >= recording->from)
        begin_stretch(recorder);
    if (vm->now > recording->to) {
        recorder->phase = RECORDER_PAST;
        return;
    }
    apply_event(recorder, kind, subject, entity, amount);
    if (recorder->phase == RECORDER_WITHIN &&
        recording->steps.count + recording->stays.count > RECORDING_MOST_EVENTS)
        cut_short(recorder);
}

/* Forgets what lies after the end, and counts the steps. */
static void trim(Recording *recording) {
    size_t kept = 0;
    for (size_t i = 0; i < recording->stays.count; i++) {
        Stay stay = recording->stays.items[i];
        stay.to = stay.to > recording->to ? STILL_THERE : stay.to;
        if (stay.from <= recording->to)
            recording->stays.items[kept++] = stay;
    }
    recording->stays.count = kept;
    for (kept = 0;
         kept < recording->steps.count && recording->steps.items[kept].time <= recording->to;
         kept++)
        recording->arrows.items[recording->steps.items[kept].arrow].count++;
    recording->steps.count = kept;
}

void finish_recording(Machine *vm) {
    Recorder *recorder = vm->recorder;
    if (!recorder)
        return;
    Recording *recording = recorder->recording;
    if (vm->now <= recording->to) {
        recording->to = vm->now;
        recording->is_cut_short = false;
    }
    if (recorder->phase == RECORDER_AHEAD && recording->from <= recording->to)
        begin_stretch(recorder);
    trim(recording);
    free(recorder->travellers.items);
    free(recorder->open_stays.items);
    free(recorder->spare_stays.items);
    hash_index_free(&recorder->traveller_index);
    hash_index_free(&recorder->arrow_index);
    arena_free(&recorder->storage);
    free(recorder);
    vm->recorder = NULL;
}
