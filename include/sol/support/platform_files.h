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
 * in this order, and temporary_file_free may come after any. */
typedef struct TemporaryFile TemporaryFile;

/* Whether a temporary file for this path could be made and installed. */
int temporary_file_check(const char *path);
int temporary_file_open(const char *path, TemporaryFile **opened);
/* Whether there is an earlier file to lose. */
bool temporary_file_replaces(const TemporaryFile *file);
int temporary_file_write(TemporaryFile *file, const char *bytes, size_t length);
/* Ends the writing, and starts a replacement on its way to the disk. */
int temporary_file_finish(TemporaryFile *file);
/* Waits until the contents are on the disk. */
int temporary_file_sync(TemporaryFile *file);
/* Renames it over the file; where the folder forbids that, copies it into the file. */
int temporary_file_install(TemporaryFile *file);
/* Removes the temporary file, if it is still there. Takes NULL too. */
void temporary_file_free(TemporaryFile *file);

#endif
