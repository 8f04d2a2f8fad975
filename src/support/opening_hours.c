/*     hours = rule { ( ";" | "," ) rule } [ ";" ]
 *     rule  = "24/7" | [ days [ ":" ] ] [ spans ] [ "off" | "closed" ]
 *     days  = day [ "-" day ] { "," day [ "-" day ] }
 *     spans = clock "-" clock { "," clock "-" clock }
 *
 * Each rule marks minutes of its days, and the spans of the week are read off at the end. */
#include "sol/support/opening_hours.h"

#include <string.h>

#include "sol/support/text.h"

enum { DAYS = 7, EVERY_DAY = (1 << DAYS) - 1, LONGEST_QUOTE = 20 };

static const char *const DAY_NAMES[DAYS] = {"monday", "tuesday",  "wednesday", "thursday",
                                            "friday", "saturday", "sunday"};

/* A day's minutes run on through the next, for the spans that pass midnight. */
typedef struct {
    bool has[2 * MINUTES_PER_DAY];
} Minutes;

typedef struct {
    const char *next; /* never at a blank */
    const char *fault;
    Buffer *problem;
    Minutes open[DAYS];
    bool has_rule_for[EVERY_DAY + 1]; /* by the set of days on which a rule still holds */
    const char *erasing_rule;
} Reader;

static bool refuse(Reader *reader, const char *fault, const char *message) {
    reader->fault = fault;
    buffer_add_text(reader->problem, message);
    return false;
}

static size_t letters_at(const char *text) {
    size_t count = 0;
    while (text_lower(text[count]) >= 'a' && text_lower(text[count]) <= 'z')
        count++;
    return count;
}

static bool refuse_next(Reader *reader, const char *expected) {
    const char *next = reader->next;
    size_t length = letters_at(next);
    if (length == 0 && *next != '\0')
        length = text_character_length(next, strlen(next));
    buffer_printf(reader->problem, "expected %s, but ", expected);
    if (*next == '\0')
        return refuse(reader, next, "the text ends");
    buffer_add_text(reader->problem, "found '");
    buffer_add(reader->problem, next, length < LONGEST_QUOTE ? length : LONGEST_QUOTE);
    return refuse(reader, next, "'");
}

static void advance(Reader *reader, size_t length) {
    reader->next += length;
    reader->next += strspn(reader->next, " \t");
}

static bool accept(Reader *reader, const char *symbol) {
    const bool is_next = strncmp(reader->next, symbol, strlen(symbol)) == 0;
    if (is_next)
        advance(reader, strlen(symbol));
    return is_next;
}

/* Hours that are pasted from a page often have an en dash. */
static bool accept_dash(Reader *reader) {
    return accept(reader, "-") || accept(reader, "\xE2\x80\x93");
}

/* Reads the next word if it is the first `length` letters of `word`, in any case. */
static bool accept_letters(Reader *reader, const char *word, size_t length) {
    if (letters_at(reader->next) != length)
        return false;
    for (size_t i = 0; i < length; i++)
        if (text_lower(reader->next[i]) != word[i])
            return false;
    advance(reader, length);
    return true;
}

static bool accept_word(Reader *reader, const char *word) {
    return accept_letters(reader, word, strlen(word));
}

static bool accept_off(Reader *reader) {
    return accept_word(reader, "off") || accept_word(reader, "closed");
}

static bool read_day(Reader *reader, unsigned *day) {
    for (*day = 0; *day < DAYS; ++*day) {
        const char *name = DAY_NAMES[*day];
        if (accept_letters(reader, name, 2) || accept_letters(reader, name, 3) ||
            accept_word(reader, name))
            return true;
    }
    refuse_next(reader, "a day of the week");
    buffer_add_text(reader->problem, "; the days are Mo, Tu, We, Th, Fr, Sa and Su");
    return false;
}

/* `days` gets a bit for each. */
static bool read_days(Reader *reader, unsigned *days) {
    *days = 0;
    do {
        unsigned day;
        if (!read_day(reader, &day))
            return false;
        unsigned last = day;
        if (accept_dash(reader) && !read_day(reader, &last))
            return false;
        for (; day != last; day = (day + 1) % DAYS)
            *days |= 1U << day;
        *days |= 1U << last;
    } while (accept(reader, ","));
    accept(reader, ":");
    return true;
}

static uint32_t number_of(const char *digits, size_t count) {
    uint32_t number = 0;
    for (size_t i = 0; i < count; i++)
        number = 10 * number + (uint32_t)(digits[i] - '0');
    return number;
}

static bool read_clock(Reader *reader, uint32_t *minute) {
    static const char DIGITS[] = "0123456789";
    const char *start = reader->next;
    const size_t width = strspn(start, DIGITS);
    if (width == 0)
        return refuse_next(reader, "a time such as 17:00");
    const char *colon = start + width;
    if (width > 2 || *colon != ':' || strspn(colon + 1, DIGITS) != 2 || colon[3] == ':')
        return refuse(reader, start, "write a time as hours and minutes, such as 08:00 or 17:30");
    const uint32_t minutes = number_of(colon + 1, 2);
    if (minutes >= 60)
        return refuse(reader, colon + 1, "the minutes of a time are 00 to 59");
    *minute = 60 * number_of(start, width) + minutes;
    if (*minute > MINUTES_PER_DAY)
        return refuse(reader, start,
                      "a time is at most 24:00; write a span that passes midnight as 22:00-06:00");
    advance(reader, width + 3);
    if (accept_word(reader, "am") || accept_word(reader, "pm"))
        return refuse(reader, start, "times are by the 24-hour clock, such as 09:00-17:00");
    return true;
}

