/* The way from a command to one of its workers, which lets the worker live from one batch to the
 * next. It is opened before the worker is started, and closed after the worker has ended. */
#ifndef SOL_PLATFORM_MAILBOX_H
#define SOL_PLATFORM_MAILBOX_H

#include <stdbool.h>
#include <stddef.h>

/* No more than this may wait in it, so that posting never has to. */
enum { MAILBOX_BYTES = 4096 };

typedef struct Mailbox Mailbox;

/* NULL if the system has no more to give. */
Mailbox *mailbox_open(void);
void mailbox_post(Mailbox *mailbox, const void *bytes, size_t length);
/* In the worker. It waits for them all, unless platform_was_interrupted. */
bool mailbox_take(Mailbox *mailbox, void *bytes, size_t length);
void mailbox_close(Mailbox *mailbox);

#endif
