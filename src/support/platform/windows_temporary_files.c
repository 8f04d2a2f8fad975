/* Windows: replacing a file whole. */
#include "system.h"

#ifdef SOL_WINDOWS

enum { MOST_MOVE_ATTEMPTS = 10, MOVE_PAUSE_MILLISECONDS = 50 };

struct TemporaryFile {
    wchar_t *destination, *name;
    HANDLE handle;
    bool replaces;
    bool is_elsewhere; /* the folder takes no new files */
};

/* While it is so marked, the system deletes the file however the process ends. */
static bool mark_for_deletion(const TemporaryFile *file, bool is_marked) {
    FILE_DISPOSITION_INFO disposition = {is_marked};
    return SetFileInformationByHandle(file->handle, FileDispositionInfo, &disposition,
                                      sizeof disposition);
}

/* Tells a file that is read-only, or open in a spreadsheet, from one that is free or missing. */
static int try_to_write(const wchar_t *path) {
    HANDLE file = CreateFileW(path, GENERIC_WRITE, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
    const int error = error_unless(file != INVALID_HANDLE_VALUE);
    if (error == 0)
        CloseHandle(file);
    return error;
}

/* Who may use this file, or NULL; release with free. */
static void *access_list_of(const wchar_t *path) {
    DWORD size = 0;
    GetFileSecurityW(path, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *list = memory_allocate(size, 1);
    if (GetFileSecurityW(path, DACL_SECURITY_INFORMATION, list, size, &size))
        return list;
    free(list);
    return NULL;
}

static int create_beside(TemporaryFile *file, const wchar_t *neighbour) {
    SECURITY_ATTRIBUTES security = {sizeof security, access_list_of(file->destination), FALSE};
    char *beside = narrow(neighbour);
    int error = EEXIST;
    for (unsigned attempt = 0; attempt < MOST_NAME_ATTEMPTS && error == EEXIST; attempt++) {
        Buffer path = temporary_path(beside, (long)GetCurrentProcessId(), file, attempt);
        free(file->name);
        file->name = widen(path.bytes);
        file->handle = CreateFileW(file->name, GENERIC_WRITE | DELETE, SHARE_ALL, &security,
                                   CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        error = error_unless(file->handle != INVALID_HANDLE_VALUE);
        buffer_free(&path);
    }
    if (error == 0) {
        mark_for_deletion(file, true);
    } else {
        free(file->name);
        file->name = NULL;
    }
    free(beside);
    free(security.lpSecurityDescriptor);
    return error;
}

int temporary_file_open(const char *path, TemporaryFile **opened) {
    TemporaryFile *file = *opened = memory_allocate(1, sizeof *file);
    *file = (TemporaryFile){.destination = final_path(path), .handle = INVALID_HANDLE_VALUE};
    const int refusal = try_to_write(file->destination);
    if (refusal != 0 && refusal != ENOENT)
        return refusal;
    file->replaces = refusal == 0;
    const int error = create_beside(file, file->destination);
    wchar_t scratch[MAX_PATH + 1];
    file->is_elsewhere = error == EACCES && file->replaces &&
                         GetTempPathW(COUNT_OF(scratch), scratch) > 0 &&
                         create_beside(file, scratch) == 0;
    return file->is_elsewhere ? 0 : error;
}

/* Only an attempt shows what the access lists allow. */
int temporary_file_check(const char *path) {
    TemporaryFile *file = NULL;
    const int error = temporary_file_open(path, &file);
    temporary_file_free(file);
    return error;
}

bool temporary_file_replaces(const TemporaryFile *file) {
    return file->replaces;
}

int temporary_file_write(TemporaryFile *file, const char *bytes, size_t length) {
    return write_fully(file->handle, bytes, length);
}

/* The handle stays open, as closing it would delete the file. */
int temporary_file_finish(TemporaryFile *file) {
    (void)file;
    return 0;
}

int temporary_file_sync(TemporaryFile *file) {
    return error_unless(FlushFileBuffers(file->handle) || GetLastError() == ERROR_INVALID_FUNCTION);
}

int temporary_file_install(TemporaryFile *file) {
    mark_for_deletion(file, false);
    CloseHandle(file->handle);
    file->handle = INVALID_HANDLE_VALUE;
    /* A virus scanner or an indexer may hold either file for a moment. */
    for (int attempt = 0; attempt < MOST_MOVE_ATTEMPTS && !file->is_elsewhere; attempt++) {
        if (MoveFileExW(file->name, file->destination, MOVEFILE_REPLACE_EXISTING)) {
            free(file->name);
            file->name = NULL;
            return 0;
        }
        Sleep(MOVE_PAUSE_MILLISECONDS);
    }
    return error_unless(CopyFileW(file->name, file->destination, FALSE));
}

void temporary_file_free(TemporaryFile *file) {
    if (!file)
        return;
    if (file->handle != INVALID_HANDLE_VALUE)
        CloseHandle(file->handle);
    if (file->name)
        DeleteFileW(file->name);
    free(file->name);
    free(file->destination);
    free(file);
}

#endif
