/* Warnings about models that are legal but most likely not what was meant. */
#ifndef SOL_CHECKER_LINT_H
#define SOL_CHECKER_LINT_H

#include "checker.h"

/* What the whole model does to one symbol. */
typedef struct {
    bool is_changed;
    bool is_changed_from_afar; /* a local, through a reference */
    double low, high;          /* of all it can ever hold */
    bool is_released, is_released_in_procedure;
    const Symbol *last_releaser;
    bool is_diverted; /* of a process: its transactions may be taken out of any wait */
    bool transfers;   /* of a process: it reads or writes a unit, which uses all its locals */
} Facts;

/* `facts` is indexed by the symbols' serials. */
void warn_of_hopeless_wait(const Tree *tree, const Facts *facts, const Stmt *until,
                           Messages *messages);

#endif
