/* The compiler's command. */
#include <string.h>

#include "arguments.h"
#include "sol/bytecode/bytecode.h"
#include "sol/codegen/compile.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

enum {
    OPTION_OUTPUT,
    OPTION_DIALECT,
    OPTION_STRICT,
    OPTION_WERROR,
    OPTION_WERROR_ALL,
    OPTION_CHECK,
    OPTION_LISTING,
    OPTION_QUADS
};

/* The words of --dialect, in the order that its row below gives them. */
enum { CHOICE_AUTO, CHOICE_SOL, CHOICE_ATLAS };

static const Option OPTIONS[] = {
    [OPTION_OUTPUT] = {"-o", "FILE", "write the bytecode here, not beside the source"},
    [OPTION_DIALECT] = {"--dialect", "auto|sol|atlas", "the source's dialect; detected by default"},
    [OPTION_STRICT] = {"--strict", NULL, "refuse every extension to the 1964 and Atlas languages"},
    [OPTION_WERROR] = {"-Werror", NULL, "treat a fixed list of warnings as errors; it never grows"},
    [OPTION_WERROR_ALL] = {"-Werror=all", NULL,
                           "treat every warning as an error; best for a new project"},
    [OPTION_CHECK] = {"--check", NULL, "diagnose only; write no file"},
    [OPTION_LISTING] = {"--listing", NULL, "print the numbered source"},
    [OPTION_QUADS] = {"-S", NULL, "print the quads of a source or a .sqb; no file without -o"}};

static const Command SOLC = {
    "solc",
    "Usage: solc MODEL.sol [-o MODEL.sqb] [OPTION]...\n"
    "Compiles a SOL or Atlas SOL model for solvm. '-' is standard input or output.\n",
    OPTIONS, COUNT_OF(OPTIONS)};

typedef struct {
    const char *input, *output;
    CompileOptions options;
    bool checks_only, lists_source, prints_quads;

    Buffer default_output, bytes, text, printed;
    Program program;
} Job;

static int apply_option(Job *job, int option, const char *value) {
    switch (option) {
    case ARGUMENT_PATH:
        if (job->input) {
            complain(&SOLC, "one model at a time: both '%s' and '%s' were given", job->input,
                     value);
            return ARGUMENT_BAD;
        }
        job->input = value;
        break;
    case OPTION_OUTPUT: job->output = value; break;
    case OPTION_DIALECT: {
        const int word = choose_word(&SOLC, option, value);
        job->options.has_dialect = word > CHOICE_AUTO;
        job->options.dialect = word == CHOICE_ATLAS ? DIALECT_ATLAS : DIALECT_SOL;
        return word < 0 ? word : option;
    }
    case OPTION_STRICT: job->options.is_strict = true; break;
    case OPTION_WERROR:
        if (job->options.fatal_warnings == FATAL_NONE)
            job->options.fatal_warnings = FATAL_BUT_EXTRA;
        break;
    case OPTION_WERROR_ALL: job->options.fatal_warnings = FATAL_ALL; break;
    case OPTION_CHECK: job->checks_only = true; break;
    case OPTION_LISTING: job->lists_source = true; break;
    case OPTION_QUADS: job->prints_quads = true; break;
    default: break;
    }
    return option;
}

static Status choose_output(Job *job) {
    if (job->checks_only) {
        job->output = NULL;
    } else if (!job->output && !job->prints_quads) {
        buffer_add(&job->default_output, job->input,
                   (size_t)(file_extension(job->input) - job->input));
        buffer_add_text(&job->default_output, strcmp(job->input, "-") == 0 ? "" : ".sqb");
        job->output = buffer_text(&job->default_output);
    }
    if (!job->output)
        return STATUS_DONE;
    if (file_would_clash(job->output, job->input))
        return complain(&SOLC, "writing %s would overwrite the source: name another file with -o",
                        job->output);
    if (strcmp(job->output, "-") == 0 &&
        (job->lists_source || job->prints_quads || platform_is_terminal(stdout)))
        return complain(&SOLC, "bytecode is not text: name a file for it with -o, or use --check");
    return STATUS_DONE;
}

