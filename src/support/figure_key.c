#include "sol/support/figure_key.h"

#include <assert.h>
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
    RESOURCE = FACILITY | STORE,
    VALUED = TABLE | ACCUMULATED
};

typedef enum { IS_TOTAL, IS_TIME, IS_OTHER } Nature;
typedef enum { REPORTED_ALWAYS, REPORTED_IF_NAMED } Reporting;
typedef enum { FROM_TOTALS, FROM_VALUES } Source;

/* A row that leaves out a property does not compile. Where a key ends in a number, any other number
 * may stand. */
#define KEY(text, subjects, measure, type, nature, reporting, source)                      \
    {                                                                                      \
        text, subjects, MEASURE_##measure, TYPE_##type, IS_##nature, REPORTED_##reporting, \
            FROM_##source                                                                  \
    }
/* clang-format off */
static const struct {
    const char *key;
    unsigned subjects;
    Measure measure;
    Type type;
    Nature nature;
    Reporting reporting;
    Source source;
} KEYS[] = {
    KEY("utilization",    RESOURCE,             UTILIZATION,   REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("seizes",         FACILITY,             COUNT,         INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("enters",         STORE,                COUNT,         INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("count",          TABLE | LABEL,        COUNT,         INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("entries",        SET,                  COUNT,         INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("interrupts",     FACILITY,             INTERRUPTS,    INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("capacity",       STORE,                CAPACITY,      INTEGER, OTHER, ALWAYS,   TOTALS),
    KEY("mean",           STORE | SET | VALUED, MEAN,          REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("min",            VALUED,               MIN,           REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("max",            VALUED,               MAX,           REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("max",            STORE | SET,          MAX,           INTEGER, OTHER, ALWAYS,   TOTALS),
    KEY("sum",            TABLE,                SUM,           REAL,    TOTAL, ALWAYS,   TOTALS),
    KEY("stddev",         TABLE,                STDDEV,        REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("mean_queue",     RESOURCE,             MEAN_QUEUE,    REAL,    OTHER, ALWAYS,   TOTALS),
    KEY("max_queue",      RESOURCE,             MAX_QUEUE,     INTEGER, OTHER, ALWAYS,   TOTALS),
    KEY("mean_wait",      RESOURCE,             MEAN_WAIT,     REAL,    TIME,  ALWAYS,   TOTALS),
    KEY("timeouts",       RESOURCE,             TIMEOUTS,      INTEGER, TOTAL, ALWAYS,   TOTALS),
    KEY("mean_stay",      SET,                  MEAN_STAY,     REAL,    TIME,  ALWAYS,   TOTALS),
    KEY("p95",            TABLE,                PERCENTILE,    REAL,    OTHER, IF_NAMED, VALUES),
    KEY("within_20",      TABLE,                SHARE,         REAL,    OTHER, IF_NAMED, VALUES),
    KEY("wait_p95",       RESOURCE,             PERCENTILE,    REAL,    TIME,  IF_NAMED, VALUES),
    KEY("wait_within_20", RESOURCE,             SHARE,         REAL,    OTHER, IF_NAMED, VALUES),
    KEY("max_wait",       RESOURCE,             MAX_WAIT,      REAL,    TIME,  IF_NAMED, VALUES),
    KEY("waiting",        RESOURCE,             WAITING,       INTEGER, OTHER, IF_NAMED, TOTALS),
    KEY("downtime",       RESOURCE,             DOWNTIME,      REAL,    OTHER, IF_NAMED, TOTALS),
    KEY("mean_capacity",  STORE,                MEAN_CAPACITY, REAL,    OTHER, IF_NAMED, TOTALS)};
/* clang-format on */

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
        *key = (FigureKey){.measure = KEYS[i].measure,
                           .type = KEYS[i].type,
                           .is_total = KEYS[i].nature == IS_TOTAL,
                           .is_time = KEYS[i].nature == IS_TIME,
                           .is_further = KEYS[i].reporting == REPORTED_IF_NAMED,
                           .needs_values = KEYS[i].source == FROM_VALUES};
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
    assert(subject < SUBJECT_COUNT);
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
