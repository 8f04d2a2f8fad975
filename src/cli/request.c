#include "request.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "quantities.h"
#include "sol/search/search.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/text.h"

static const Option OPTIONS[] = {
    [HEADING_RUN] = {NULL, NULL, "The run"},
    [OPTION_SEED] = {"--seed", "N", "the random seed; 1 by default"},
    [OPTION_UNTIL] = {"--until", "T", "end at T; with 'time in', also 8h or 1:30:00"},
    [OPTION_WARMUP] = {"--warmup", "T|auto", "clear the statistics at T, or once they settle"},
    [OPTION_START] = {"--start", "MOMENT", "what time 0 is: a date, a time of day, or first"},
    [OPTION_ON_ERROR] = {"--on-error", "stop|continue",
                         "by default SOL stops and Atlas SOL goes on"},
    [OPTION_WAKE] = {"--wake", "checked|all", "whether a woken 'wait until' is tested again"},
    [OPTION_MAX_MEMORY] = {"--max-memory", "SIZE", "of one run, such as 500M; 2G by default"},
    [OPTION_MAX_STALL] = {"--max-stall", "N", "most moves and jumps back at one clock value"},

    [HEADING_DATA] = {NULL, NULL, "Parameters and data"},
    [OPTION_SET] = {"--set", "NAME=VALUE", "such as N=3, RATE=4,8,12 or RATE[2]=9"},
    [OPTION_DATA] = {"--data", "[NAME=]FILE", "array parameters from the columns of a file"},
    [OPTION_UNIT] = {"--unit", "N=FILE", "the file of a 'read N' or 'write N'"},

    [HEADING_READING] = {NULL, NULL, "How files are read"},
    [OPTION_SHOW_DATA] = {"--show-data", NULL, "show how each file is read, and run nothing"},
    [OPTION_COLUMN] = {"--column", "NAME=HEADING", "where NAME is; also Date+Time or Mon..Sun"},
    [OPTION_READ_AS] = {"--read-as", "NAME=FORM", "such as m:ss, dmy, unix, excel or seconds"},
    [OPTION_SKIP_ROWS] = {"--skip-rows", "[FILE=]N", "leave out the first N rows"},
    [OPTION_SEPARATOR] = {"--separator", "[FILE=]C", "a character, or tab, blank or none"},

    [HEADING_EXPERIMENTS] = {NULL, NULL, "Experiments"},
    [OPTION_REPLICATIONS] = {"--replications", "N|A..B", "make N runs, or a shard of runs A to B"},
    [OPTION_PRECISION] = {"--precision", "FIGURE=5%", "replicate until its interval is that tight"},
    [OPTION_SWEEP] = {"--sweep", "NAME=VALUES", "a scenario for each of a,b,c or from:to:step"},
    [OPTION_SCENARIOS] = {"--scenarios", "FILE", "a scenario for each row of a file"},
    [OPTION_JOBS] = {"--jobs", "N", "make N runs at a time"},
    [OPTION_SHORT_JOBS] = {"-j", "N", "the same"},
    [OPTION_MERGE] = {"--merge", NULL, "join the JSON of shards into one experiment"},

    [HEADING_DECISIONS] = {NULL, NULL, "Decisions"},
    [OPTION_EXPECT] = {"--expect", "CLAIM", "exit with 4 unless such as 'WAIT <= 5' is shown"},
    [OPTION_MINIMIZE] = {"--minimize", "FIGURE", "find the setting with the least of it"},
    [OPTION_MINIMISE] = {"--minimise", "FIGURE", "the same"},
    [OPTION_MAXIMIZE] = {"--maximize", "FIGURE", "find the setting with the most of it"},
    [OPTION_MAXIMISE] = {"--maximise", "FIGURE", "the same"},
    [OPTION_REQUIRE] = {"--require", "CLAIM", "of the best: 'FILL >= 0.95' or 'A + B <= 19'"},
    [OPTION_VARY] = {"--vary", "NAME=LOW:HIGH", "search a parameter, or each element of an array"},
    [OPTION_TOLERANCE] = {"--tolerance", "D|D%", "a difference not worth finding; 1% by default"},
    [OPTION_BUDGET] = {"--budget", "N", "the most runs in all; 200000 by default"},
    [OPTION_FINALISTS] = {"--finalists", "FILE", "write the last contenders, for --scenarios"},

    [HEADING_REPORT] = {NULL, NULL, "The report"},
    [OPTION_FIGURES] = {"--figures", "A,B", "choose figures, such as mean_wait,DESK.wait_p95"},
    [OPTION_PERIOD] = {"--period", "T", "also give figures for each period of length T"},
    [OPTION_CYCLE] = {"--cycle", "T", "pool the periods that lie T apart, such as 1d"},
    [OPTION_FORMAT] = {"--format", "text|json|csv|html", "its form; text by default"},
    [OPTION_ANIMATE] = {"--animate", "[FROM..]TO", "show that stretch of one run on the HTML page"},
    [OPTION_REPORT] = {"--report", "FILE", "write the report here"},
    [OPTION_NO_REPORT] = {"--no-report", NULL, "drop the report"},

    [HEADING_OUTPUT] = {NULL, NULL, "Other output"},
    [OPTION_OUTPUT] = {"--output", "FILE", "write the model's own output here"},
    [OPTION_QUIET] = {"--quiet", NULL, "drop the model's own output"},
    [OPTION_LOG] = {"--log", "FILE", "write every event here, as CSV"},
    [OPTION_TRACE] = {"--trace", NULL, "show each move and each change of a resource"}};

