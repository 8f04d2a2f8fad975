/* The compiler's driver: detect the dialect, parse, check, lint and generate. If there are
 * errors and the dialect was only guessed, the text is also analysed as the other dialect. */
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
} Analysis;

static Analysis analyse_as(Source *source, Dialect dialect, bool is_strict) {
    Analysis analysis = {0};
    tree_parse(&analysis.tree, source, dialect, is_strict, &analysis.messages);
    tree_check(&analysis.tree, &analysis.messages);
    return analysis;
}

static void free_analysis(Analysis *analysis) {
    tree_free(&analysis->tree);
    messages_free(&analysis->messages);
}

/* Skipped text counts too, or an analysis that gives up at once would score best. */
static size_t error_score(const Analysis *analysis) {
    enum { BYTES_WORTH_AN_ERROR = 16 };
    return analysis->messages.errors + analysis->tree.skipped / BYTES_WORTH_AN_ERROR;
}

/* One slip, such as a `[` in Atlas SOL, can make the whole text look like the other dialect. The
 * analysis with far fewer errors is then the one that points at the slip. */
static void reconsider_dialect(Analysis *analysis, Source *source, bool is_strict) {
    const bool was_sol = analysis->tree.dialect == DIALECT_SOL;
    Analysis other = analyse_as(source, was_sol ? DIALECT_ATLAS : DIALECT_SOL, is_strict);
    /* A text in lower case is not meant as Atlas SOL, even if its `X = 1` would compile there. */
    if (other.messages.errors == 0 && !(was_sol && strstr(source->text, "begin"))) {
        Messages *messages = &analysis->messages;
        messages->dropped_last = false;
        report_note(messages, (Span){0, 0},
                    "the model was taken for %s, but it compiles with --dialect %s",
                    was_sol ? "SOL" : "Atlas SOL", was_sol ? "atlas" : "sol");
    } else if (other.messages.errors > 0 && 2 * error_score(&other) < error_score(analysis)) {
        const Analysis first = *analysis;
        *analysis = other;
        other = first;
    }
    free_analysis(&other);
}

Status compile(const char *text, size_t length, const CompileOptions *options, Program *program,
               Buffer *diagnostics) {
    Source source = source_open(options->path, text, length);
    const DialectGuess guess =
        options->has_dialect ? (DialectGuess){.dialect = options->dialect} : detect_dialect(text);
    Analysis analysis = analyse_as(&source, guess.dialect, options->is_strict);
    const Messages *messages = &analysis.messages;
    if (messages->errors == 0)
        tree_lint(&analysis.tree, &analysis.messages);
    else if (!options->has_dialect && !messages->reached_limit)
        reconsider_dialect(&analysis, &source, options->is_strict);

    if (guess.lower_case_begin.end > 0 && analysis.tree.dialect == DIALECT_ATLAS)
        report_extra_warning(&analysis.messages, guess.lower_case_begin,
                             "this model has no ';', so it is read as Atlas SOL, which cuts "
                             "fractions off and goes on after errors; put ';' between its "
                             "statements, or give --dialect atlas if that is meant");

    cure_foreign_phrases(&analysis.tree, &analysis.messages);
    const bool has_failed = messages_are_fatal(messages, options->fatal_warnings);
    const Status status = messages->reached_limit ? STATUS_LIMIT
                          : has_failed            ? STATUS_MODEL_ERROR
                                                  : STATUS_DONE;
    if (status == STATUS_DONE)
        generate_program(&analysis.tree, &source, program);
    messages_render(&analysis.messages, &source, options->fatal_warnings,
                    options->colours_diagnostics, diagnostics);
    free_analysis(&analysis);
    source_close(&source);
    return status;
}
