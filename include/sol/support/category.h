/* A category gives names to the integers from 1. A function that takes a pointer to one also takes
 * NULL, which stands for plain integers. */
#ifndef SOL_CATEGORY_H
#define SOL_CATEGORY_H

#include <stdint.h>

#include "sol/support/buffer.h"
#include "sol/support/memory.h"

typedef struct {
    const char *name;
    const char **members; /* as declared */
    uint32_t count;
} Category;

/* The member that has this value, or NULL. */
const char *category_member(const Category *category, int64_t value);
/* The value of the member with this name, whatever its blanks and letter case; else 0. */
uint32_t category_find(const Category *category, const char *name, size_t length);
/* Appends the member, or the number if no member has that value. */
void category_add_value(const Category *category, int64_t value, Buffer *out);
/* Appends `the members of C are A, B and D`, cut short if they are many. */
void category_add_members(const Category *category, Buffer *out);

#endif
