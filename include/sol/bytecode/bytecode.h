/* Writing, reading, verifying and printing .sqb files; docs/bytecode.md defines the format. */
#ifndef SOL_BYTECODE_H
#define SOL_BYTECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/support/buffer.h"

enum { BYTECODE_VERSION = 3, BYTECODE_HEADER_BYTES = 24 };

/* Whether the bytes begin as a .sqb file of any version does. */
bool bytecode_has_signature(const char *bytes, size_t length);

/* The oldest format that can hold the program, which is the one that is written. */
uint32_t bytecode_version_needed(const Program *program);
void bytecode_write(const Program *program, Buffer *file);
/* Sets the length and checksum in the header to match the rest of the file. */
void bytecode_seal(char *bytes, size_t length);

/* Reads and verifies. On failure `problem` says why. Free `program` either way. */
bool bytecode_read(const char *bytes, size_t length, Program *program, Buffer *problem);
bool bytecode_verify(const Program *program, Buffer *problem);

/* The declarations, then the quads beside their source lines. */
void bytecode_print(const Program *program, Buffer *out);

#endif
