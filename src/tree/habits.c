/* Tables of single words, labels, keys and units that people bring from other languages. Habits
 * of several tokens are in phrases.c. */
#include "sol/tree/habits.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/text.h"

typedef struct {
    const char *words; /* in capitals, each with a blank after it */
    const char *cure;
} Habit;

static const Habit TYPES[] = {
    {"INT LONG ", "write 'integer'"},
    {"FLOAT DOUBLE ", "write 'real'"},
    {"BOOL BOOLEAN ", "use an 'integer' that holds 0 or 1"},
    {"VAR LET ", "declare it as 'integer' or 'real'"},
    {"CONST CONSTANT ", "declare a 'parameter'"},
    {"ARRAY ", "write the type, the name and its bound, as in 'integer A[3]'"},
    {"RESOURCE ", "declare a 'facility' for one server, or a 'store' for several"},
    {"CONTAINER ", "declare a 'store' with its capacity, as in 'store 100 TANK'"},
    {"FUNCTION ", "declare a 'procedure', or a 'real procedure' to give a value"},
    {"DEF ", "declare a 'process' for what moves by itself, a 'procedure' for what is called, or a "
             "'real procedure' to give a value"}};

static const Habit OTHERS[] = {
    {"PRINT PRINTF PRINTLN WRITELN ECHO PUTS ",
     "write 'output' and its items, without parentheses"},
    {"BREAK ", "'go to' a label after the loop"},
    {"CONTINUE ", "'go to' a label at the end of the loop's body"},
    {"RETURN ", "assign a function's value to its name; to leave early, 'go to' a label at the end "
                "of the body"},
    {"EXIT TERMINATE ", "'cancel' ends a transaction, and 'stop' the run"},
    {"ELIF ELSIF ELSEIF ", "write 'else if', with no ';' before it"},
    {"ENDIF FI ENDWHILE ENDFOR ", "leave it out; 'begin' and 'end' group several statements"},
    {"HOLD SLEEP TIMEOUT ADVANCE ", "write 'wait' and the duration"},
    {"REQUEST ACQUIRE ", "'seize' a facility, or 'enter' a store"},
    {"NOW ", "the clock is 'time'"},
    {"LOG ", "the natural logarithm is 'ln'"},
    {"LOG10 ", "write 'ln(X) / ln(10)'"},
    {"POW ", "write 'X ** Y'"},
    {"FLOOR ", "write 'entier'"},
    {"CEIL CEILING ", "write '-entier(-X)'"},
    {"ROUND ", "write 'entier(X + 0.5)'"},
    {"LEN LENGTH ", "an array has a 'size', a set a 'cardinal' and a queue its '.waiting'"},
    {"EXPOVARIATE ", "'exponential' takes the mean, not the rate: write 'exponential(1 / RATE)'"},
    {"GAUSS NORMALVARIATE ", "write 'normal(MEAN, DEVIATION)'"},
    {"LOGNORMVARIATE ", "write 'exp(normal(MU, SIGMA))'; 'lognormal' takes the mean and deviation "
                        "of the value itself"},
    {"WEIBULLVARIATE ", "write 'weibull(SHAPE, SCALE)': the arguments change places"},
    {"GAMMAVARIATE ", "write 'gamma(SHAPE, SCALE)'"},
    {"BETAVARIATE ", "write 'beta(A, B)'"},
    {"RANDRANGE ", "'0:5' is a random integer from 0 to 5, both included"},
    {"RAND ", "'random' lies between 0 and 1"},
    {"RANDINT ", "'1:6' is a random integer from 1 to 6"}};

/* By the first word of the label. */
static const Habit LABELS[] = {
    {"TRY EXCEPT FINALLY ",
     "SOL has no exceptions, but 'divert X to L' sends a transaction to a label"},
    {"WHILE ", "write 'while RELATION do'"},
    {"ELSE ", "write 'else' without the ':', and with no ';' before it"}};

enum {
    FACILITY = 1 << SUBJECT_FACILITY,
    STORE = 1 << SUBJECT_STORE,
    TABLE = 1 << SUBJECT_TABLE,
    SET = 1 << SUBJECT_SET,
    RESOURCE = FACILITY | STORE
};

/* Keys that are no mere respelling of one that the subject has. */
static const struct {
    unsigned subjects;
    Habit habit;
} KEYS[] = {
    {FACILITY,
     {"CAPACITY ",
      "a facility serves one at a time; a store has a '.capacity', as in 'store 3 S'"}},
    {FACILITY,
     {"COUNT USERS LEVEL IN_USE ",
      "'F busy' tells whether it is in use, '.holder' by whom, and '.seizes' how often it was"}},
    {STORE,
     {"COUNT USERS LEVEL IN_USE AVAILABLE FREE ",
      "its name alone gives the units in use, 'S.capacity - S' those "
      "that are free, and '.enters' how often it was entered"}},
    {RESOURCE,
     {"QUEUE QUEUE_LENGTH QUEUE_LEN QUEUE_SIZE ",
      "'.waiting' is the length of its queue now, and '.mean_queue' the mean of that"}},
    {RESOURCE,
     {"WAIT WAIT_TIME WAITING_TIME MIN_WAIT ",
      "its waits have '.mean_wait', '.max_wait' and percentiles such as '.wait_p95'; for more, "
      "'tabulate' them"}},
    {SET,
     {"ITEMS LENGTH LEN SIZE COUNT LEVEL ",
      "'cardinal(Q)' is its length, and 'first(Q)' and 'suc(X)' give its members"}},
    {SET, {"MEAN_WAIT AVG_WAIT WAIT_TIME ", "the mean time spent in it is '.mean_stay'"}},
    {RESOURCE,
     {"BUSY_TIME IDLE_TIME ", "'.utilization' is the share of the time that it was in use"}},
    {RESOURCE, {"THROUGHPUT SERVED ", "put a label after its use, and read that label's '.count'"}},
    {TABLE, {"VAR VARIANCE ", "write 'T.stddev ** 2'"}}};

