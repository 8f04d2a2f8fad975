#if !defined(SOL_PORTABLE) && (defined(__unix__) || defined(__APPLE__))
#define SOL_POSIX 1
#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE
#define _FILE_OFFSET_BITS 64
#else
#define SOL_POSIX 0
#endif

#include "sol/support/platform.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "sol/support/memory.h"

enum { MOST_NAME_ATTEMPTS = 1000 };

static volatile sig_atomic_t interrupted;

bool platform_was_interrupted(void) {
    return interrupted != 0;
}

bool platform_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return platform_is_terminal(stream) && (!refusal || *refusal == '\0') &&
           (!terminal || strcmp(terminal, "dumb") != 0);
}

void platform_report_failed_writes(void) {
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN);
#endif
#ifdef SIGXFSZ
    signal(SIGXFSZ, SIG_IGN);
#endif
}

static size_t directory_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

#if SOL_POSIX

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LISTEN_MILLISECONDS = 100,
    READ_BYTES = 1 << 16,
    PAGE_BYTES = 4096,
    WORTH_LARGE_PAGES = 1 << 22
};

bool platform_is_terminal(FILE *stream) {
    return isatty(fileno(stream)) == 1;
}

double platform_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The advice covers whole pages at both ends: splitting a mapping would make realloc copy it. */
void platform_prefer_large_pages(void *block, size_t size) {
    if (size < WORTH_LARGE_PAGES)
        return;
#ifdef MADV_HUGEPAGE
    const size_t before = (uintptr_t)block % PAGE_BYTES;
    madvise((char *)block - before, before + size, MADV_HUGEPAGE);
#endif
}

static bool is_one_file(const struct stat *first, const struct stat *second) {
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

static bool stat_directory_of(const char *path, struct stat *status) {
    Buffer directory = {0};
    buffer_add(&directory, path, directory_length(path));
    buffer_add_char(&directory, '.');
    const bool exists = stat(buffer_text(&directory), status) == 0;
    buffer_free(&directory);
    return exists;
}

bool platform_same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    if (stat(first, &a) == 0 && stat(second, &b) == 0)
        return is_one_file(&a, &b);
    return strcmp(first + directory_length(first), second + directory_length(second)) == 0 &&
           stat_directory_of(first, &a) && stat_directory_of(second, &b) && is_one_file(&a, &b);
}

bool platform_is_special_file(const char *path) {
    struct stat status;
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

void platform_resolve_path(const char *path, Buffer *resolved) {
    char *real = realpath(path, NULL);
    buffer_add_text(resolved, real ? real : path);
    free(real);
}

FILE *platform_create_beside(const char *destination, Buffer *path) {
    struct stat earlier;
    const bool replaces = stat(destination, &earlier) == 0;
    if (replaces && access(destination, W_OK) != 0)
        return NULL;
    for (int attempt = 0; attempt < MOST_NAME_ATTEMPTS; attempt++) {
        path->length = 0;
        buffer_add(path, destination, directory_length(destination));
        buffer_printf(path, ".sol-%ld-%d.part", (long)getpid(), attempt);
        const int descriptor = open(buffer_text(path), O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor >= 0 && replaces)
            fchmod(descriptor, earlier.st_mode & 0777);
        if (descriptor >= 0)
            return fdopen(descriptor, "wb");
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

static void note_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

void platform_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static bool write_to_channel(void *channel, const char *bytes, size_t length) {
    while (length > 0) {
        const ssize_t written = write(*(const int *)channel, bytes, length);
        if (written < 0)
            return false;
        bytes += written;
        length -= (size_t)written;
    }
    return true;
}

bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        /* With no reader left but the parent, a worker learns of its death at the next write. */
        close(ends[0]);
        for (size_t i = 0; i < count; i++)
            if (workers[i].is_running)
                close(workers[i].channel);
        work(context, (Sink){write_to_channel, &ends[1]});
        _exit(0);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return false;
    }
    workers[index].is_running = true;
    workers[index].process = process;
    workers[index].channel = ends[0];
    return true;
}

static void receive(Worker *worker) {
    char bytes[READ_BYTES];
    const ssize_t length = read(worker->channel, bytes, sizeof bytes);
    if (length > 0) {
        buffer_add(&worker->received, bytes, (size_t)length);
        return;
    }
    int status = 0;
    close(worker->channel);
    waitpid((pid_t)worker->process, &status, 0);
    worker->is_running = false;
    worker->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

void platform_listen(Worker *workers, size_t count) {
    struct pollfd *channels = memory_allocate(count, sizeof *channels);
    for (size_t i = 0; i < count; i++) {
        channels[i].fd = workers[i].is_running && workers[i].is_heard ? workers[i].channel : -1;
        channels[i].events = POLLIN;
    }
    if (poll(channels, (nfds_t)count, LISTEN_MILLISECONDS) > 0)
        for (size_t i = 0; i < count; i++)
            if (channels[i].revents != 0)
                receive(&workers[i]);
    free(channels);
}

void platform_stop_worker(Worker *worker) {
    if (worker->is_running)
        kill((pid_t)worker->process, SIGKILL);
    while (worker->is_running)
        receive(worker);
}

#else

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

static const char *without_dot_prefix(const char *path) {
    while (strncmp(path, "./", 2) == 0)
        path += 1 + strspn(path + 1, "/");
    return path;
}

/* C99 cannot tell what a path leads to, so files with one name and the same contents count as
 * one. That errs toward keeping a file. */
bool platform_same_file(const char *first, const char *second) {
    if (strcmp(without_dot_prefix(first), without_dot_prefix(second)) == 0)
        return true;
    if (strcmp(first + directory_length(first), second + directory_length(second)) != 0)
        return false;
    FILE *a = fopen(first, "rb");
    FILE *b = fopen(second, "rb");
    bool same = a && b;
    for (int byte = 0; same && byte != EOF;) {
        byte = getc(a);
        same = byte == getc(b);
    }
    if (a)
        fclose(a);
    if (b)
        fclose(b);
    return same;
}

bool platform_is_special_file(const char *path) {
    return strncmp(path, "/dev/", 5) == 0;
}

void platform_resolve_path(const char *path, Buffer *resolved) {
    buffer_add_text(resolved, path);
}

FILE *platform_create_beside(const char *destination, Buffer *path) {
    for (int attempt = 0; attempt < MOST_NAME_ATTEMPTS; attempt++) {
        path->length = 0;
        buffer_printf(path, "%s.%d.part", destination, attempt);
        FILE *taken = fopen(buffer_text(path), "rb");
        if (!taken)
            return fopen(buffer_text(path), "wb");
        fclose(taken);
    }
    return NULL;
}

static void note_interrupt(int number) {
    interrupted = 1;
    signal(number, note_interrupt);
}

void platform_catch_interrupts(void) {
    signal(SIGINT, note_interrupt);
    signal(SIGTERM, note_interrupt);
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
