/* What the commands need from the system beyond C99. src/support/platform has each function for
 * POSIX, for Windows, and in plain C99, which SOL_PORTABLE selects. */
#ifndef SOL_PLATFORM_H
#define SOL_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "sol/support/buffer.h"
#include "sol/support/status.h"

/* The first thing main does. Returns the arguments after the command's name, in UTF-8 and ending
 * in NULL. A closed pipe or a file size limit is from then on an error of the write. */
char **platform_start(int argc, char **argv);
/* What main returns. After Ctrl-C it dies of that signal instead, so that a shell loop stops. */
int platform_finish(Status status);

/* Ctrl-C and SIGTERM only make platform_was_interrupted true, unless they were ignored. */
void platform_catch_interrupts(void);
/* In a worker, also whether its work is no longer wanted. */
bool platform_was_interrupted(void);

/* Unbuffered; on failure, errno. After an interrupt, a reader that has stalled is not waited for:
 * it loses these bytes and all later ones. */
bool platform_write(FILE *stream, const char *bytes, size_t length);
bool platform_is_terminal(FILE *stream);
/* On a terminal, unless NO_COLOR is set. */
bool platform_wants_colour(FILE *stream);
/* From an arbitrary start. */
double platform_seconds(void);
/* A hint that this block, if it is large, will be used all over. */
void platform_prefer_large_pages(void *block, size_t size);

/* Whether this is a device, pipe, directory or open descriptor, which a rename must not replace. */
bool platform_is_special_file(const char *path);

/* A copy of this process, or on Windows a thread, that sends bytes back. Zeroed, it is idle. */
typedef struct {
    bool is_running;
    bool is_heard; /* whether platform_listen reads from it */
    int signal;    /* that ended it, or 0 */
    Buffer received;
    struct WorkerLink *link;
} Worker;

/* Runs `work` in workers[index], or returns false if the system has no more to give. Since that
 * may be a thread, all that `work` reads through `context` must stay in place and unchanged until
 * the worker has ended. */
bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context);
/* Waits a tenth of a second at most, adds what came to `received`, and notes who has ended. */
void platform_listen(Worker *workers, size_t count);
/* Ends a worker, after adding what it had already sent to `received`. */
void platform_stop_worker(Worker *worker);

#endif
