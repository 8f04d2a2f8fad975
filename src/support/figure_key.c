#include "sol/support/figure_key.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/text.h"

enum { LONGEST_KEY = 64, PERCENTILE_DECIMALS = 4 };

enum {
    FACILITY = 1 << SUBJECT_FACILITY,
    STORE = 1 << SUBJECT_STORE,
    TABLE = 1 << SUBJECT_TABLE,
    SET = 1 << SUBJECT_SET,
    ACCUMULATED = 1 << SUBJECT_ACCUMULATED,
    LABEL = 1 << SUBJECT_LABEL,
    RESOURCE = FACILITY | STORE
};

/* Where a key ends in a number, any other number may stand. */
static const struct {
    const char *key;
    unsigned subjects;
    Measure measure;
    Type type;
} KEYS[] = {{"utilization", RESOURCE, MEASURE_UTILIZATION, TYPE_REAL},
            {"seizes", FACILITY, MEASURE_COUNT, TYPE_INTEGER},
            {"enters", STORE, MEASURE_COUNT, TYPE_INTEGER},
            {"count", TABLE | LABEL, MEASURE_COUNT, TYPE_INTEGER},
            {"entries", SET, MEASURE_COUNT, TYPE_INTEGER},
            {"interrupts", FACILITY, MEASURE_INTERRUPTS, TYPE_INTEGER},
            {"capacity", STORE, MEASURE_CAPACITY, TYPE_INTEGER},
            {"mean", STORE | TABLE | SET | ACCUMULATED, MEASURE_MEAN, TYPE_REAL},
            {"min", TABLE | ACCUMULATED, MEASURE_MIN, TYPE_REAL},
            {"max", TABLE | ACCUMULATED, MEASURE_MAX, TYPE_REAL},
            {"max", STORE | SET, MEASURE_MAX, TYPE_INTEGER},
            {"sum", TABLE, MEASURE_SUM, TYPE_REAL},
            {"stddev", TABLE, MEASURE_STDDEV, TYPE_REAL},
            {"mean_queue", RESOURCE, MEASURE_MEAN_QUEUE, TYPE_REAL},
            {"max_queue", RESOURCE, MEASURE_MAX_QUEUE, TYPE_INTEGER},
            {"mean_wait", RESOURCE, MEASURE_MEAN_WAIT, TYPE_REAL},
            {"timeouts", RESOURCE, MEASURE_TIMEOUTS, TYPE_INTEGER},
            {"mean_stay", SET, MEASURE_MEAN_STAY, TYPE_REAL},
            {"p95", TABLE, MEASURE_PERCENTILE, TYPE_REAL},
            {"within_20", TABLE, MEASURE_SHARE, TYPE_REAL},
            {"wait_p95", RESOURCE, MEASURE_PERCENTILE, TYPE_REAL},
            {"wait_within_20", RESOURCE, MEASURE_SHARE, TYPE_REAL},
            {"max_wait", RESOURCE, MEASURE_MAX_WAIT, TYPE_REAL},
            {"waiting", RESOURCE, MEASURE_WAITING, TYPE_INTEGER},
            {"mean_capacity", STORE, MEASURE_MEAN_CAPACITY, TYPE_REAL}};

static const char DIGITS[] = "0123456789";

/* Reads digits with an optional sign and `_` for a point, which it writes over. */
static bool parse_decimal(char *text, double *number, size_t *decimals) {
    char *digits = text + (*text == '-');
    char *end = digits + strspn(digits, DIGITS);
    *decimals = *end == '_' ? strspn(end + 1, DIGITS) : 0;
    if (end == digits || end[*decimals > 0 ? *decimals + 1 : 0] != '\0')
        return false;
    if (*decimals > 0)
        *end = '.';
    *number = strtod(text, NULL);
    return true;
}

static bool parse_argument(char *text, FigureKey *key) {
    double number;
    size_t decimals;
    if (!parse_decimal(text, &number, &decimals))
        return false;
    if (key->measure == MEASURE_SHARE) {
        key->limit = number;
        return true;
    }
    if (number <= 0 || number >= 100 || decimals > PERCENTILE_DECIMALS)
        return false;
    key->millionths = (uint32_t)floor(number * 1e4 + 0.5);
    return true;
}

bool figure_key_parse(Subject subject, const char *text, FigureKey *key) {
    char letters[LONGEST_KEY];
    size_t length = 0;
    for (; *text != '\0' && length + 1 < LONGEST_KEY; text++)
        if (*text != ' ')
            letters[length++] = (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text);
    letters[length] = '\0';
    for (size_t i = 0; *text == '\0' && i < COUNT_OF(KEYS); i++) {
        const size_t stem = strcspn(KEYS[i].key, DIGITS);
        if (!(KEYS[i].subjects >> subject & 1) || length < stem ||
            memcmp(letters, KEYS[i].key, stem) != 0)
            continue;
        *key = (FigureKey){.measure = KEYS[i].measure, .type = KEYS[i].type};
        if (KEYS[i].key[stem] == '\0' ? length == stem : parse_argument(letters + stem, key))
            return true;
    }
    return false;
}

const char *figure_key_at(Subject subject, size_t index) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if ((KEYS[i].subjects >> subject & 1) && index-- == 0)
            return KEYS[i].key;
    return NULL;
}

const char *subject_section(Subject subject) {
    static const char *const sections[SUBJECT_COUNT] = {"facilities", "stores",      "tables",
                                                        "sets",       "accumulated", "labels"};
    return sections[subject];
}

/* Only the last `*` is ever tried again, so no pattern takes long. */
static bool matches_whole(const char *pattern, const char *text) {
    const char *after_star = NULL;
    const char *retry = NULL;
    for (;;) {
        pattern += strspn(pattern, " ");
        text += strspn(text, " ");
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = text;
        } else if (*text == '\0') {
            return *pattern == '\0';
        } else if (text_upper(*pattern) == text_upper(*text)) {
            pattern++;
            text++;
        } else if (after_star) {
            pattern = after_star;
            text = ++retry;
        } else {
            return false;
        }
    }
}

bool figure_pattern_matches(const char *pattern, const char *path) {
    while (!matches_whole(pattern, path)) {
        const char *dot = strchr(path, '.');
        if (!dot)
            return false;
        path = dot + 1;
    }
    return true;
}
