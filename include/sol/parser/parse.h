/* Source text to a tree. */
#ifndef SOL_PARSE_H
#define SOL_PARSE_H

#include "sol/tree/tree.h"

/* Fills a zeroed tree. Reports what is wrong and carries on. */
void tree_parse(Tree *tree, Source *source, Dialect dialect, bool is_strict, Messages *messages);

#endif
