/* What the writer and the reader of .sqb files agree on; docs/bytecode.md spells it out. */
#ifndef SOL_BYTECODE_FORMAT_H
#define SOL_BYTECODE_FORMAT_H

#include <stddef.h>
#include <stdint.h>

#include "sol/bytecode/bytecode.h"
#include "sol/support/hash.h"

/* Like PNG's signature, it is not valid text, and a transfer that converts line ends damages it. */
#define SIGNATURE "\x89SQB\r\n\x1A\n"

enum { SIGNATURE_BYTES = 8, VERSION_AT = 8, LENGTH_AT = 12, CHECKSUM_AT = 16 };

/* Sections are numbered in the order of the writer's table. */
enum { FIRST_SECTION = 1 };

static inline size_t sections_in(uint32_t version) {
    return version == 1 ? 8 : version == 2 ? 11 : 16;
}

/* Whether the file says which categories the variable has. */
static inline bool may_have_categories(const Variable *variable) {
    return variable->storage != STORAGE_CONSTANT && variable->storage != STORAGE_TEMPORARY;
}

enum {
    FLAG_ARGUMENT = 1,
    FLAG_MONITORED = 2,
    FLAG_ACCUMULATED = 4,
    FLAG_STARTS = 8,
    FLAG_FIGURE = 16
};

static inline uint64_t checksum_of(const char *bytes, size_t length) {
    return hash_bytes(HASH_START, bytes + BYTECODE_HEADER_BYTES, length - BYTECODE_HEADER_BYTES);
}

#endif
