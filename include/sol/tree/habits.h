/* Words that people bring from other languages, and what SOL has in their place. */
#ifndef SOL_HABITS_H
#define SOL_HABITS_H

#include <stddef.h>

#include "sol/lexer/lexer.h"
#include "sol/tree/tree.h"

#define NO_SUCH_WORD "SOL has no '%.*s': %s"

/* What to write for this word, in any letter case; NULL if it is none of them. */
const char *habit_cure(const char *word, size_t length);
/* The same for the names of types alone. */
const char *type_habit_cure(const char *word, size_t length);
/* What to write for a label such as `try:` or `while True:`, which is Python; else NULL. */
const char *label_habit_cure(const char *spelling);
/* What to write for a key, in lower case, that this subject does not have; else NULL. */
const char *key_habit_cure(Subject subject, const char *key);

/* If the word after this number is a unit of time, appends what to write for the two. */
bool explain_duration(TimeUnit unit, Number number, const char *word, size_t length, Buffer *out);
/* Appends `amount` of the unit `given` as SOL text in `unit`. Both are physical. False if they are
 * too far apart. */
bool add_duration_in(TimeUnit unit, double amount, TimeUnit given, Buffer *out);

/* Puts one cure in the place of the errors that a phrase of Python or SimPy has caused. */
void cure_foreign_phrases(const Tree *tree, Messages *messages);

#endif