static void list_source(const char *text, Buffer *out) {
    for (size_t number = 1; *text != '\0'; number++) {
        const size_t length = strcspn(text, "\n");
        buffer_printf(out, "%5zu%s", number, length > 0 ? "  " : "");
        buffer_add(out, text, length);
        buffer_add_char(out, '\n');
        text += length + (text[length] == '\n');
    }
}

static Status load_bytecode(Job *job) {
    if (!job->prints_quads || job->output || job->lists_source)
        return complain(
            &SOLC,
            "%s is compiled already: run it with 'solvm %s', or see its quads with 'solc -S %s'",
            job->options.path, job->input, job->input);
    Buffer problem = {0};
    buffer_printf(&problem, "%s: ", job->options.path);
    if (!bytecode_read(job->bytes.bytes, job->bytes.length, &job->program, &problem))
        return complain_of(&SOLC, &problem);
    buffer_free(&problem);
    return STATUS_DONE;
}

static Status compile_source(Job *job) {
    Buffer messages = {0};
    buffer_printf(&messages, "%s: ", job->options.path);
    if (!text_decode(job->bytes.bytes, job->bytes.length, &job->text, &messages))
        return complain_of(&SOLC, &messages);
    const bool is_guessed = text_encoding_is_guessed(job->bytes.bytes, job->bytes.length);
    buffer_free(&job->bytes);
    messages.length = 0;
    Status status = choose_output(job);
    if (status == STATUS_DONE && job->lists_source)
        list_source(buffer_text(&job->text), &job->printed);
    if (status == STATUS_DONE)
        status = compile(buffer_text(&job->text), job->text.length, &job->options, &job->program,
                         &messages);
    if (status == STATUS_MODEL_ERROR && is_guessed)
        buffer_printf(&messages,
                      "%s: note: the file is not UTF-8 and was read as Windows-1252; if that is "
                      "wrong, save it as UTF-8\n",
                      job->options.path);
    sink_drain(sink_to_stream(stderr), &messages);
    buffer_free(&messages);
    return status;
}

static Status run(Job *job) {
    Buffer problem = {0};
    job->options.path = strcmp(job->input, "-") == 0 ? "stdin" : job->input;
    job->options.colours_diagnostics = platform_wants_colour(stderr);
    Status status = file_read(job->input, MAX_SOURCE_BYTES, &job->bytes, &problem);
    if (status != STATUS_DONE) {
        complain_of(&SOLC, &problem);
        return status;
    }
    status = bytecode_has_signature(job->bytes.bytes, job->bytes.length) ? load_bytecode(job)
                                                                         : compile_source(job);
    if (status == STATUS_DONE && job->prints_quads)
        bytecode_print(&job->program, &job->printed);
    if (!file_write("-", &job->printed, &problem))
        return complain_of(&SOLC, &problem);
    if (status == STATUS_DONE && job->output) {
        bytecode_write(&job->program, &job->bytes);
        if (!file_write(job->output, &job->bytes, &problem))
            return complain_of(&SOLC, &problem);
    }
    return status;
}

int main(int argc, char **argv) {
    Job job = {0};
    Arguments arguments = {&SOLC, platform_start(argc, argv), false};
    for (int option = 0; option != ARGUMENT_END;) {
        const char *value = NULL;
        option = next_argument(&arguments, &value);
        option = apply_option(&job, option, value);
        if (option == ARGUMENT_BAD || option == ARGUMENT_ANSWERED)
            return option == ARGUMENT_BAD ? STATUS_BAD_INPUT : STATUS_DONE;
    }
    if (!job.input)
        return (int)complain(&SOLC, "no model was given; 'solc --help' explains");
    const Status status = run(&job);
    buffer_free(&job.default_output);
    buffer_free(&job.bytes);
    buffer_free(&job.text);
    buffer_free(&job.printed);
    program_free(&job.program);
    return (int)status;
}
