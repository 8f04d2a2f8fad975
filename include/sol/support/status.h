/* The release number and the exit statuses of both commands. */
#ifndef SOL_STATUS_H
#define SOL_STATUS_H

#define SOL_VERSION "1.1.0"

typedef enum {
    STATUS_DONE = 0,
    STATUS_MODEL_ERROR = 1,
    STATUS_BAD_INPUT = 2, /* bad arguments, or a file that is missing, damaged or unwritable */
    STATUS_LIMIT = 3,
    STATUS_UNMET = 4, /* a claim was not shown, or no setting was shown to meet the requirements */
    STATUS_INTERRUPTED = 130
} Status;

#endif
