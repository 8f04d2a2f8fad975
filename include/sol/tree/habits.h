/* Words that people bring from other languages, and what SOL has in their place. */
#ifndef SOL_HABITS_H
#define SOL_HABITS_H

#include <stddef.h>

#define NO_SUCH_WORD "SOL has no '%.*s': %s"

/* What to write for this word, in any letter case; NULL if it is none of them. */
const char *habit_cure(const char *word, size_t length);
/* The same for the names of types alone. */
const char *type_habit_cure(const char *word, size_t length);

#endif
