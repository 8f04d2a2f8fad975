/* What file.h needs from the system. A function that returns int gives 0 or a value of errno. */
#ifndef SOL_PLATFORM_FILES_H
#define SOL_PLATFORM_FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* errno, or some other error where the library has failed without setting it. */
int platform_last_error(void);

/* How much of the path stands before the file's own name. */
size_t platform_directory_length(const char *path);
/* Whether two paths lead to one file, through links too, or would once it is made. */
bool platform_same_file(const char *first, const char *second);
/* stdout or stderr for names such as /dev/stdout and /dev/fd/2; else NULL. */
FILE *platform_stream_named(const char *path);

/* On failure these give NULL and errno. */
FILE *platform_open_to_read(const char *path);
FILE *platform_open_special(const char *path);
/* stdout or stderr if that is being written to this regular file; else NULL. */
FILE *platform_stream_into(const char *path);

/* The next contents of a regular file, in a temporary file until they are whole. The steps come
 * in this order, and draft_free may come after any. */
typedef struct Draft Draft;

/* Whether a draft of this file could be made and installed. */
int draft_check(const char *path);
int draft_open(const char *path, Draft **opened);
/* Whether there is an earlier file to lose. */
bool draft_replaces(const Draft *draft);
int draft_write(Draft *draft, const char *bytes, size_t length);
/* Ends the writing, and starts a replacement on its way to the disk. */
int draft_finish(Draft *draft);
/* Waits until the contents are on the disk. */
int draft_sync(Draft *draft);
/* Renames it over the file; where the folder forbids that, copies it into the file. */
int draft_install(Draft *draft);
/* Removes the temporary file, if it is still there. Takes NULL too. */
void draft_free(Draft *draft);

#endif
