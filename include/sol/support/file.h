/* Whole files in, and whole files or nothing out. The path "-" is standard input or output. Every
 * failure leaves a message that names the file and the cause in `problem`, but for one: it
 * stays empty when the reader of standard output has left, as `head` does. */
#ifndef SOL_FILE_H
#define SOL_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "sol/support/buffer.h"
#include "sol/support/memory.h"
#include "sol/support/status.h"

/* Leaves a NUL after the contents. STATUS_LIMIT when the file is longer than `most` bytes. */
Status file_read(const char *path, size_t most, Buffer *contents, Buffer *problem);
/* For reading in pieces. Closing reports a read that failed, and must follow it at once. */
FILE *file_open_input(const char *path, Buffer *problem);
bool file_close_input(FILE *stream, const char *path, Buffer *problem);

/* Written beside its destination and renamed over it when closed, so a failure leaves the earlier
 * file whole. Devices and pipes are written in place. */
typedef struct OutputFile OutputFile;

OutputFile *output_file_open(const char *path, Buffer *problem);
Sink output_file_sink(OutputFile *file);
/* Releases `file`. With `keeps` false it leaves the earlier one. Either way it reports a write that
 * failed. */
bool output_file_close(OutputFile *file, bool keeps, Buffer *problem);

bool file_write(const char *path, const Buffer *contents, Buffer *problem);

/* Many files, each written whole. Waiting for the disk after each would be slow, so only those that
 * replace another are synced, a group at a time. A zeroed FileBatch is empty. */
typedef struct {
    ARRAY(OutputFile *) waiting;
    double started; /* when the first of them came */
    Buffer problem;
    bool has_failed;
} FileBatch;

/* False once any file of the batch has failed; file_batch_close then says why. */
bool file_batch_write(FileBatch *batch, const char *path, const Buffer *contents);
/* The same for a file that was written in pieces, instead of output_file_close. */
bool file_batch_add(FileBatch *batch, OutputFile *file);
/* Puts in place the files that have waited long enough. Cheap, and to be called often. */
void file_batch_tend(FileBatch *batch);
/* Puts the rest in place, and releases the batch. */
bool file_batch_close(FileBatch *batch, Buffer *problem);

/* Whether this is "-", or a name such as /dev/stdout. */
bool file_is_standard_output(const char *path);
/* Whether writing one of these paths would destroy what the other holds. */
bool file_would_clash(const char *first, const char *second);

/* What messages call an input: its path, or "standard input". */
const char *file_input_name(const char *path);
/* What follows the last directory separator. */
const char *file_base_name(const char *path);
/* The last dot of the base name and what follows; else the path's end. */
const char *file_extension(const char *path);

#endif
