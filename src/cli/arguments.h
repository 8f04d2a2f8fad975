/* Command lines: options anywhere, as `--opt value` or `--opt=value`. */
#ifndef SOL_CLI_ARGUMENTS_H
#define SOL_CLI_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/support/buffer.h"
#include "sol/support/status.h"

/* An entry without a name is a heading in --help. */
typedef struct {
    const char *name;
    const char *value; /* what its value is called, or NULL if it takes none */
    const char *help;
} Option;

typedef struct {
    const char *name;
    const char *usage;
    const Option *options;
    size_t option_count;
} Command;

typedef struct {
    const Command *command;
    char *const *next;
    bool are_options_over;
} Arguments;

enum { ARGUMENT_END = -1, ARGUMENT_PATH = -2, ARGUMENT_BAD = -3, ARGUMENT_ANSWERED = -4 };

/* Gives the index of the next option, or one of the above. It answers --help and --version, and
 * explains a bad argument, itself. */
int next_argument(Arguments *arguments, const char **value);
/* The index of `value` among the `|`-separated words that the option allows; else it complains and
 * gives ARGUMENT_BAD. */
int choose_word(const Command *command, int option, const char *value);

/* Prints `command: error: ...` to standard error, and returns STATUS_BAD_INPUT. */
Status complain(const Command *command, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same for a `problem`, which it frees. An empty one, as of a closed pipe, is not shown. */
Status complain_of(const Command *command, Buffer *problem);
void warn(const Command *command, const char *format, ...) PRINTF_LIKE(2, 3);
void note(const Command *command, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
