#include "sol/support/category.h"

#include <inttypes.h>

#include "sol/support/text.h"

enum { MOST_LISTED = 20 };

const char *category_member(const Category *category, int64_t value) {
    return category && value >= 1 && value <= category->count ? category->members[value - 1] : NULL;
}

uint32_t category_find(const Category *category, const char *name, size_t length) {
    Buffer wanted = {0};
    buffer_add(&wanted, name, length);
    uint32_t value = category ? category->count : 0;
    while (value > 0 && !text_same_name(category->members[value - 1], buffer_text(&wanted)))
        value--;
    buffer_free(&wanted);
    return value;
}

void category_add_value(const Category *category, int64_t value, Buffer *out) {
    const char *member = category_member(category, value);
    if (member)
        buffer_add_text(out, member);
    else
        buffer_add_integer(out, value);
}

void category_add_members(const Category *category, Buffer *out) {
    const uint32_t count = category->count;
    buffer_printf(out, count == 1 ? "the only member of %s is " : "the members of %s are ",
                  category->name);
    for (uint32_t i = 0; i < count && i < MOST_LISTED; i++)
        buffer_printf(out, "%s%s",
                      i == 0          ? ""
                      : i + 1 < count ? ", "
                                      : " and ",
                      category->members[i]);
    if (count > MOST_LISTED)
        buffer_printf(out, " and %" PRIu32 " more", count - MOST_LISTED);
}
