/* Whole files in, and whole files or nothing out. The path "-" is standard input or output. Every
 * failure leaves a message that names the file and the cause in `problem`. */
#ifndef SOL_FILE_H
#define SOL_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/support/buffer.h"
#include "sol/support/status.h"

/* Leaves a NUL after the contents. STATUS_LIMIT when the file is longer than `most` bytes. */
Status file_read(const char *path, size_t most, Buffer *contents, Buffer *problem);

/* Written beside its destination and renamed over it when closed, so a failure leaves the earlier
 * file whole. Devices and pipes are written in place. */
typedef struct OutputFile OutputFile;

OutputFile *output_file_open(const char *path, Buffer *problem);
Sink output_file_sink(OutputFile *file);
/* Releases `file`. With `keeps` false it leaves the earlier one. Either way it reports a write that
 * failed. */
bool output_file_close(OutputFile *file, bool keeps, Buffer *problem);

bool file_write(const char *path, const Buffer *contents, Buffer *problem);
/* Whether writing one of these paths would destroy what the other holds. */
bool file_would_clash(const char *first, const char *second);

/* What follows the last directory separator. */
const char *file_base_name(const char *path);
/* The last dot of the base name and what follows; else the path's end. */
const char *file_extension(const char *path);

#endif