const Command SOLVM = {
    "solvm",
    "Usage: solvm MODEL.sqb [OPTION]...\n"
    "       solvm --merge PART.json... [--replications N] [--format FORMAT] [--report FILE]\n"
    "Runs a model that solc has compiled. '-' is standard input or output.\n"
    "\n"
    "Example: compare 4 to 7 tellers over 100 days, on two cores.\n"
    "  solvm bank.sqb --until 8h --sweep TELLERS=4:7 --replications 100 -j 2\n",
    OPTIONS, COUNT_OF(OPTIONS)};

/* What other programs call things. */
static bool refuses_misnomer(const char *argument) {
    static const char *const cures[][2] = {
        {"--runs", "give the number of runs with --replications N"},
        {"--reps", "give the number of runs with --replications N"},
        {"-n", "give the number of runs with --replications N"},
        {"-o", "write the report with --report FILE, or the model's own output with --output FILE"},
        {"--time", "end the run with --until T"},
        {"--duration", "end the run with --until T"},
        {"--threads", "make several runs at a time with --jobs N"},
        {"--param", "set a parameter with --set NAME=VALUE"},
        {"--json", "ask for it with --format json"},
        {"--csv", "ask for it with --format csv"},
        {"--html", "ask for it with --format html"}};
    for (size_t i = 0; i < COUNT_OF(cures); i++)
        if (strlen(cures[i][0]) == strcspn(argument, "=") &&
            strncmp(argument, cures[i][0], strlen(cures[i][0])) == 0) {
            complain(&SOLVM, "unknown option '%s'; %s", cures[i][0], cures[i][1]);
            return true;
        }
    return false;
}

static bool take_integer(int option, const char *text, int64_t low, int64_t high, int64_t *value) {
    warn_of_thousands(OPTIONS[option].name, text, strlen(text));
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
    if (parse_size(text, size))
        return true;
    complain(&SOLVM, "--max-memory takes a size such as 500M or 2G, not '%s'", text);
    return false;
}

static bool take_replications(Request *request, const char *text) {
    const char *dots = strstr(text, "..");
    const char *last = dots ? dots + 2 : text;
    request->first_replication = 1;
    warn_of_thousands("--replications", last, strlen(last));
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

static bool is_pair(int option, const char *text) {
    const char *equals = strchr(text, '=');
    if (equals && equals > text && equals[1] != '\0')
        return true;
    complain(&SOLVM, "%s takes %s, not '%s'", OPTIONS[option].name, OPTIONS[option].value, text);
    return false;
}

static bool take_pair(int option, const char *text, Texts *pairs) {
    ARRAY_PUSH(*pairs, text);
    return is_pair(option, text);
}

static bool take_choice(Request *request, int option, const char *text) {
    ARRAY_PUSH(request->choices, ((GivenOption){option, text}));
    return is_pair(option, text);
}

static bool take_separator(const char *text, char *separator) {
    static const char *const words[][2] = {{"tab", "\t"},      {"\\t", "\t"},  {"blank", " "},
                                           {"blanks", " "},    {"space", " "}, {"comma", ","},
                                           {"semicolon", ";"}, {"none", "\n"}};
    *separator =
        (char)(strlen(text) == 1 && strchr(" \t!#$%&*,/:;=?@\\^_|~", *text) ? *text : '\0');
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_same_name(text, words[i][0]))
            *separator = *words[i][1];
    if (*separator == '\0')
        complain(&SOLVM,
                 "--separator takes one mark such as ';' or '|', or tab, blank or none; not '%s'",
                 text);
    return *separator != '\0';
}

