/* Explaining names that are not declared. */
#ifndef SOL_SUGGESTIONS_H
#define SOL_SUGGESTIONS_H

#include "sol/support/text.h"
#include "sol/tree/dictionary.h"

/* The Atlas manual's names for the two commonest kinds of error. */
#define NOT_RECOGNISED "INSTRUCTION NOT RECOGNISED"
#define NOT_DEFINED "IDENTIFIER NOT DEFINED"

/* Reports each name once, with the declared one that was most likely meant. */
void report_undeclared(const Tree *tree, const Symbol *scope, Name *name, Span span,
                       Messages *messages);
/* Likewise for a label or a process; in any scope if that is NULL. */
void report_missing(const Tree *tree, const Symbol *scope, SymbolKind kind, Name *name, Span span,
                    Messages *messages);
/* Likewise for a local of `process`, or of any process if that is NULL. */
void report_missing_field(const Tree *tree, const Symbol *process, Name *name, Span span,
                          Messages *messages);

/* Appends a keyword as the dialect usually has it: SOL in lower case. Gives the text of `out`. */
const char *spell_keyword(Dialect dialect, const char *keyword, Buffer *out);
/* Likewise for the SOL word of a statement or built-in, which as a rule is its opcode's name. */
const char *spell_opcode(Opcode opcode, Buffer *out);

#endif
