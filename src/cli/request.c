#include "request.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"
#include "sol/support/text.h"

enum { LONGEST_NUMBER = 64 };

enum {
    OPTION_SEED,
    OPTION_UNTIL,
    OPTION_WARMUP,
    OPTION_SET,
    OPTION_UNIT,
    OPTION_ON_ERROR,
    OPTION_WAKE,
    OPTION_TRACE,
    OPTION_MAX_MEMORY,
    OPTION_MAX_STALL,
    OPTION_OUTPUT,
    OPTION_JOBS,
    OPTION_SWEEP,
    OPTION_PRECISION,
    /* Only those from here on mean anything to --merge. */
    OPTION_REPLICATIONS,
    OPTION_QUIET,
    OPTION_FORMAT,
    OPTION_REPORT,
    OPTION_NO_REPORT,
    OPTION_MERGE
};

static const Option OPTIONS[] = {
    [OPTION_SEED] = {"--seed", "N", "the random seed; 1 by default"},
    [OPTION_UNTIL] = {"--until", "T", "make the moves due at T, then end"},
    [OPTION_WARMUP] = {"--warmup", "T", "clear the statistics at T"},
    [OPTION_SET] = {"--set", "NAME=VALUE", "set a parameter, or a global's starting value"},
    [OPTION_UNIT] = {"--unit", "N=FILE", "the file of a 'read N' or 'write N'"},
    [OPTION_ON_ERROR] = {"--on-error", "stop|continue",
                         "by default SOL stops and Atlas SOL goes on"},
    [OPTION_WAKE] = {"--wake", "checked|all", "whether a woken 'wait until' is tested again"},
    [OPTION_TRACE] = {"--trace", NULL, "show each move and each change of a resource"},
    [OPTION_REPLICATIONS] = {"--replications", "N|A..B", "make N runs, or a shard of runs A to B"},
    [OPTION_SWEEP] = {"--sweep", "NAME=VALUES", "a scenario for each of a,b,c or from:to:step"},
    [OPTION_PRECISION] = {"--precision", "FIGURE=5%", "replicate until its interval is that tight"},
    [OPTION_JOBS] = {"--jobs", "N", "make N runs at a time"},
    [OPTION_MAX_MEMORY] = {"--max-memory", "SIZE", "of one run, such as 500M; 2G by default"},
    [OPTION_MAX_STALL] = {"--max-stall", "N", "most moves and jumps back at one clock value"},
    [OPTION_OUTPUT] = {"--output", "FILE", "write the model's own output here"},
    [OPTION_QUIET] = {"--quiet", NULL, "drop the model's own output"},
    [OPTION_FORMAT] = {"--format", "text|json|csv|html", "of the report"},
    [OPTION_REPORT] = {"--report", "FILE", "write the report here"},
    [OPTION_NO_REPORT] = {"--no-report", NULL, "drop the report"},
    [OPTION_MERGE] = {"--merge", NULL, "join the JSON of shards into one experiment"}};

const Command SOLVM = {
    "solvm",
    "Usage: solvm MODEL.sqb [OPTION]...\n"
    "       solvm --merge PART.json... [--replications N] [--format FORMAT] [--report FILE]\n"
    "Runs a model that solc has compiled. '-' is standard input or output.\n",
    OPTIONS, COUNT_OF(OPTIONS)};

static bool copy_number(const char *text, size_t length, char digits[LONGEST_NUMBER]) {
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length == 0 || length >= LONGEST_NUMBER || strspn(text, "0123456789+-.eE") < length)
        return false;
    memcpy(digits, text, length);
    digits[length] = '\0';
    return true;
}

bool parse_real(const char *text, size_t length, double *value) {
    char digits[LONGEST_NUMBER];
    char *end = NULL;
    if (!copy_number(text, length, digits))
        return false;
    *value = strtod(digits, &end) + 0; /* which turns -0 into 0 */
    return *end == '\0' && isfinite(*value);
}

