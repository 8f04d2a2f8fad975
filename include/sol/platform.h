/* All that needs more than C99 from the system. SOL_PORTABLE gives each a plain fallback. */
#ifndef SOL_PLATFORM_H
#define SOL_PLATFORM_H

#include <stdbool.h>
#include <stdio.h>

bool platform_is_terminal(FILE *stream);
/* On a terminal, unless NO_COLOR is set. */
bool platform_wants_colour(FILE *stream);
/* Whether two paths lead to one file, through links too. */
bool platform_same_file(const char *first, const char *second);
/* Makes a closed pipe or a file size limit an error of the write instead of a signal. */
void platform_report_failed_writes(void);

#endif
