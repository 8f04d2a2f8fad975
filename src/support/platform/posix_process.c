/* POSIX: the standard streams, the clock and memory. */
#include "system.h"

#ifdef SOL_POSIX

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096, WORTH_LARGE_PAGES = 1 << 22, MOST_IDLE_TICKS = 2 };

static void point_at_nothing(int descriptor, int mode) {
    const int nothing = open("/dev/null", mode);
    if (nothing >= 0 && nothing != descriptor) {
        dup2(nothing, descriptor);
        close(nothing);
    }
}

char **platform_start(int argc, char **argv) {
    /* Fills closed standard descriptors, or the next file opened would take one. Using them still
     * fails. */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            point_at_nothing(descriptor, descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    prepare_signals();
    return argv + (argc > 0);
}

/* A write fails with EINTR only from the timer signals that follow an interrupt. */
int write_fully(int descriptor, const char *bytes, size_t length) {
    for (int idle_ticks = 0; length > 0;) {
        const ssize_t written = write(descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
            idle_ticks = 0;
            continue;
        }
        /* Another program may have made a shared pipe non-blocking. */
        if (errno == EAGAIN && poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1) >= 0)
            continue;
        if (errno != EINTR || ++idle_ticks == MOST_IDLE_TICKS)
            return errno;
    }
    return 0;
}

bool platform_write(FILE *stream, const char *bytes, size_t length) {
    const int error = fflush(stream) == 0 ? write_fully(fileno(stream), bytes, length) : errno;
    if (error == EINTR)
        point_at_nothing(fileno(stream), O_WRONLY);
    errno = error;
    return error == 0 || error == EINTR;
}

bool platform_is_terminal(FILE *stream) {
    return isatty(fileno(stream)) == 1;
}

double platform_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* madvise is given whole pages at both ends: splitting a mapping would make realloc copy it. */
void platform_prefer_large_pages(void *block, size_t size) {
    if (size < WORTH_LARGE_PAGES)
        return;
    const size_t before = (uintptr_t)block % PAGE_BYTES;
#ifdef MADV_HUGEPAGE
    madvise((char *)block - before, before + size, MADV_HUGEPAGE);
#else
    (void)before;
#endif
}

#endif
