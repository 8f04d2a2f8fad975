/* Plain C99: there are no workers, and so no mailboxes. */
#include "system.h"

#ifdef SOL_PLAIN

#include "sol/support/platform/mailbox.h"

Mailbox *mailbox_open(void) {
    return NULL;
}

void mailbox_post(Mailbox *mailbox, const void *bytes, size_t length) {
    (void)mailbox;
    (void)bytes;
    (void)length;
}

bool mailbox_take(Mailbox *mailbox, void *bytes, size_t length) {
    (void)mailbox;
    (void)bytes;
    (void)length;
    return false;
}

void mailbox_close(Mailbox *mailbox) {
    (void)mailbox;
}

#endif
