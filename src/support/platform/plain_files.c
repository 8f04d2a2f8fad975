/* Plain C99: files, of which it can tell only their names and contents. */
#include "system.h"

#ifdef SOL_PLAIN

struct Draft {
    Buffer destination;
    Buffer temporary; /* empty if the file has no name */
    FILE *stream;
    bool replaces;
};

static const char *without_dot_prefix(const char *path) {
    while (strncmp(path, "./", 2) == 0)
        path += 1 + strspn(path + 1, "/");
    return path;
}

/* Files with one name and the same contents count as one. That errs toward keeping a file. */
bool platform_same_file(const char *first, const char *second) {
    if (strcmp(without_dot_prefix(first), without_dot_prefix(second)) == 0)
        return true;
    if (strcmp(first + platform_directory_length(first),
               second + platform_directory_length(second)) != 0)
        return false;
    FILE *a = fopen(first, "rb");
    FILE *b = fopen(second, "rb");
    bool same = a && b;
    for (int byte = 0; same && byte != EOF;) {
        byte = getc(a);
        same = byte == getc(b);
    }
    if (a)
        fclose(a);
    if (b)
        fclose(b);
    return same;
}

/* Other folders in /dev, such as shm, hold ordinary files. */
bool platform_is_special_file(const char *path) {
    return descriptor_named(path) >= 0 || strncmp(path, "/dev/pts/", strlen("/dev/pts/")) == 0 ||
           (strncmp(path, "/dev/", strlen("/dev/")) == 0 && !strchr(path + strlen("/dev/"), '/'));
}

FILE *platform_open_to_read(const char *path) {
    return fopen(path, "rb");
}

FILE *platform_open_special(const char *path) {
    return fopen(path, "ab");
}

FILE *platform_stream_into(const char *path) {
    (void)path;
    return NULL;
}

static bool can_open(const char *path, const char *mode) {
    FILE *stream = fopen(path, mode);
    if (stream)
        fclose(stream);
    return stream != NULL;
}

int draft_check(const char *path) {
    Draft *draft = NULL;
    const int error = can_open(path, "r+b") ? 0 : draft_open(path, &draft);
    draft_free(draft);
    return error;
}

int draft_open(const char *path, Draft **opened) {
    const bool replaces = can_open(path, "r+b");
    int error = platform_last_error();
    if (!replaces && can_open(path, "rb"))
        return error;
    Draft *draft = *opened = memory_allocate(1, sizeof *draft);
    draft->replaces = replaces;
    buffer_printf(&draft->destination, "%s", path);
    bool is_taken = true;
    for (int attempt = 0; attempt < MOST_NAME_ATTEMPTS && is_taken; attempt++) {
        draft->temporary.length = 0;
        buffer_printf(&draft->temporary, "%s.%d.part", path, attempt);
        is_taken = can_open(draft->temporary.bytes, "rb");
    }
    draft->stream = is_taken ? NULL : fopen(draft->temporary.bytes, "wb");
    error = platform_last_error();
    if (!draft->stream) {
        draft->temporary.length = 0;
        draft->stream = replaces ? tmpfile() : NULL;
    }
    return draft->stream ? 0 : error;
}

bool draft_replaces(const Draft *draft) {
    return draft->replaces;
}

int draft_write(Draft *draft, const char *bytes, size_t length) {
    return platform_write(draft->stream, bytes, length) ? 0 : platform_last_error();
}

static int overwrite(const Draft *draft, FILE *from) {
    FILE *to = fopen(draft->destination.bytes, "wb");
    bool is_whole = to != NULL;
    rewind(from);
    while (is_whole && !feof(from)) {
        char bytes[BLOCK_BYTES];
        is_whole = platform_write(to, bytes, fread(bytes, 1, sizeof bytes, from)) && !ferror(from);
    }
    is_whole &= to && fclose(to) == 0;
    return is_whole ? 0 : platform_last_error();
}

/* A file without a name goes when it is closed, so it cannot wait to be installed. */
int draft_finish(Draft *draft) {
    const int error = draft->temporary.length == 0 ? overwrite(draft, draft->stream) : 0;
    const bool is_closed = fclose(draft->stream) == 0;
    draft->stream = NULL;
    return is_closed ? error : platform_last_error();
}

int draft_sync(Draft *draft) {
    (void)draft;
    return 0;
}

/* C99 leaves it open whether a rename may replace a file. */
int draft_install(Draft *draft) {
    if (draft->temporary.length == 0 ||
        rename(draft->temporary.bytes, draft->destination.bytes) == 0) {
        draft->temporary.length = 0;
        return 0;
    }
    FILE *from = fopen(draft->temporary.bytes, "rb");
    if (!from)
        return platform_last_error();
    const int error = overwrite(draft, from);
    fclose(from);
    return error;
}

void draft_free(Draft *draft) {
    if (!draft)
        return;
    if (draft->stream)
        fclose(draft->stream);
    if (draft->temporary.length > 0)
        remove(draft->temporary.bytes);
    buffer_free(&draft->destination);
    buffer_free(&draft->temporary);
    free(draft);
}

#endif
