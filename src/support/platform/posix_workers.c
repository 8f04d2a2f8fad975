/* POSIX: a worker is a forked process with a pipe back. */
#include "system.h"

#ifdef SOL_POSIX

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { REST_NANOSECONDS = 10 * 1000 * 1000 };

struct WorkerLink {
    pid_t process;
    int channel;
};

static bool write_to_channel(void *channel, const char *bytes, size_t length) {
    return write_fully(*(const int *)channel, bytes, length) == 0;
}

/* Half of the descriptors are left alone, since each worker's run may have a log being written. */
static bool open_pipe(int ends[2]) {
    const long most = sysconf(_SC_OPEN_MAX);
    if (pipe(ends) != 0)
        return false;
    if (most < 0 || ends[1] < most / 2)
        return true;
    close(ends[0]);
    close(ends[1]);
    return false;
}

bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context) {
    int ends[2];
    if (!open_pipe(ends))
        return false;
    fflush(NULL);
    const pid_t parent = getpid();
    const sigset_t mask = hold_signals();
    const pid_t process = fork();
    if (process == 0)
        become_worker_of(parent);
    release_signals(&mask);
    if (process == 0) {
        /* With no reader left but the parent, its death ends a write that is blocked. */
        close(ends[0]);
        for (size_t i = 0; i < count; i++)
            if (workers[i].is_running)
                close(workers[i].link->channel);
        work(context, (Sink){write_to_channel, &ends[1]});
        _exit(0);
    }
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return false;
    }
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    workers[index].is_running = true;
    workers[index].link = memory_allocate(1, sizeof(struct WorkerLink));
    *workers[index].link = (struct WorkerLink){process, ends[0]};
    return true;
}

static void receive(Worker *worker) {
    char bytes[BLOCK_BYTES];
    const ssize_t length = read(worker->link->channel, bytes, sizeof bytes);
    if (length > 0)
        buffer_add(&worker->received, bytes, (size_t)length);
    if (length > 0 || (length < 0 && (errno == EAGAIN || errno == EINTR)))
        return;
    int status = 0;
    close(worker->link->channel);
    while (waitpid(worker->link->process, &status, 0) < 0 && errno == EINTR)
        continue;
    free(worker->link);
    worker->link = NULL;
    worker->is_running = false;
    worker->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static bool is_listened_to(const Worker *worker) {
    return worker->is_running && worker->is_heard;
}

void platform_listen(Worker *workers, size_t count) {
    /* Only open channels are listed, as poll refuses more entries than there may be descriptors. */
    struct pollfd *channels = memory_allocate(count, sizeof *channels);
    nfds_t listed = 0;
    for (size_t i = 0; i < count; i++)
        if (is_listened_to(&workers[i]))
            channels[listed++] = (struct pollfd){workers[i].link->channel, POLLIN, 0};
    /* If poll fails anyway, each channel is tried in turn after a pause. */
    const bool has_failed = poll(channels, listed, LISTEN_MILLISECONDS) < 0;
    if (has_failed)
        nanosleep(&(struct timespec){.tv_nsec = REST_NANOSECONDS}, NULL);
    for (size_t i = 0, k = 0; i < count; i++)
        if (is_listened_to(&workers[i]) && (channels[k++].revents != 0 || has_failed))
            receive(&workers[i]);
    free(channels);
}

void platform_stop_worker(Worker *worker) {
    if (!worker->is_running)
        return;
    kill(worker->link->process, SIGKILL);
    fcntl(worker->link->channel, F_SETFL, 0);
    while (worker->is_running)
        receive(worker);
}

#endif