/* Both a path and a separator may hold an `=`. */
static bool take_layout(Request *request, int option, const char *text) {
    LayoutOption layout = {.option = option, .value = text};
    int64_t rows = 0;
    for (size_t i = 1; text[i - 1] != '\0' && text[i] != '\0'; i++)
        layout.file_length = text[i] == '=' && text[i + 1] != '\0' ? i : layout.file_length;
    const char *value = text + layout.file_length + (layout.file_length > 0);
    if (option == OPTION_SKIP_ROWS ? !take_integer(option, value, 0, MAX_FILE_BYTES, &rows)
                                   : !take_separator(value, &layout.separator))
        return false;
    layout.rows = (size_t)rows;
    ARRAY_PUSH(request->layouts, layout);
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
    if (!take_integer(option, text, 1, option == OPTION_MAX_STALL ? INT64_MAX : MAX_JOBS, &count))
        return false;
    if (option != OPTION_MAX_STALL)
        request->jobs = (size_t)count;
    else
        request->max_stall = (uint64_t)count;
    return true;
}

/* A shell takes an unquoted `>` or `<` for a redirection, and passes on only what came before it.
 */
static bool take_claim(int option, const char *text, Texts *claims) {
    ARRAY_PUSH(*claims, text);
    if (strpbrk(text, "<=>") || strstr(text, "≤") || strstr(text, "≥"))
        return true;
    complain(&SOLVM,
             "%s '%s' compares nothing; put the whole claim in quotes, as in %s '%s >= 0.8'. "
             "Without them the shell takes > for a redirection, and may have left a file named "
             "after what followed it",
             OPTIONS[option].name, text, OPTIONS[option].name, text);
    return false;
}

static bool take_objective(Request *request, int option, const char *text) {
    if (request->objective) {
        complain(&SOLVM,
                 "a decision has one objective; put the other figure in a --require, or declare "
                 "a figure that combines them");
        return false;
    }
    request->objective = text;
    request->maximizes = option == OPTION_MAXIMIZE || option == OPTION_MAXIMISE;
    return true;
}

