/* Whole files in, and whole files or nothing out. The path "-" is standard input or output. Every
 * failure leaves a message that names the file and the cause in `problem`. */
#ifndef SOL_FILE_H
#define SOL_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/buffer.h"
#include "sol/status.h"

/* STATUS_LIMIT when the file is longer than `most` bytes, STATUS_BAD_INPUT when unreadable. */
Status file_read(const char *path, size_t most, Buffer *contents, Buffer *problem);

/* Written beside its destination and renamed over it on commit, so a failure leaves the earlier
 * file whole. Devices and pipes are written in place. */
typedef struct OutputFile OutputFile;

OutputFile *output_file_open(const char *path, Buffer *problem);
Sink output_file_sink(OutputFile *file);
/* Both release `file`. Commit also reports any earlier write that failed. */
bool output_file_commit(OutputFile *file, Buffer *problem);
void output_file_discard(OutputFile *file);

/* What follows the last directory separator. */
const char *file_base_name(const char *path);

#endif
