/* Windows: a worker is a thread with an outbox. */
#include "system.h"

#ifdef SOL_WINDOWS

#include <process.h>

enum { MOST_OUTBOX_BYTES = 1 << 20 };

struct WorkerLink {
    HANDLE thread;
    void (*work)(void *context, Sink results);
    void *context;
    Buffer outbox;
    bool has_ended, is_unwanted;
};

/* One lock guards every link, so that the listener can wait for all of them at once. */
static SRWLOCK lock = SRWLOCK_INIT;
static CONDITION_VARIABLE has_news = CONDITION_VARIABLE_INIT;
static CONDITION_VARIABLE has_room = CONDITION_VARIABLE_INIT;
static DWORD own_link = TLS_OUT_OF_INDEXES;

bool worker_is_unwanted(void) {
    const struct WorkerLink *link = own_link == TLS_OUT_OF_INDEXES ? NULL : TlsGetValue(own_link);
    if (!link)
        return false;
    AcquireSRWLockExclusive(&lock);
    const bool is_unwanted = link->is_unwanted;
    ReleaseSRWLockExclusive(&lock);
    return is_unwanted;
}

static bool write_to_outbox(void *target, const char *bytes, size_t length) {
    struct WorkerLink *link = target;
    AcquireSRWLockExclusive(&lock);
    while (link->outbox.length >= MOST_OUTBOX_BYTES && !link->is_unwanted)
        SleepConditionVariableSRW(&has_room, &lock, INFINITE, 0);
    const bool is_wanted = !link->is_unwanted;
    if (is_wanted)
        buffer_add(&link->outbox, bytes, length);
    ReleaseSRWLockExclusive(&lock);
    WakeConditionVariable(&has_news);
    return is_wanted;
}

static unsigned __stdcall run_thread(void *target) {
    struct WorkerLink *link = target;
    TlsSetValue(own_link, link);
    link->work(link->context, (Sink){write_to_outbox, link});
    AcquireSRWLockExclusive(&lock);
    link->has_ended = true;
    ReleaseSRWLockExclusive(&lock);
    WakeConditionVariable(&has_news);
    return 0;
}

bool platform_start_worker(Worker *workers, size_t count, size_t index,
                           void (*work)(void *context, Sink results), void *context) {
    (void)count;
    if (own_link == TLS_OUT_OF_INDEXES && (own_link = TlsAlloc()) == TLS_OUT_OF_INDEXES)
        return false;
    struct WorkerLink *link = memory_allocate(1, sizeof *link);
    *link = (struct WorkerLink){.work = work, .context = context};
    link->thread = (HANDLE)_beginthreadex(NULL, 0, run_thread, link, 0, NULL);
    if (!link->thread) {
        free(link);
        return false;
    }
    workers[index].is_running = true;
    workers[index].link = link;
    return true;
}

/* Under the lock. Returns whether there was any news. */
static bool receive(Worker *worker) {
    struct WorkerLink *link = worker->link;
    const bool is_news = link->outbox.length > 0 || link->has_ended;
    sink_drain(sink_to_buffer(&worker->received), &link->outbox);
    if (link->has_ended) {
        CloseHandle(link->thread);
        buffer_free(&link->outbox);
        free(link);
        worker->link = NULL;
        worker->is_running = false;
    }
    return is_news;
}

static bool receive_from_all(Worker *workers, size_t count) {
    bool is_news = false;
    for (size_t i = 0; i < count; i++)
        if (workers[i].is_running && workers[i].is_heard)
            is_news |= receive(&workers[i]);
    return is_news;
}

void platform_listen(Worker *workers, size_t count) {
    AcquireSRWLockExclusive(&lock);
    if (!receive_from_all(workers, count)) {
        SleepConditionVariableSRW(&has_news, &lock, LISTEN_MILLISECONDS, 0);
        receive_from_all(workers, count);
    }
    ReleaseSRWLockExclusive(&lock);
    WakeAllConditionVariable(&has_room);
}

/* A thread cannot safely be killed, so its run is interrupted at the next poll. */
void platform_stop_worker(Worker *worker) {
    if (!worker->is_running)
        return;
    AcquireSRWLockExclusive(&lock);
    worker->link->is_unwanted = true;
    WakeAllConditionVariable(&has_room);
    while (!worker->link->has_ended)
        SleepConditionVariableSRW(&has_news, &lock, INFINITE, 0);
    receive(worker);
    ReleaseSRWLockExclusive(&lock);
}

#endif
