/* Plain C99: files, of which it can tell only their names and contents. */
#include "system.h"

#ifdef SOL_PLAIN

struct TemporaryFile {
    Buffer destination;
    Buffer name; /* empty if the file has no name */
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

int temporary_file_check(const char *path) {
    TemporaryFile *file = NULL;
    const int error = can_open(path, "r+b") ? 0 : temporary_file_open(path, &file);
    temporary_file_free(file);
    return error;
}

int temporary_file_open(const char *path, TemporaryFile **opened) {
    const bool replaces = can_open(path, "r+b");
    int error = platform_last_error();
    if (!replaces && can_open(path, "rb"))
        return error;
    TemporaryFile *file = *opened = memory_allocate(1, sizeof *file);
    file->replaces = replaces;
    buffer_printf(&file->destination, "%s", path);
    bool is_taken = true;
    for (int attempt = 0; attempt < MOST_NAME_ATTEMPTS && is_taken; attempt++) {
        file->name.length = 0;
        buffer_printf(&file->name, "%s.%d.part", path, attempt);
        is_taken = can_open(file->name.bytes, "rb");
    }
    file->stream = is_taken ? NULL : fopen(file->name.bytes, "wb");
    error = platform_last_error();
    if (!file->stream) {
        file->name.length = 0;
        file->stream = replaces ? tmpfile() : NULL;
    }
    return file->stream ? 0 : error;
}

bool temporary_file_replaces(const TemporaryFile *file) {
    return file->replaces;
}

int temporary_file_write(TemporaryFile *file, const char *bytes, size_t length) {
    return platform_write(file->stream, bytes, length) ? 0 : platform_last_error();
}

static int overwrite(const TemporaryFile *file, FILE *from) {
    FILE *to = fopen(file->destination.bytes, "wb");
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
int temporary_file_finish(TemporaryFile *file) {
    const int error = file->name.length == 0 ? overwrite(file, file->stream) : 0;
    const bool is_closed = fclose(file->stream) == 0;
    file->stream = NULL;
    return is_closed ? error : platform_last_error();
}

int temporary_file_sync(TemporaryFile *file) {
    (void)file;
    return 0;
}

/* C99 leaves it open whether a rename may replace a file. */
int temporary_file_install(TemporaryFile *file) {
    if (file->name.length == 0 || rename(file->name.bytes, file->destination.bytes) == 0) {
        file->name.length = 0;
        return 0;
    }
    FILE *from = fopen(file->name.bytes, "rb");
    if (!from)
        return platform_last_error();
    const int error = overwrite(file, from);
    fclose(from);
    return error;
}

void temporary_file_free(TemporaryFile *file) {
    if (!file)
        return;
    if (file->stream)
        fclose(file->stream);
    if (file->name.length > 0)
        remove(file->name.bytes);
    buffer_free(&file->destination);
    buffer_free(&file->name);
    free(file);
}

#endif
