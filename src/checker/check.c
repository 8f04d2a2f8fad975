/* Checks the declarations, and then each routine. */
#include "checker.h"

#include <stdlib.h>

void tree_check(Tree *tree, Messages *messages) {
    Checker checker = {.tree = tree, .messages = messages};
    for (size_t i = 0; i < tree->symbols.count; i++)
        if (tree->symbols.items[i]->declaration)
            check_declaration(&checker, tree->symbols.items[i]);
        else if (tree->symbols.items[i]->kind == SYMBOL_CALENDAR)
            check_calendar(&checker, tree->symbols.items[i]);
    for (size_t i = 0; i < tree->routines.count; i++) {
        checker.routine = tree->routines.items[i];
        check_statements(&checker, checker.routine->definition->body);
    }
    check_effects(&checker);
    check_figure_purity(&checker);
    free(checker.effects.items);
}