bool parse_integer(const char *text, size_t length, int64_t *value) {
    char digits[LONGEST_NUMBER];
    char *end = NULL;
    double real;
    if (!copy_number(text, length, digits))
        return false;
    errno = 0;
    *value = strtoimax(digits, &end, 10);
    if (*end == '\0')
        return errno == 0;
    if (!parse_real(text, length, &real) || real != floor(real) || fabs(real) >= 0x1p63)
        return false;
    *value = (int64_t)real;
    return true;
}

static bool take_integer(int option, const char *text, int64_t low, int64_t high, int64_t *value) {
    if (parse_integer(text, strlen(text), value) && *value >= low && *value <= high)
        return true;
    complain(&SOLVM, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
             OPTIONS[option].name, low, high, text);
    return false;
}

static bool take_seed(const char *text, uint64_t *seed) {
    errno = 0;
    *seed = strtoumax(text, NULL, 10);
    if (errno == 0 && text[strspn(text, "0123456789")] == '\0')
        return true;
    complain(&SOLVM, "--seed takes a whole number from 0 to %" PRIu64 ", not '%s'", UINT64_MAX,
             text);
    return false;
}

static bool take_size(const char *text, uint64_t *size) {
    static const char *const units[] = {"", "K", "M", "G", "T"};
    static const char *const endings[] = {"", "B", "IB"};
    const size_t length = strspn(text, "0123456789.");
    double number = 0;
    for (size_t i = 0; i < COUNT_OF(units) * COUNT_OF(endings); i++) {
        char unit[4];
        snprintf(unit, sizeof unit, "%s%s", units[i / COUNT_OF(endings)],
                 endings[i % COUNT_OF(endings)]);
        if (!text_same_name(text + length, unit) || !parse_real(text, length, &number))
            continue;
        number = ldexp(number, 10 * (int)(i / COUNT_OF(endings)));
        *size = number < 0x1p62 ? (uint64_t)number : UINT64_C(1) << 62;
        if (*size > 0)
            return true;
    }
    complain(&SOLVM, "--max-memory takes a size such as 500M or 2G, not '%s'", text);
    return false;
}

static bool take_replications(Request *request, const char *text) {
    const char *dots = strstr(text, "..");
    const char *last = dots ? dots + 2 : text;
    request->first_replication = 1;
    if ((!dots || parse_integer(text, (size_t)(dots - text), &request->first_replication)) &&
        parse_integer(last, strlen(last), &request->last_replication) &&
        request->first_replication >= 1 &&
        request->first_replication <= request->last_replication &&
        request->last_replication <= MAX_REPLICATION)
        return true;
    complain(
        &SOLVM,
        "--replications takes a count, or a rising range such as 501..1000, from 1 to %d; not '%s'",
        MAX_REPLICATION, text);
    return false;
}

static bool take_pair(int option, const char *text, Texts *pairs) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || equals[1] == '\0') {
        complain(&SOLVM, "%s takes %s, not '%s'", OPTIONS[option].name, OPTIONS[option].value,
                 text);
        return false;
    }
    ARRAY_PUSH(*pairs, text);
    return true;
}

static bool take_word(Request *request, int option, const char *text) {
    const int word = choose_word(&SOLVM, option, text);
    if (option == OPTION_ON_ERROR)
        request->on_error = word == 0 ? ON_ERROR_STOP : ON_ERROR_CONTINUE;
    else if (option == OPTION_WAKE)
        request->wakes_all = word == 1;
    else if (word >= 0)
        request->format = (Format)word;
    return word >= 0;
}

static bool take_count(Request *request, int option, const char *text) {
    int64_t count = 0;
    if (!take_integer(option, text, 1, option == OPTION_JOBS ? MAX_JOBS : INT64_MAX, &count))
        return false;
    if (option == OPTION_JOBS)
        request->jobs = (size_t)count;
    else
        request->max_stall = (uint64_t)count;
    return true;
}

