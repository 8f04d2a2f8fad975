/* Windows: arguments, the standard streams, Ctrl-C and the clock. */
#include "system.h"

#ifdef SOL_WINDOWS

#include <fcntl.h>
#include <io.h>

/* The C library's own splitting of the command line, which no header declares for programs. */
int __wgetmainargs(int *count, wchar_t ***arguments, wchar_t ***environment, int expands,
                   int *new_mode);

/* The handler of Ctrl-C can reach nothing but globals. */
static volatile LONG interrupts;

static wchar_t *widen_part(const char *text, int length, int *count) {
    *count = MultiByteToWideChar(CP_UTF8, 0, text, length, NULL, 0);
    wchar_t *wide = memory_allocate((size_t)*count + 1, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, length, wide, *count);
    return wide;
}

wchar_t *widen(const char *text) {
    int count;
    return widen_part(text, -1, &count);
}

char *narrow(const wchar_t *text) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *bytes = memory_allocate((size_t)size + 1, 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, size, NULL, NULL);
    return bytes;
}

int error_unless(bool has_succeeded) {
    switch (has_succeeded ? ERROR_SUCCESS : GetLastError()) {
    case ERROR_SUCCESS: return 0;
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH: return ENOENT;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED: return EPIPE;
    case ERROR_INVALID_NAME: return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_INVALID_HANDLE: return EBADF;
    default: return EIO;
    }
}

/* main's own arguments have been through a code page that lacks most letters. */
char **platform_start(int argc, char **argv) {
    wchar_t **wide = NULL;
    wchar_t **environment = NULL;
    int new_mode = 0;
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    if (__wgetmainargs(&argc, &wide, &environment, 0, &new_mode) < 0 || argc < 1)
        return argv + (argv[0] != NULL);
    char **arguments = memory_allocate((size_t)argc, sizeof *arguments);
    for (int i = 1; i < argc; i++)
        arguments[i - 1] = narrow(wide[i]);
    return arguments;
}

int platform_finish(Status status) {
    return (int)(interrupts > 0 ? STATUS_INTERRUPTED : status);
}

/* A second Ctrl-C ends the process, which may be blocked in a write. */
static BOOL WINAPI note_interrupt(DWORD event) {
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        return FALSE;
    if (InterlockedIncrement(&interrupts) > 1)
        TerminateProcess(GetCurrentProcess(), STATUS_INTERRUPTED);
    return TRUE;
}

void platform_catch_interrupts(void) {
    SetConsoleCtrlHandler(note_interrupt, TRUE);
}

bool platform_was_interrupted(void) {
    return interrupts > 0 || worker_is_unwanted();
}

int write_fully(HANDLE handle, const char *bytes, size_t length) {
    for (DWORD written = 0; length > 0; bytes += written, length -= written)
        if (!WriteFile(handle, bytes, length < INT32_MAX ? (DWORD)length : INT32_MAX, &written,
                       NULL))
            return error_unless(false);
    return 0;
}

/* A console would read bytes in its own code page. Pieces end between characters. */
static int write_to_console(HANDLE console, const char *bytes, size_t length) {
    enum { PIECE_BYTES = 4096, LONGEST_CHARACTER = 4 };
    int error = 0;
    while (length > 0 && error == 0) {
        size_t piece = length < PIECE_BYTES ? length : PIECE_BYTES;
        while (piece < length && piece < PIECE_BYTES + LONGEST_CHARACTER &&
               (bytes[piece] & 0xC0) == 0x80)
            piece++;
        int count;
        DWORD written;
        wchar_t *wide = widen_part(bytes, (int)piece, &count);
        error = error_unless(WriteConsoleW(console, wide, (DWORD)count, &written, NULL));
        free(wide);
        bytes += piece;
        length -= piece;
    }
    return error;
}

static HANDLE handle_of(FILE *stream) {
    return (HANDLE)_get_osfhandle(_fileno(stream));
}

bool platform_write(FILE *stream, const char *bytes, size_t length) {
    DWORD mode;
    if (fflush(stream) != 0)
        return false;
    errno = GetConsoleMode(handle_of(stream), &mode)
                ? write_to_console(handle_of(stream), bytes, length)
                : write_fully(handle_of(stream), bytes, length);
    return errno == 0;
}

/* Only a console that obeys escape sequences counts, since those are what a terminal is sent. */
bool platform_is_terminal(FILE *stream) {
    DWORD mode;
    return GetConsoleMode(handle_of(stream), &mode) &&
           SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

double platform_seconds(void) {
    return (double)GetTickCount64() / 1e3;
}

void platform_prefer_large_pages(void *block, size_t size) {
    (void)block;
    (void)size;
}

#endif
