/* Windows: replacing a file whole. */
#include "system.h"

#ifdef SOL_WINDOWS

enum { MOST_MOVE_ATTEMPTS = 10, MOVE_PAUSE_MILLISECONDS = 50 };

struct Draft {
    wchar_t *destination, *temporary;
    HANDLE handle;
    bool replaces;
    bool is_elsewhere; /* the folder takes no new files */
};

/* While it is so marked, the system deletes the file however the process ends. */
static bool mark_for_deletion(const Draft *draft, bool is_marked) {
    FILE_DISPOSITION_INFO disposition = {is_marked};
    return SetFileInformationByHandle(draft->handle, FileDispositionInfo, &disposition,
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

static int create_beside(Draft *draft, const wchar_t *neighbour) {
    SECURITY_ATTRIBUTES security = {sizeof security, access_list_of(draft->destination), FALSE};
    char *beside = narrow(neighbour);
    int error = EEXIST;
    for (unsigned attempt = 0; attempt < MOST_NAME_ATTEMPTS && error == EEXIST; attempt++) {
        Buffer path = temporary_path(beside, (long)GetCurrentProcessId(), draft, attempt);
        free(draft->temporary);
        draft->temporary = widen(path.bytes);
        draft->handle = CreateFileW(draft->temporary, GENERIC_WRITE | DELETE, SHARE_ALL, &security,
                                    CREATE_NEW, FILE_ATTRIBUTE_NORMAL, NULL);
        error = error_unless(draft->handle != INVALID_HANDLE_VALUE);
        buffer_free(&path);
    }
    if (error == 0) {
        mark_for_deletion(draft, true);
    } else {
        free(draft->temporary);
        draft->temporary = NULL;
    }
    free(beside);
    free(security.lpSecurityDescriptor);
    return error;
}

int draft_open(const char *path, Draft **opened) {
    Draft *draft = *opened = memory_allocate(1, sizeof *draft);
    *draft = (Draft){.destination = final_path(path), .handle = INVALID_HANDLE_VALUE};
    const int refusal = try_to_write(draft->destination);
    if (refusal != 0 && refusal != ENOENT)
        return refusal;
    draft->replaces = refusal == 0;
    const int error = create_beside(draft, draft->destination);
    wchar_t scratch[MAX_PATH + 1];
    draft->is_elsewhere = error == EACCES && draft->replaces &&
                          GetTempPathW(COUNT_OF(scratch), scratch) > 0 &&
                          create_beside(draft, scratch) == 0;
    return draft->is_elsewhere ? 0 : error;
}

/* Only an attempt shows what the access lists allow. */
int draft_check(const char *path) {
    Draft *draft = NULL;
    const int error = draft_open(path, &draft);
    draft_free(draft);
    return error;
}

bool draft_replaces(const Draft *draft) {
    return draft->replaces;
}

int draft_write(Draft *draft, const char *bytes, size_t length) {
    return write_fully(draft->handle, bytes, length);
}

/* The handle stays open, as closing it would delete the file. */
int draft_finish(Draft *draft) {
    (void)draft;
    return 0;
}

int draft_sync(Draft *draft) {
    return error_unless(FlushFileBuffers(draft->handle) ||
                        GetLastError() == ERROR_INVALID_FUNCTION);
}

int draft_install(Draft *draft) {
    mark_for_deletion(draft, false);
    CloseHandle(draft->handle);
    draft->handle = INVALID_HANDLE_VALUE;
    /* A virus scanner or an indexer may hold either file for a moment. */
    for (int attempt = 0; attempt < MOST_MOVE_ATTEMPTS && !draft->is_elsewhere; attempt++) {
        if (MoveFileExW(draft->temporary, draft->destination, MOVEFILE_REPLACE_EXISTING)) {
            free(draft->temporary);
            draft->temporary = NULL;
            return 0;
        }
        Sleep(MOVE_PAUSE_MILLISECONDS);
    }
    return error_unless(CopyFileW(draft->temporary, draft->destination, FALSE));
}

void draft_free(Draft *draft) {
    if (!draft)
        return;
    if (draft->handle != INVALID_HANDLE_VALUE)
        CloseHandle(draft->handle);
    if (draft->temporary)
        DeleteFileW(draft->temporary);
    free(draft->temporary);
    free(draft->destination);
    free(draft);
}

#endif
