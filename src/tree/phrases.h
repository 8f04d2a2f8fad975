/* Phrases of Python and SimPy, as patterns over tokens. cures.c matches them.
 *
 * A pattern is items with blanks between them, and an item is alternatives with `|` between them:
 *
 *   text        a symbol, or a word in this very letter case that the model does not declare
 *   <any>       any token; <word>, <number>, <text> and <or> likewise
 *   <datum>     a declared variable or entity; <array>, <reference>, <process>, <facility>,
 *               <store>, <set> and <table> likewise
 *   <builtin>   the name of a built-in function
 *   <habit>     a word that habit_cure knows
 *   ^ and $     the start of a statement, and the next separator
 *   ...         all up to the first match of the next item, but no `then` or `do` */
#ifndef SOL_TREE_PHRASES_H
#define SOL_TREE_PHRASES_H

#include <stddef.h>

typedef struct {
    const char *pattern;
    /* `@` stands for the first declared name or <builtin> matched. NULL: the cure of its <habit>.
     */
    const char *cure;
} Phrase;

/* Where several match on one line, the first in this table wins. */
extern const Phrase PHRASES[];
extern const size_t PHRASE_COUNT;

#endif
