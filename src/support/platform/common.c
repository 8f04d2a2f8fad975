/* What is the same on every system. */
#include "system.h"

enum { MOST_DESCRIPTOR_DIGITS = 9 };

int platform_last_error(void) {
    return errno != 0 ? errno : EDOM;
}

bool platform_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return platform_is_terminal(stream) && (!refusal || *refusal == '\0') &&
           (!terminal || strcmp(terminal, "dumb") != 0);
}

size_t platform_directory_length(const char *path) {
#ifdef _WIN32
    static const char separators[] = "/\\:";
#else
    static const char separators[] = "/";
#endif
    size_t length = strlen(path);
    while (length > 0 && !strchr(separators, path[length - 1]))
        length--;
    return length;
}

int descriptor_named(const char *path) {
    static const char *const standard[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(standard); i++)
        if (strcmp(path, standard[i]) == 0)
            return (int)i;
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *number = path + strlen(folders[i]);
        const size_t digits = strspn(number, "0123456789");
        if (digits > 0 && digits <= MOST_DESCRIPTOR_DIGITS && number[digits] == '\0')
            return (int)strtol(number, NULL, 10);
    }
    return -1;
}

FILE *platform_stream_named(const char *path) {
    const int descriptor = descriptor_named(path);
    return descriptor == 1 ? stdout : descriptor == 2 ? stderr : NULL;
}

Buffer temporary_path(const char *neighbour, long process, const TemporaryFile *file,
                      unsigned attempt) {
    Buffer path = {0};
    buffer_printf(&path, "%.*s.sol-%ld-%x.part", (int)platform_directory_length(neighbour),
                  neighbour, process, (unsigned)(uintptr_t)file + attempt);
    return path;
}