static bool read_span(Reader *reader, Minutes *minutes) {
    const char *start = reader->next;
    uint32_t from = 0;
    uint32_t to = 0;
    if (!read_clock(reader, &from))
        return false;
    if (from == MINUTES_PER_DAY)
        return refuse(reader, start, "no span starts at 24:00; write 00:00 on the next day");
    if (!accept_dash(reader))
        return refuse_next(reader, "'-' and the time of closing");
    if (!read_clock(reader, &to))
        return false;
    if (to == from)
        return refuse(reader, start, "this span ends as it starts; a whole day is 00:00-24:00");
    for (to += to < from ? MINUTES_PER_DAY : 0; from < to; from++)
        minutes->has[from] = true;
    return true;
}

/* Leaves a comma that leads to days, for that begins another rule. */
static bool read_spans(Reader *reader, Minutes *minutes) {
    while (read_span(reader, minutes)) {
        const char *comma = reader->next;
        if (!accept(reader, ",") || letters_at(reader->next) > 0) {
            reader->next = comma;
            return true;
        }
    }
    return false;
}

/* Closed spans are closed by the clock, also to the night that runs on from the day before. */
static void close_spans(Reader *reader, unsigned day, const Minutes *minutes) {
    for (uint32_t i = 0; i < 2 * MINUTES_PER_DAY; i++)
        if (minutes->has[i]) {
            const uint32_t today = (day + i / MINUTES_PER_DAY) % DAYS;
            reader->open[today].has[i % MINUTES_PER_DAY] = false;
            reader->open[(today + DAYS - 1) % DAYS].has[MINUTES_PER_DAY + i % MINUTES_PER_DAY] =
                false;
        }
}

/* Takes these days from all earlier rules, and notes if that leaves one of them with none. */
static void take_days_from_rules(Reader *reader, const char *rule, unsigned days) {
    for (unsigned held = 1; held <= EVERY_DAY; held++)
        if (reader->has_rule_for[held]) {
            reader->has_rule_for[held] = false;
            reader->has_rule_for[held & ~days] = true;
        }
    if (reader->has_rule_for[0] && !reader->erasing_rule)
        reader->erasing_rule = rule;
}

/* A rule replaces what its days had, unless it `adds`, or closes only some spans of them. */
static bool read_rule(Reader *reader, bool adds) {
    const char *rule = reader->next;
    unsigned days = EVERY_DAY;
    Minutes minutes = {{false}};
    bool has_spans = false;
    bool is_off = accept_off(reader);
    if (!is_off && !accept(reader, "24/7")) {
        if (letters_at(reader->next) == 0 && !text_is_digit(*reader->next))
            return refuse_next(reader, "days or times, as in Mo-Fr 08:00-17:00");
        if (letters_at(reader->next) > 0 && !read_days(reader, &days))
            return false;
        has_spans = text_is_digit(*reader->next);
        if (has_spans && !read_spans(reader, &minutes))
            return false;
        is_off = accept_off(reader);
        if (!has_spans && !is_off && *reader->next != ';' && *reader->next != '\0')
            return refuse_next(reader, "times such as 08:00-17:00, or 'off'");
    }
    for (size_t i = 0; !has_spans && !is_off && i < MINUTES_PER_DAY; i++)
        minutes.has[i] = true;
    if (is_off ? !has_spans : !adds)
        take_days_from_rules(reader, rule, days);
    reader->has_rule_for[days] = true;
    for (unsigned day = 0; day < DAYS; day++) {
        bool *open = reader->open[day].has;
        if ((days >> day & 1) == 0)
            continue;
        if (is_off && has_spans)
            close_spans(reader, day, &minutes);
        else
            for (size_t i = 0; i < sizeof minutes.has; i++)
                open[i] = minutes.has[i] || (open[i] && adds && !is_off);
    }
    return true;
}

static bool read_rules(Reader *reader) {
    bool adds = false;
    do {
        if (!read_rule(reader, adds))
            return false;
        adds = accept(reader, ",");
        if (!adds && !accept(reader, ";") && *reader->next != '\0')
            return refuse_next(reader, "',' before another span or ';' before another rule");
    } while (adds || *reader->next != '\0');
    return true;
}

static bool is_open_at(const Reader *reader, uint32_t minute) {
    const uint32_t day = minute / MINUTES_PER_DAY;
    const uint32_t of_day = minute % MINUTES_PER_DAY;
    return reader->open[day].has[of_day] ||
           reader->open[(day + DAYS - 1) % DAYS].has[MINUTES_PER_DAY + of_day];
}

static bool gather_spans(Reader *reader, const char *text, OpeningHours *hours) {
    hours->count = 0;
    for (uint32_t minute = 0; minute < MINUTES_PER_WEEK; minute++) {
        if (!is_open_at(reader, minute))
            continue;
        if (hours->count == 0 || hours->spans[hours->count - 1].to != minute) {
            if (hours->count == MAX_OPEN_SPANS) {
                buffer_printf(reader->problem, "a week may have at most %d", MAX_OPEN_SPANS);
                return refuse(reader, text, " spans");
            }
            hours->spans[hours->count++].from = minute;
        }
        hours->spans[hours->count - 1].to = minute + 1;
    }
    return hours->count > 0 ||
           refuse(reader, text, "these hours never open; give some, as in Mo-Fr 08:00-17:00");
}

bool opening_hours_parse(const char *text, OpeningHours *hours, size_t *offset, Buffer *problem) {
    Reader reader = {.next = text, .fault = text, .problem = problem};
    advance(&reader, 0);
    const bool is_read = read_rules(&reader) && gather_spans(&reader, text, hours);
    *offset = (size_t)(reader.fault - text);
    hours->erasing_rule = reader.erasing_rule ? (size_t)(reader.erasing_rule - text) : 0;
    return is_read;
}
