/* Names, types, constant folding and warnings on a parsed tree. */
#ifndef SOL_CHECK_H
#define SOL_CHECK_H

#include "sol/tree/tree.h"

/* Reports what is wrong and carries on. */
void tree_check(Tree *tree, Messages *messages);
/* Warns of what is legal but hardly meant, in a checked tree without errors. */
void tree_lint(const Tree *tree, Messages *messages);

#endif