static bool has_word(const char *words, const char *word, size_t length) {
    for (; *words != '\0'; words = strchr(words, ' ') + 1) {
        size_t same = 0;
        while (same < length && words[same] != ' ' && words[same] == text_upper(word[same]))
            same++;
        if (same == length && words[same] == ' ')
            return true;
    }
    return false;
}

static const char *find_cure(const Habit *habits, size_t count, const char *word, size_t length) {
    for (size_t i = 0; i < count; i++)
        if (has_word(habits[i].words, word, length))
            return habits[i].cure;
    return NULL;
}

const char *type_habit_cure(const char *word, size_t length) {
    return find_cure(TYPES, COUNT_OF(TYPES), word, length);
}

const char *habit_cure(const char *word, size_t length) {
    const char *cure = type_habit_cure(word, length);
    return cure ? cure : find_cure(OTHERS, COUNT_OF(OTHERS), word, length);
}

const char *label_habit_cure(const char *spelling) {
    const bool is_lower_case = spelling[0] >= 'a' && spelling[0] <= 'z';
    return is_lower_case ? find_cure(LABELS, COUNT_OF(LABELS), spelling, strcspn(spelling, " "))
                         : NULL;
}

const char *key_habit_cure(Subject subject, const char *key) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (KEYS[i].subjects >> subject & 1 && has_word(KEYS[i].habit.words, key, strlen(key)))
            return KEYS[i].habit.cure;
    return NULL;
}

static TimeUnit unit_of_word(const char *word, size_t length) {
    static const char *const spellings[TIME_UNIT_COUNT] = {
        [TIME_UNIT_NANOSECONDS] = "NS NANOSECOND NANOSECONDS ",
        [TIME_UNIT_MICROSECONDS] = "US MICROSECOND MICROSECONDS ",
        [TIME_UNIT_MILLISECONDS] = "MS MILLISECOND MILLISECONDS ",
        [TIME_UNIT_SECONDS] = "S SEC SECS SECOND SECONDS ",
        [TIME_UNIT_MINUTES] = "M MIN MINS MINUTE MINUTES ",
        [TIME_UNIT_HOURS] = "H HR HRS HOUR HOURS ",
        [TIME_UNIT_DAYS] = "D DAY DAYS ",
        [TIME_UNIT_WEEKS] = "WEEK WEEKS ",
        [TIME_UNIT_YEARS] = "YEAR YEARS "};
    for (int unit = 0; unit < TIME_UNIT_COUNT; unit++)
        if (spellings[unit] && has_word(spellings[unit], word, length))
            return (TimeUnit)unit;
    return TIME_UNIT_NONE;
}

STATIC_ASSERT(TIME_UNIT_NANOSECONDS < TIME_UNIT_MINUTES && TIME_UNIT_MINUTES < TIME_UNIT_YEARS,
              time_units_rise);

bool add_duration_in(TimeUnit unit, double amount, TimeUnit given, Buffer *out) {
    assert(time_unit_is_physical(unit) && time_unit_is_physical(given));
    /* TimeUnit runs from short to long. A long unit is a whole number of a short one's ticks. */
    const TimeUnit shorter = given < unit ? given : unit;
    int64_t ticks;
    if (!ticks_from_duration(shorter, 1, given < unit ? unit : given, &ticks))
        return false;
    const double ratio = time_from_ticks(shorter, ticks);
    const double value = given < unit ? amount / ratio : amount * ratio;
    char digits[32];
    snprintf(digits, sizeof digits, "%.12g", value);
    if (given >= unit || strtod(digits, NULL) == value)
        buffer_add_text(out, digits);
    else
        buffer_printf(out, "(%.12g / %.15g)", amount, ratio);
    return true;
}

bool explain_duration(TimeUnit unit, Number number, const char *word, size_t length, Buffer *out) {
    const TimeUnit given = unit_of_word(word, length);
    if (given == TIME_UNIT_NONE)
        return false;
    buffer_add_text(out, "a duration is a plain number");
    if (!time_unit_is_physical(unit)) {
        buffer_printf(out, ": declare its unit once for the whole model, as in 'time in %s'",
                      time_unit_name(given));
        return true;
    }
    const double amount =
        number.type == TYPE_REAL ? number.value.real : (double)number.value.integer;
    buffer_printf(out, " of %s in this model: write ", time_unit_name(unit));
    if (!add_duration_in(unit, amount, given, out))
        buffer_add_text(out, "it in those");
    return true;
}
