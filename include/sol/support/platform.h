/* All that needs more than C99 from the system. SOL_PORTABLE gives each a plain fallback. */
#ifndef SOL_PLATFORM_H
#define SOL_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "sol/support/buffer.h"

bool platform_is_terminal(FILE *stream);
/* On a terminal, unless NO_COLOR is set. */
bool platform_wants_colour(FILE *stream);
/* From an arbitrary start. */
double platform_seconds(void);
/* A hint that this block, if it is large, will be used all over. */
void platform_prefer_large_pages(void *block, size_t size);

/* Whether two paths lead to one file, through links too, or would once it is made. */
bool platform_same_file(const char *first, const char *second);
/* Whether this is a device, pipe or directory, which a rename must not replace. */
bool platform_is_special_file(const char *path);
/* The file that `path` leads to through symbolic links, or else `path`. */
void platform_resolve_path(const char *path, Buffer *resolved);
/* Makes a new file beside `destination`, with its permissions. On failure, NULL and errno. */
FILE *platform_create_beside(const char *destination, Buffer *path);

/* Makes a closed pipe or a file size limit an error of the write instead of a signal. */
void platform_report_failed_writes(void);
/* From now on Ctrl-C and SIGTERM only make platform_was_interrupted true. */
void platform_catch_interrupts(void);
bool platform_was_interrupted(void);

/* A copy of this process that sends bytes back. */
typedef struct {
    bool is_running;
    bool is_heard; /* whether platform_listen reads from it */
    long process;
    int channel;
    int signal; /* that ended it, or 0 */
    Buffer received;
} Worker;

/* Runs `work` in workers[index]. Returns false where there are no processes to be had. */
bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context);
/* Waits a tenth of a second at most, adds what came to `received`, and notes who has ended. */
void platform_listen(Worker *workers, size_t count);
/* Ends a worker, after adding what it had already sent to `received`. */
void platform_stop_worker(Worker *worker);

#endif
