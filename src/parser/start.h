/* What start.c and labels.c share, to tell what kind of statement starts here. */
#ifndef SOL_PARSER_START_H
#define SOL_PARSER_START_H

#include <string.h>

#include "parser.h"

/* The words that a statement opens with, and the symbol after them. */
typedef struct {
    const WordRun *run;
    Token after;
    const Keyword *keyword;
    Name *name; /* spelled by the whole run, or in Atlas identified by it; NULL if unknown */
} Lookahead;

static inline bool is_word(const Keyword *keyword, const char *word) {
    return keyword && strcmp(keyword->word, word) == 0;
}

/* Whether the run ends in a declared name, as that of `wait until X` or `begin X` does. */
bool ends_in_declared_name(const Parser *p, const WordRun *run);
/* Whether the symbol after the words belongs to a statement further in, as in `stop else L:`, or to
 * an expression, as in `wait A:B`. Then the words are not one name. */
bool starts_with_other_statement(Parser *p, const Lookahead *o);
/* START_LABEL, START_BAD_LABEL or START_NONE. */
StartKind classify_label(Parser *p, const Lookahead *o);

#endif
