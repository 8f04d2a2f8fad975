/* Runs the compiler's passes. */
#include "sol/codegen/compile.h"

#include <string.h>

#include "generator.h"
#include "sol/checker/check.h"
#include "sol/lexer/lexer.h"
#include "sol/parser/parse.h"
#include "sol/tree/habits.h"

typedef struct {
    Tree tree;
    Messages messages;
} Reading;

static Reading read_as(Source *source, Dialect dialect, bool is_strict) {
    Reading reading = {0};
    tree_parse(&reading.tree, source, dialect, is_strict, &reading.messages);
    tree_check(&reading.tree, &reading.messages);
    return reading;
}

static void free_reading(Reading *reading) {
    tree_free(&reading->tree);
    messages_free(&reading->messages);
}

/* Skipped text counts too, or a reading that gives up at once would look good. */
static size_t badness_of(const Reading *reading) {
    enum { BYTES_WORTH_AN_ERROR = 16 };
    return reading->messages.errors + reading->tree.skipped / BYTES_WORTH_AN_ERROR;
}

/* One slip, such as a `[` in Atlas SOL, can make the whole text look like the other dialect. The
 * reading with far fewer errors is then the one that points at the slip. */
static void reconsider_dialect(Reading *reading, Source *source, bool is_strict) {
    const bool was_sol = reading->tree.dialect == DIALECT_SOL;
    Reading other = read_as(source, was_sol ? DIALECT_ATLAS : DIALECT_SOL, is_strict);
    /* Nobody means Atlas SOL by lower case: there, `X = 1` is just a slip. */
    if (other.messages.errors == 0 && !(was_sol && strstr(source->text, "begin"))) {
        Messages *messages = &reading->messages;
        messages->dropped_last = false;
        report_note(messages, (Span){0, 0},
                    "the model was taken for %s, but it compiles with --dialect %s",
                    was_sol ? "SOL" : "Atlas SOL", was_sol ? "atlas" : "sol");
    } else if (other.messages.errors > 0 && 2 * badness_of(&other) < badness_of(reading)) {
        const Reading first = *reading;
        *reading = other;
        other = first;
    }
    free_reading(&other);
}

Status compile(const char *text, size_t length, const CompileOptions *options, Program *program,
               Buffer *diagnostics) {
    Source source = source_open(options->path, text, length);
    const DialectGuess guess =
        options->has_dialect ? (DialectGuess){.dialect = options->dialect} : detect_dialect(text);
    Reading reading = read_as(&source, guess.dialect, options->is_strict);
    const Messages *messages = &reading.messages;
    if (messages->errors == 0)
        tree_lint(&reading.tree, &reading.messages);
    else if (!options->has_dialect && !messages->reached_limit)
        reconsider_dialect(&reading, &source, options->is_strict);

    if (guess.doubt.end > 0 && reading.tree.dialect == DIALECT_ATLAS)
        report_extra_warning(&reading.messages, guess.doubt,
                             "this model has no ';', so it is read as Atlas SOL, which cuts "
                             "fractions off and goes on after errors; put ';' between its "
                             "statements, or give --dialect atlas if that is meant");

    cure_foreign_phrases(&reading.tree, &reading.messages);
    const bool has_failed = messages_are_fatal(messages, options->fatal_warnings);
    const Status status = messages->reached_limit ? STATUS_LIMIT
                          : has_failed            ? STATUS_MODEL_ERROR
                                                  : STATUS_DONE;
    if (status == STATUS_DONE)
        generate_program(&reading.tree, &source, program);
    messages_render(&reading.messages, &source, options->fatal_warnings,
                    options->colours_diagnostics, diagnostics);
    free_reading(&reading);
    source_close(&source);
    return status;
}
