/* Warnings about models that are legal but most likely not what was meant. */
#ifndef SOL_CHECKER_LINT_H
#define SOL_CHECKER_LINT_H

#include "checker.h"

/* What the whole model does to one symbol. */
typedef struct {
    bool is_changed;
    bool is_changed_by_reference; /* a local, through a reference */
    double low, high;             /* of all it can ever hold */
    bool is_released, is_released_in_procedure;
    const Symbol *last_releaser;
    const Stmt *first_enter; /* of a store; it `is_released` if anything leaves it */
    bool is_resized, is_suspended;
    bool is_diverted;    /* of a process: its transactions may be taken out of any wait */
    bool uses_unit_file; /* of a process: it reads or writes a unit, which uses all its locals */
} Facts;

/* `facts` is indexed by the symbols' serials. */
void warn_of_unsatisfiable_wait(const Tree *tree, const Facts *facts, const Stmt *until,
                                Messages *messages);

/* lint_layout.c: `stmt` and the one after it, whose layout may say what the grammar does not. */
void warn_of_misleading_layout(const Tree *tree, const Stmt *stmt, Messages *messages);
void warn_of_swallowing_label(const Tree *tree, const Symbol *label, Messages *messages);

/* lint_stores.c */
void warn_of_kept_units(const Tree *tree, const Facts *facts, Messages *messages);

#endif
