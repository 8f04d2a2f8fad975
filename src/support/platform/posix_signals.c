/* POSIX: interrupts, and tidying up before any other signal kills the process. */
#include "system.h"

#ifdef SOL_POSIX

#include <unistd.h>

static const int FATAL_SIGNALS[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,   SIGALRM, SIGUSR1,
                                    SIGUSR2, SIGXCPU, SIGPROF, SIGVTALRM, SIGABRT, SIGSEGV,
                                    SIGBUS,  SIGFPE,  SIGILL,  SIGSYS,    SIGTRAP};

/* A signal handler can reach nothing but globals. */
static volatile sig_atomic_t interrupt; /* the signal, or 0 */
static TemporaryName *volatile temporaries;
static long parent_of_worker;

static void handle(int number, void (*handler)(int), int flags) {
    struct sigaction action = {.sa_flags = flags};
    action.sa_handler = handler;
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static bool is_handled_by(int number, void (*handler)(int)) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == handler;
}

sigset_t hold_signals(void) {
    sigset_t all;
    sigset_t earlier;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &earlier);
    return earlier;
}

void release_signals(const sigset_t *earlier) {
    sigprocmask(SIG_SETMASK, earlier, NULL);
}

void remember_temporary(TemporaryName *temporary) {
    temporary->next = temporaries;
    temporaries = temporary;
}

void forget_temporary(const TemporaryName *temporary) {
    if (temporaries == temporary)
        temporaries = temporary->next;
    for (TemporaryName *other = temporaries; other; other = other->next)
        if (other->next == temporary)
            other->next = temporary->next;
}

static void remove_temporaries(void) {
    for (const TemporaryName *temporary = temporaries; temporary; temporary = temporary->next)
        unlink(temporary->path.bytes);
}

static void die_of(int number) {
    remove_temporaries();
    handle(number, SIG_DFL, 0);
    raise(number);
}

void prepare_signals(void) {
    handle(SIGPIPE, SIG_IGN, 0);
    handle(SIGXFSZ, SIG_IGN, 0);
    /* If SIGCHLD were ignored, waitpid could not tell how a worker died. */
    handle(SIGCHLD, SIG_DFL, 0);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        if (is_handled_by(FATAL_SIGNALS[i], SIG_DFL))
            handle(FATAL_SIGNALS[i], die_of, 0);
    atexit(remove_temporaries);
}

static void tick(int number) {
    (void)number;
    alarm(1);
}

/* The timer's signals break into any call that blocks, even one that begins after the interrupt. */
static void note_interrupt(int number) {
    const int error = errno;
    if (interrupt == 0) {
        handle(SIGALRM, tick, 0);
        alarm(1);
    }
    if (interrupt != SIGINT)
        interrupt = number;
    errno = error;
}

void platform_catch_interrupts(void) {
    if (!is_handled_by(SIGINT, SIG_IGN))
        handle(SIGINT, note_interrupt, SA_RESTART);
    if (!is_handled_by(SIGTERM, SIG_IGN))
        handle(SIGTERM, note_interrupt, SA_RESTART);
}

void become_worker_of(long parent) {
    temporaries = NULL;
    parent_of_worker = parent;
}

bool platform_was_interrupted(void) {
    return interrupt != 0 || (parent_of_worker != 0 && getppid() != parent_of_worker);
}

/* Dying of SIGTERM would show as 143, and scripts rely on 130. */
int platform_finish(Status status) {
    if (interrupt == SIGINT)
        die_of(SIGINT);
    return (int)(interrupt != 0 ? STATUS_INTERRUPTED : status);
}

#endif
