/* POSIX: what a path leads to. */
#include "system.h"

#ifdef SOL_POSIX

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 64, LINK_BYTES = 4096 };

/* It stops at the name of a descriptor, behind which Linux has a link that may be no path. */
Buffer follow_links(const char *path) {
    Buffer end = {0};
    buffer_add_text(&end, path);
    for (int links = 0; descriptor_named(buffer_text(&end)) < 0 && links < MOST_LINKS; links++) {
        char target[LINK_BYTES];
        const ssize_t length = readlink(end.bytes, target, sizeof target);
        if (length <= 0)
            break;
        end.length = target[0] == '/' ? 0 : platform_directory_length(end.bytes);
        buffer_add(&end, target, (size_t)length);
    }
    return end;
}

Buffer directory_of(const char *path) {
    Buffer directory = {0};
    buffer_printf(&directory, "%.*s.", (int)platform_directory_length(path), path);
    return directory;
}

static int descriptor_behind(const char *path) {
    Buffer end = follow_links(path);
    const int descriptor = descriptor_named(end.bytes);
    buffer_free(&end);
    return descriptor;
}

static bool is_one_file(const struct stat *first, const struct stat *second) {
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

static bool stat_directory_of(const char *path, struct stat *status) {
    Buffer directory = directory_of(path);
    const bool exists = stat(directory.bytes, status) == 0;
    buffer_free(&directory);
    return exists;
}

bool platform_same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    if (stat(first, &a) == 0 && stat(second, &b) == 0)
        return is_one_file(&a, &b);
    Buffer one = follow_links(first);
    Buffer other = follow_links(second);
    const bool same = strcmp(one.bytes + platform_directory_length(one.bytes),
                             other.bytes + platform_directory_length(other.bytes)) == 0 &&
                      stat_directory_of(one.bytes, &a) && stat_directory_of(other.bytes, &b) &&
                      is_one_file(&a, &b);
    buffer_free(&one);
    buffer_free(&other);
    return same;
}

bool platform_is_special_file(const char *path) {
    struct stat status;
    return (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) || descriptor_behind(path) >= 0;
}

FILE *platform_open_to_read(const char *path) {
    return fopen(path, "rb");
}

/* Opening a descriptor's name again would give a second position in the file. */
FILE *platform_open_special(const char *path) {
    const int descriptor = descriptor_behind(path);
    if (descriptor < 0)
        return fopen(path, "ab");
    if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return NULL;
    }
    const int copy = dup(descriptor);
    return copy < 0 ? NULL : fdopen(copy, "wb");
}

FILE *platform_stream_into(const char *path) {
    FILE *const streams[] = {stdout, stderr};
    struct stat file;
    struct stat stream;
    if (stat(path, &file) != 0)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(streams); i++)
        if (fstat(fileno(streams[i]), &stream) == 0 && is_one_file(&file, &stream))
            return streams[i];
    return NULL;
}

#endif
