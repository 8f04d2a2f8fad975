/* Numbers, sizes and times as users type them in options. */
#ifndef SOL_CLI_QUANTITIES_H
#define SOL_CLI_QUANTITIES_H

#include <stddef.h>

#include "sol/support/moment.h"
#include "sol/tabular/sheet.h"

/* Such as `12`, `-0.5` or `1e6`. Each reads all of `length` bytes. */
bool parse_real(const char *text, size_t length, double *value);
bool parse_integer(const char *text, size_t length, int64_t *value);
/* Bytes, from such as `500M`. */
bool parse_size(const char *text, uint64_t *size);

/* Warns if the text is such as `28.000`, which many write for 28000. */
void warn_of_thousands(const char *option, const char *text, size_t length);
/* Whether it is a time that names its unit, such as `30s`. */
bool is_duration(const char *text, size_t length);
/* Reads `480`, `7.5`, `8h`, `1h30min` or `1:30:00` for a model with this unit, or complains. */
bool take_time(const char *option, const char *text, TimeUnit unit, int64_t *ticks);
/* The same, or a date that counts from `start`, whose clock is `zone` ahead of UTC. */
bool take_time_or_date(const char *option, const char *text, TimeUnit unit, Epoch start,
                       int64_t zone, int64_t *ticks);
/* Reads the date or time of day of --start, or complains. */
bool take_start(const char *text, Moment *start);
/* Of --read-as. */
bool parse_form(const char *text, Form *form, TimeUnit *unit);

#endif
