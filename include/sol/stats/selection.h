/* Which figures the patterns of --figures and --precision name. A pattern is a path, or an ending
 * that only one path has, or holds a `*`. */
#ifndef SOL_SELECTION_H
#define SOL_SELECTION_H

#include "sol/stats/figures.h"

typedef const char *Text;
typedef ARRAY(size_t) Positions;

typedef enum { PATTERN_FOUND, PATTERN_MISSING, PATTERN_AMBIGUOUS } PatternMatch;

/* The figures must have their names. Release the positions with free. */
Positions figures_matching(const Figure *figures, size_t count, const char *pattern);
/* In the order of the patterns, each once. A figure brings its periods with it. */
Positions figures_chosen(const Figure *figures, size_t count, const Text *patterns,
                         size_t pattern_count);

/* These say in `problem` what is wrong with the pattern, and what may have been meant. */
PatternMatch figures_match_pattern(const Figure *figures, size_t count, const char *pattern,
                                   Buffer *problem);
PatternMatch results_match_pattern(const Results *results, const char *pattern, Buffer *problem);

#endif
