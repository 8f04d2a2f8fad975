/* Windows: what a path leads to. */
#include "system.h"

#ifdef SOL_WINDOWS

#include <wchar.h>

enum { LONGEST_PATH = 32768 };

/* Scripts that were written for POSIX say /dev/null. */
static wchar_t *full_path(const char *path) {
    wchar_t *given = widen(strcmp(path, "/dev/null") == 0 ? "NUL" : path);
    const DWORD size = GetFullPathNameW(given, 0, NULL, NULL);
    wchar_t *full = memory_allocate((size_t)size + 1, sizeof *full);
    GetFullPathNameW(given, size, full, NULL);
    free(given);
    return full;
}

/* NUL, CON and named pipes, which must not be opened just to look at them. */
static bool is_device(const wchar_t *full) {
    return wcsncmp(full, L"\\\\.\\", 4) == 0;
}

static HANDLE open_to_examine(const wchar_t *full) {
    return is_device(full) ? INVALID_HANDLE_VALUE
                           : CreateFileW(full, 0, SHARE_ALL, NULL, OPEN_EXISTING,
                                         FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

wchar_t *final_path(const char *path) {
    wchar_t *full = full_path(path);
    HANDLE file = open_to_examine(full);
    if (file == INVALID_HANDLE_VALUE)
        return full;
    wchar_t *final = memory_allocate(LONGEST_PATH, sizeof *final);
    const DWORD length = GetFinalPathNameByHandleW(file, final, LONGEST_PATH, 0);
    const bool is_known = length > 0 && length < LONGEST_PATH;
    CloseHandle(file);
    free(is_known ? full : final);
    return is_known ? final : full;
}

static bool is_one_file(HANDLE first, HANDLE second) {
    BY_HANDLE_FILE_INFORMATION a;
    BY_HANDLE_FILE_INFORMATION b;
    return GetFileType(first) == FILE_TYPE_DISK && GetFileType(second) == FILE_TYPE_DISK &&
           GetFileInformationByHandle(first, &a) && GetFileInformationByHandle(second, &b) &&
           a.dwVolumeSerialNumber == b.dwVolumeSerialNumber &&
           a.nFileIndexHigh == b.nFileIndexHigh && a.nFileIndexLow == b.nFileIndexLow &&
           (a.nFileIndexHigh | a.nFileIndexLow) != 0; /* some network drives number no files */
}

static bool leads_to(const wchar_t *full, HANDLE other) {
    HANDLE file = open_to_examine(full);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    const bool same = is_one_file(file, other);
    CloseHandle(file);
    return same;
}

bool platform_same_file(const char *first, const char *second) {
    wchar_t *one = full_path(first);
    wchar_t *other = full_path(second);
    HANDLE file = open_to_examine(other);
    bool same = CompareStringOrdinal(one, -1, other, -1, TRUE) == CSTR_EQUAL;
    if (file != INVALID_HANDLE_VALUE) {
        same = same || leads_to(one, file);
        CloseHandle(file);
    }
    free(one);
    free(other);
    return same;
}

bool platform_is_special_file(const char *path) {
    wchar_t *full = full_path(path);
    const DWORD attributes = is_device(full) ? FILE_ATTRIBUTE_DEVICE : GetFileAttributesW(full);
    free(full);
    return platform_stream_named(path) ||
           (attributes != INVALID_FILE_ATTRIBUTES &&
            (attributes & (FILE_ATTRIBUTE_DEVICE | FILE_ATTRIBUTE_DIRECTORY)) != 0);
}

static FILE *open_stream(const char *path, const wchar_t *mode) {
    wchar_t *full = full_path(path);
    FILE *stream = _wfopen(full, mode);
    int error = errno;
    /* The library calls all of these "Permission denied". */
    if (!stream && error == EACCES) {
        const bool is_in_use = GetLastError() == ERROR_SHARING_VIOLATION;
        const DWORD attributes = GetFileAttributesW(full);
        if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY))
            error = EISDIR;
        else if (is_in_use)
            error = EBUSY;
    }
    free(full);
    errno = error;
    return stream;
}

FILE *platform_open_to_read(const char *path) {
    return open_stream(path, L"rb");
}

FILE *platform_open_special(const char *path) {
    return open_stream(path, L"ab");
}

FILE *platform_stream_into(const char *path) {
    wchar_t *full = full_path(path);
    FILE *stream = leads_to(full, GetStdHandle(STD_OUTPUT_HANDLE))  ? stdout
                   : leads_to(full, GetStdHandle(STD_ERROR_HANDLE)) ? stderr
                                                                    : NULL;
    free(full);
    return stream;
}

#endif
