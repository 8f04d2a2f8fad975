/* Chooses the system whose files in this folder are compiled. It must be included first. */
#ifndef SOL_PLATFORM_SYSTEM_H
#define SOL_PLATFORM_SYSTEM_H

#if !defined(SOL_PORTABLE) && defined(_WIN32)
#define SOL_WINDOWS
#define WIN32_LEAN_AND_MEAN
#elif !defined(SOL_PORTABLE) && (defined(__unix__) || defined(__APPLE__))
#define SOL_POSIX
#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE
#define _FILE_OFFSET_BITS 64
#else
#define SOL_PLAIN
#endif

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/platform.h"
#include "sol/support/platform_files.h"

enum { MOST_NAME_ATTEMPTS = 1000, LISTEN_MILLISECONDS = 100, BLOCK_BYTES = 1 << 16 };

/* The descriptor that a name such as /dev/stdout or /dev/fd/3 stands for, or -1. */
int descriptor_named(const char *path);
/* A name in the folder of `neighbour`; release with buffer_free. It holds the address of `file`, so
 * that files which wait together seldom need a second attempt. */
Buffer temporary_path(const char *neighbour, long process, const TemporaryFile *file,
                      unsigned attempt);

#ifdef SOL_POSIX
#include <signal.h>

/* A file that is removed if the process dies. The list changes only while signals are held. */
typedef struct TemporaryName {
    Buffer path;
    struct TemporaryName *next;
} TemporaryName;

void remember_temporary(TemporaryName *temporary);
void forget_temporary(const TemporaryName *temporary);
/* Returns the mask to give to release_signals. */
sigset_t hold_signals(void);
void release_signals(const sigset_t *earlier);
void prepare_signals(void);
/* In a new process: it leaves its parent's files alone, and is interrupted when that dies. */
void become_worker_of(long parent);
/* 0 or a value of errno, which is EINTR if the reader has stalled since an interrupt. */
int write_fully(int descriptor, const char *bytes, size_t length);
/* Where the path's symbolic links end, whether or not there is a file; release with buffer_free. */
Buffer follow_links(const char *path);
/* The folder that holds this file, as a path; release with buffer_free. */
Buffer directory_of(const char *path);
#endif

#ifdef SOL_WINDOWS
#include <windows.h>

/* UTF-8 to UTF-16, and back; release with free. */
wchar_t *widen(const char *text);
char *narrow(const wchar_t *text);
/* GetLastError as a value of errno, or 0 if the call succeeded. */
int error_unless(bool has_succeeded);
int write_fully(HANDLE handle, const char *bytes, size_t length);
/* The absolute path, through links if the file exists; release with free. */
wchar_t *final_path(const char *path);

enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

/* Whether this thread is a worker that is being stopped. */
bool worker_is_unwanted(void);
#endif

#endif