static bool apply_option(Request *request, int option, const char *value) {
    switch (option) {
    case OPTION_SEED: return take_seed(value, &request->seed);
    case OPTION_UNTIL: request->until = value; break;
    case OPTION_WARMUP:
        request->chooses_warmup = text_same_name(value, "auto");
        request->warmup = request->chooses_warmup ? NULL : value;
        break;
    case OPTION_EXPECT: return take_claim(option, value, &request->expectations);
    case OPTION_REQUIRE: return take_claim(option, value, &request->requirements);
    case OPTION_MINIMIZE:
    case OPTION_MINIMISE:
    case OPTION_MAXIMIZE:
    case OPTION_MAXIMISE: return take_objective(request, option, value);
    case OPTION_VARY: return take_pair(option, value, &request->ranges);
    case OPTION_TOLERANCE: request->tolerance = value; break;
    case OPTION_BUDGET: return take_integer(option, value, 1, MOST_BUDGET, &request->budget);
    case OPTION_FINALISTS: request->finalists_path = value; break;
    case OPTION_PERIOD: request->period = value; break;
    case OPTION_CYCLE: request->cycle = value; break;
    case OPTION_ANIMATE: request->stretch = value; break;
    case OPTION_START: request->start = value; break;
    case OPTION_SHOW_DATA: request->shows_data = true; break;
    case OPTION_COLUMN:
    case OPTION_READ_AS: return take_choice(request, option, value);
    case OPTION_SKIP_ROWS:
    case OPTION_SEPARATOR: return take_layout(request, option, value);
    case OPTION_DATA: ARRAY_PUSH(request->data, value); break;
    case OPTION_FIGURES: ARRAY_PUSH(request->figures, value); break;
    case OPTION_SCENARIOS: request->scenarios_path = value; break;
    case OPTION_LOG: request->log_path = value; break;
    case OPTION_SET: return take_pair(option, value, &request->settings);
    case OPTION_UNIT: return take_pair(option, value, &request->units);
    case OPTION_SWEEP: return take_pair(option, value, &request->sweeps);
    case OPTION_PRECISION: return take_pair(option, value, &request->precisions);
    case OPTION_ON_ERROR:
    case OPTION_WAKE:
    case OPTION_FORMAT: return take_word(request, option, value);
    case OPTION_REPLICATIONS: return take_replications(request, value);
    case OPTION_JOBS:
    case OPTION_SHORT_JOBS:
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

static size_t times_given(const Request *request, int option) {
    size_t count = 0;
    for (size_t i = 0; i < request->given.count; i++)
        count += request->given.items[i].option == option;
    return count;
}

static Status check_merge(const Request *request) {
    if (request->paths.count == 0)
        return complain(&SOLVM, "--merge needs the JSON files to join");
    for (size_t i = 0; i < request->given.count; i++)
        switch (request->given.items[i].option) {
        case OPTION_MERGE:
        case OPTION_REPLICATIONS:
        case OPTION_FIGURES:
        case OPTION_EXPECT:
        case OPTION_MAX_MEMORY:
        case OPTION_FORMAT:
        case OPTION_REPORT:
        case OPTION_NO_REPORT:
        case OPTION_QUIET: break;
        default:
            return complain(&SOLVM, "--merge runs nothing, so %s means nothing to it",
                            OPTIONS[request->given.items[i].option].name);
        }
    return STATUS_DONE;
}

static Status check_model(const Texts *paths) {
    if (paths->count == 0)
        return complain(&SOLVM, "no model was given; 'solvm --help' explains");
    if (paths->count == 1)
        return STATUS_DONE;
    const char *extension = file_extension(paths->items[1]);
    const char *cure = "";
    if (text_same_name(file_extension(paths->items[0]), ".json"))
        cure = "; to join the results of shards, add --merge";
    else if (strchr(paths->items[1], '='))
        cure = "; to set a parameter, put --set before it";
    else if (text_same_name(extension, ".csv"))
        cure = "; to read a file, put --data, --scenarios or --unit N= before it";
    return complain(&SOLVM, "one model at a time: both '%s' and '%s' were given%s", paths->items[0],
                    paths->items[1], cure);
}

static Status check_decision(const Request *request) {
    for (size_t i = 0; i < request->given.count; i++) {
        const int option = request->given.items[i].option;
        if (!request->objective && option >= OPTION_REQUIRE && option <= OPTION_FINALISTS)
            return complain(&SOLVM, "%s needs --minimize or --maximize%s", OPTIONS[option].name,
                            option == OPTION_REQUIRE
                                ? "; to test a claim in every scenario, use --expect"
                                : "");
        if (request->objective && (option == OPTION_EXPECT || option == OPTION_PRECISION))
            return complain(
                &SOLVM,
                "%s does not go with a decision, which has --require and --tolerance instead",
                OPTIONS[option].name);
    }
    if (request->objective && request->ranges.count + request->sweeps.count == 0 &&
        !request->scenarios_path)
        return complain(&SOLVM,
                        "there is nothing to choose from; add --vary, --sweep or --scenarios");
    if (request->finalists_path && is_standard_output(request->finalists_path) &&
        !request->drops_report && is_standard_output(request->report_path))
        return complain(&SOLVM,
                        "the finalists and the report would be mixed on standard output; add "
                        "--no-report or --report FILE");
    return STATUS_DONE;
}

static Status check_combination(const Request *request) {
    if (request->chooses_warmup && !request->until)
        return complain(&SOLVM, "--warmup auto needs --until, which bounds its pilot runs");
    if (request->cycle && !request->period)
        return complain(&SOLVM, "--cycle needs --period, as in --period 1h --cycle 1d");
    if (request->period && !request->until && !request->cycle)
        return complain(
            &SOLVM, "--period needs --until or --cycle, so that every run has the same periods");
    if (times_given(request, OPTION_SCENARIOS) > 1)
        return complain(&SOLVM,
                        "--scenarios takes one file; cross it with other values by --sweep");
    if ((has_goals(request) || request->objective) && request->first_replication > 1 &&
        !request->merges)
        return complain(
            &SOLVM, "%s cannot judge a shard; give --replications a count, which is then its limit",
            request->objective              ? "a decision"
            : request->precisions.count > 0 ? "--precision"
                                            : "--expect");
    if (request->drops_report && request->report_path)
        return complain(&SOLVM, "--report and --no-report contradict each other");
    if (request->stretch && (request->format != FORMAT_HTML || request->drops_report))
        return complain(&SOLVM, "--animate draws on the HTML page, so it needs --format html%s",
                        request->drops_report ? ", without --no-report" : "");
    if (request->stretch && is_experiment(request))
        return complain(&SOLVM, "--animate shows one run, not an experiment; choose the run with "
                                "--set and --seed");
    if (request->drops_output && request->output_path)
        return complain(&SOLVM, "--output and --quiet contradict each other");
    if (request->log_path && is_standard_output(request->log_path) && !request->drops_report &&
        is_standard_output(request->report_path))
        return complain(&SOLVM, "the log and the report would be mixed on standard output; add "
                                "--no-report or --report FILE");
    return check_decision(request);
}

static void warn_of_report_name(const Request *request) {
    static const char *const formats[][2] = {
        {".html", "html"}, {".htm", "html"}, {".json", "json"}, {".csv", "csv"}};
    if (!request->report_path || times_given(request, OPTION_FORMAT) > 0)
        return;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_same_name(file_extension(request->report_path), formats[i][0]))
            warn(&SOLVM,
                 "%s will hold plain text; add --format %s, or --format text if that is meant",
                 request->report_path, formats[i][1]);
}

bool request_parse(Request *request, const char *command, char *const *arguments, Status *status) {
    *request =
        (Request){.command = *command != '\0' &&
                                     text_valid_prefix(command, strlen(command)) == strlen(command)
                                 ? command
                                 : SOLVM.name,
                  .seed = 1,
                  .on_error = ON_ERROR_BY_DIALECT,
                  .max_memory = DEFAULT_MAX_MEMORY,
                  .max_stall = DEFAULT_MAX_STALL,
                  .jobs = 1};
    Arguments cursor = {&SOLVM, arguments, false};
    while (*cursor.next) {
        const char *value = NULL;
        const int option = !cursor.are_options_over && refuses_misnomer(*cursor.next)
                               ? ARGUMENT_BAD
                               : next_argument(&cursor, &value);
        if (option == ARGUMENT_END)
            break;
        *status = option == ARGUMENT_ANSWERED ? STATUS_DONE : STATUS_BAD_INPUT;
        if (option == ARGUMENT_ANSWERED || option == ARGUMENT_BAD ||
            !apply_option(request, option, value))
            return false;
        if (option != ARGUMENT_PATH)
            ARRAY_PUSH(request->given, ((GivenOption){option, value}));
    }
    *status = request->merges ? check_merge(request) : check_model(&request->paths);
    if (*status == STATUS_DONE)
        *status = check_combination(request);
    if (*status == STATUS_DONE)
        warn_of_report_name(request);
    return *status == STATUS_DONE;
}

void request_free(Request *request) {
    free(request->given.items);
    free(request->paths.items);
    free(request->units.items);
    free(request->settings.items);
    free(request->data.items);
    free(request->choices.items);
    free(request->layouts.items);
    free(request->sweeps.items);
    free(request->precisions.items);
    free(request->figures.items);
    free(request->expectations.items);
    free(request->requirements.items);
    free(request->ranges.items);
}

bool has_goals(const Request *request) {
    return request->precisions.count > 0 || request->expectations.count > 0;
}

bool is_experiment(const Request *request) {
    return request->last_replication > 0 || request->sweeps.count > 0 || request->scenarios_path ||
           has_goals(request) || request->objective;
}

uint64_t results_limit(const Request *request) {
    return request->max_memory > DEFAULT_MAX_MEMORY ? request->max_memory : DEFAULT_MAX_MEMORY;
}

bool is_standard_input(const char *path) {
    return strcmp(path, "-") == 0;
}

bool is_standard_output(const char *path) {
    return !path || file_is_standard_output(path);
}