static bool apply_option(Request *request, int option, const char *value) {
    switch (option) {
    case OPTION_SEED: return take_seed(value, &request->seed);
    case OPTION_UNTIL: return take_integer(option, value, 0, INT64_MAX, &request->until);
    case OPTION_WARMUP: return take_integer(option, value, 0, INT64_MAX, &request->warmup);
    case OPTION_SET: return take_pair(option, value, &request->settings);
    case OPTION_UNIT: return take_pair(option, value, &request->units);
    case OPTION_SWEEP: return take_pair(option, value, &request->sweeps);
    case OPTION_PRECISION: return take_pair(option, value, &request->precisions);
    case OPTION_ON_ERROR:
    case OPTION_WAKE:
    case OPTION_FORMAT: return take_word(request, option, value);
    case OPTION_REPLICATIONS: return take_replications(request, value);
    case OPTION_JOBS:
    case OPTION_MAX_STALL: return take_count(request, option, value);
    case OPTION_MAX_MEMORY: return take_size(value, &request->max_memory);
    case OPTION_TRACE: request->traces = true; break;
    case OPTION_OUTPUT: request->output_path = value; break;
    case OPTION_QUIET: request->drops_output = true; break;
    case OPTION_REPORT: request->report_path = value; break;
    case OPTION_NO_REPORT: request->drops_report = true; break;
    case OPTION_MERGE: request->merges = true; break;
    default: ARRAY_PUSH(request->paths, value); break;
    }
    return true;
}

static Status check_as_whole(const Request *request, const char *run_option) {
    if (request->paths.count == 0)
        return complain(&SOLVM, request->merges ? "--merge needs the JSON files to join"
                                                : "no model was given; 'solvm --help' explains");
    if (request->merges && run_option)
        return complain(&SOLVM, "--merge runs nothing, so %s means nothing to it", run_option);
    if (!request->merges && request->paths.count > 1)
        return complain(&SOLVM, "one model at a time: both '%s' and '%s' were given",
                        request->paths.items[0], request->paths.items[1]);
    if (request->until != NO_TIME_LIMIT && request->warmup > request->until)
        return complain(&SOLVM,
                        "--warmup %" PRId64 " lies after --until %" PRId64
                        ", so nothing would be measured",
                        request->warmup, request->until);
    if (request->precisions.count > 0 && request->first_replication > 1)
        return complain(&SOLVM, "--precision cannot judge a shard; give --replications a count, "
                                "which is then its limit");
    if (request->drops_report && request->report_path)
        return complain(&SOLVM, "--report and --no-report contradict each other");
    if (request->drops_output && request->output_path)
        return complain(&SOLVM, "--output and --quiet contradict each other");
    return STATUS_DONE;
}

bool request_parse(Request *request, char *const *arguments, Status *status) {
    *request = (Request){.seed = 1,
                         .until = NO_TIME_LIMIT,
                         .on_error = ON_ERROR_BY_DIALECT,
                         .max_memory = DEFAULT_MAX_MEMORY,
                         .max_stall = DEFAULT_MAX_STALL,
                         .jobs = 1};
    Arguments cursor = {&SOLVM, arguments, false};
    const char *run_option = NULL;
    const char *value = NULL;
    for (int option; (option = next_argument(&cursor, &value)) != ARGUMENT_END;) {
        *status = option == ARGUMENT_ANSWERED ? STATUS_DONE : STATUS_BAD_INPUT;
        if (option == ARGUMENT_ANSWERED || option == ARGUMENT_BAD ||
            !apply_option(request, option, value))
            return false;
        if (option >= 0 && option < OPTION_REPLICATIONS)
            run_option = OPTIONS[option].name;
    }
    *status = check_as_whole(request, run_option);
    return *status == STATUS_DONE;
}

void request_free(Request *request) {
    free(request->paths.items);
    free(request->units.items);
    free(request->settings.items);
    free(request->sweeps.items);
    free(request->precisions.items);
}

bool is_experiment(const Request *request) {
    return request->last_replication > 0 || request->sweeps.count > 0 ||
           request->precisions.count > 0;
}
