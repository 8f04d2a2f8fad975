/* POSIX: a mailbox is a pipe. Its sender keeps both ends, so that a post to a dead worker is
 * harmless. */
#include "system.h"

#ifdef SOL_POSIX

#include <poll.h>
#include <unistd.h>

#include "sol/support/platform/mailbox.h"

struct Mailbox {
    int ends[2];
};

Mailbox *mailbox_open(void) {
    Mailbox *mailbox = memory_allocate(1, sizeof *mailbox);
    if (pipe(mailbox->ends) == 0)
        return mailbox;
    free(mailbox);
    return NULL;
}

void mailbox_post(Mailbox *mailbox, const void *bytes, size_t length) {
    write_fully(mailbox->ends[1], bytes, length);
}

/* Workers inherit each other's pipes, so the end of the command does not show as an end of file. */
bool mailbox_take(Mailbox *mailbox, void *bytes, size_t length) {
    size_t taken = 0;
    while (taken < length && !platform_was_interrupted()) {
        if (poll(&(struct pollfd){mailbox->ends[0], POLLIN, 0}, 1, LISTEN_MILLISECONDS) <= 0)
            continue;
        const ssize_t count = read(mailbox->ends[0], (char *)bytes + taken, length - taken);
        if (count <= 0 && errno != EINTR)
            return false;
        taken += count > 0 ? (size_t)count : 0;
    }
    return taken == length;
}

void mailbox_close(Mailbox *mailbox) {
    close(mailbox->ends[0]);
    close(mailbox->ends[1]);
    free(mailbox);
}

#endif
