/* Plain C99: the streams, the clock and interrupts. There are no workers. */
#include "system.h"

#ifdef SOL_PLAIN

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t interrupt; /* the signal, or 0 */

char **platform_start(int argc, char **argv) {
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN);
#endif
#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN);
#endif
    return argv + (argc > 0);
}

int platform_finish(Status status) {
    if (interrupt == SIGINT) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    return (int)(interrupt != 0 ? STATUS_INTERRUPTED : status);
}

static void note_interrupt(int number) {
    interrupt = number;
    signal(number, note_interrupt);
}

void platform_catch_interrupts(void) {
    if (signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, note_interrupt);
    if (signal(SIGTERM, SIG_IGN) != SIG_IGN)
        signal(SIGTERM, note_interrupt);
}

bool platform_was_interrupted(void) {
    return interrupt != 0;
}

bool platform_write(FILE *stream, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, stream) == length && fflush(stream) == 0;
}

bool platform_is_terminal(FILE *stream) {
    (void)stream;
    return false;
}

double platform_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

void platform_prefer_large_pages(void *block, size_t size) {
    (void)block;
    (void)size;
}

bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context) {
    (void)workers;
    (void)count;
    (void)index;
    (void)work;
    (void)context;
    return false;
}

void platform_listen(Worker *workers, size_t count) {
    (void)workers;
    (void)count;
}

void platform_stop_worker(Worker *worker) {
    (void)worker;
}

#endif
