/* Windows: a mailbox is a buffer under a lock. */
#include "system.h"

#ifdef SOL_WINDOWS

#include "sol/support/platform/mailbox.h"

struct Mailbox {
    SRWLOCK lock;
    CONDITION_VARIABLE has_mail;
    Buffer waiting;
};

Mailbox *mailbox_open(void) {
    Mailbox *mailbox = memory_allocate(1, sizeof *mailbox);
    InitializeSRWLock(&mailbox->lock);
    InitializeConditionVariable(&mailbox->has_mail);
    return mailbox;
}

void mailbox_post(Mailbox *mailbox, const void *bytes, size_t length) {
    AcquireSRWLockExclusive(&mailbox->lock);
    buffer_add(&mailbox->waiting, bytes, length);
    ReleaseSRWLockExclusive(&mailbox->lock);
    WakeConditionVariable(&mailbox->has_mail);
}

bool mailbox_take(Mailbox *mailbox, void *bytes, size_t length) {
    Buffer *waiting = &mailbox->waiting;
    AcquireSRWLockExclusive(&mailbox->lock);
    while (waiting->length < length && !platform_was_interrupted())
        SleepConditionVariableSRW(&mailbox->has_mail, &mailbox->lock, LISTEN_MILLISECONDS, 0);
    const bool has_come = waiting->length >= length;
    if (has_come) {
        memcpy(bytes, waiting->bytes, length);
        waiting->length -= length;
        memmove(waiting->bytes, waiting->bytes + length, waiting->length);
    }
    ReleaseSRWLockExclusive(&mailbox->lock);
    return has_come;
}

void mailbox_close(Mailbox *mailbox) {
    buffer_free(&mailbox->waiting);
    free(mailbox);
}

#endif
