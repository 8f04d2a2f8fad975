/* POSIX: replacing a file whole. */
#include "system.h"

#ifdef SOL_POSIX

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct Draft {
    Buffer destination;
    Temporary temporary;
    int descriptor; /* or -1 once finished, so that many drafts can wait */
    bool replaces;
};

static int error_if(bool has_failed) {
    return has_failed ? errno : 0;
}

/* Whether the folder or its mount forbids a change, though a file in it might be written. */
static bool is_refusal(int error) {
    return error == EACCES || error == EPERM || error == EROFS || error == EBUSY || error == EXDEV;
}

int draft_check(const char *path) {
    int error = error_if(access(path, W_OK) != 0);
    if (error == ENOENT) {
        Buffer end = follow_links(path);
        Buffer directory = directory_of(end.bytes);
        error = error_if(access(directory.bytes, W_OK | X_OK) != 0);
        buffer_free(&end);
        buffer_free(&directory);
    }
    return error;
}

static int create_beside(Draft *draft, const char *neighbour, mode_t mode) {
    Buffer *path = &draft->temporary.path;
    const sigset_t mask = hold_signals();
    int error = EEXIST;
    for (unsigned attempt = 0; attempt < MOST_NAME_ATTEMPTS && error == EEXIST; attempt++) {
        buffer_free(path);
        *path = temporary_path(neighbour, getpid(), draft, attempt);
        draft->descriptor = open(path->bytes, O_WRONLY | O_CREAT | O_EXCL, mode);
        error = error_if(draft->descriptor < 0);
    }
    if (error == 0)
        remember_temporary(&draft->temporary);
    else
        buffer_free(path);
    release_signals(&mask);
    return error;
}

/* Only root can give a file away, but a member can keep its group. Another group gets no more
 * than everybody had. */
static void inherit(int descriptor, const struct stat *earlier) {
    mode_t mode = earlier->st_mode & 0777;
    if (fchown(descriptor, earlier->st_uid, earlier->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, earlier->st_gid) != 0)
        mode &= (mode_t)(S_IRWXU | (mode & S_IRWXO) << 3 | S_IRWXO);
    fchmod(descriptor, mode);
}

int draft_open(const char *path, Draft **opened) {
    struct stat earlier;
    const bool replaces = stat(path, &earlier) == 0;
    if (replaces ? access(path, W_OK) != 0 : errno != ENOENT)
        return errno;
    Draft *draft = *opened = memory_allocate(1, sizeof *draft);
    draft->replaces = replaces;
    draft->destination = follow_links(path);
    int error = create_beside(draft, draft->destination.bytes, replaces ? 0600 : 0666);
    if (replaces && error == 0) {
        inherit(draft->descriptor, &earlier);
    } else if (replaces && is_refusal(error)) {
        const char *chosen = getenv("TMPDIR");
        Buffer scratch = {0};
        buffer_printf(&scratch, "%s/", chosen && *chosen != '\0' ? chosen : "/tmp");
        error = create_beside(draft, scratch.bytes, 0600) == 0 ? 0 : error;
        buffer_free(&scratch);
    }
    return error;
}

bool draft_replaces(const Draft *draft) {
    return draft->replaces;
}

int draft_write(Draft *draft, const char *bytes, size_t length) {
    return write_fully(draft->descriptor, bytes, length);
}

int draft_finish(Draft *draft) {
#ifdef POSIX_FADV_DONTNEED
    /* Linux takes this as the cue to start writing. */
    if (draft->replaces)
        posix_fadvise(draft->descriptor, 0, 0, POSIX_FADV_DONTNEED);
#endif
    const int error = error_if(close(draft->descriptor) != 0);
    draft->descriptor = -1;
    return error;
}

/* Some file systems cannot sync, which is no reason to lose the file. */
static int sync_and_close(int descriptor) {
    const int error = error_if(fsync(descriptor) != 0);
    close(descriptor);
    return error == EINVAL || error == ENOTSUP || error == EINTR ? 0 : error;
}

int draft_sync(Draft *draft) {
    int descriptor = open(draft->temporary.path.bytes, O_WRONLY);
    if (descriptor < 0)
        descriptor = open(draft->temporary.path.bytes, O_RDONLY);
    return descriptor < 0 ? errno : sync_and_close(descriptor);
}

static int copy_range(int from, int to, off_t start, off_t end) {
    int error = error_if(lseek(to, start, SEEK_SET) < 0);
    while (error == 0 && start < end) {
        char bytes[BLOCK_BYTES];
        const size_t wanted = end - start < BLOCK_BYTES ? (size_t)(end - start) : sizeof bytes;
        const ssize_t length = pread(from, bytes, wanted, start);
        error = length > 0 ? write_fully(to, bytes, (size_t)length) : EIO;
        start += length;
    }
    return error;
}

/* What makes the file longer goes first, so that a full disk leaves the earlier contents. */
static int copy_over(int from, int to) {
    const off_t size = lseek(from, 0, SEEK_END);
    const off_t earlier = lseek(to, 0, SEEK_END);
    if (size < 0 || earlier < 0)
        return errno;
    const int error = copy_range(from, to, earlier, size);
    if (ftruncate(to, error == 0 ? size : earlier) != 0 || error != 0)
        return error != 0 ? error : errno;
    return copy_range(from, to, 0, size < earlier ? size : earlier);
}

static int overwrite(const Draft *draft) {
    const int to = open(draft->destination.bytes, O_WRONLY);
    if (to < 0)
        return errno;
    const int from = open(draft->temporary.path.bytes, O_RDONLY);
    const int error = from < 0 ? errno : copy_over(from, to);
    if (from >= 0)
        close(from);
    const int late_error = sync_and_close(to);
    return error != 0 ? error : late_error;
}

int draft_install(Draft *draft) {
    const sigset_t mask = hold_signals();
    int error = error_if(rename(draft->temporary.path.bytes, draft->destination.bytes) != 0);
    if (error == 0) {
        forget_temporary(&draft->temporary);
        buffer_free(&draft->temporary.path);
    } else if (is_refusal(error) && access(draft->destination.bytes, W_OK) == 0) {
        error = overwrite(draft);
    }
    release_signals(&mask);
    return error;
}

void draft_free(Draft *draft) {
    if (!draft)
        return;
    if (draft->descriptor >= 0)
        close(draft->descriptor);
    if (draft->temporary.path.bytes) {
        const sigset_t mask = hold_signals();
        unlink(draft->temporary.path.bytes);
        forget_temporary(&draft->temporary);
        release_signals(&mask);
    }
    buffer_free(&draft->temporary.path);
    buffer_free(&draft->destination);
    free(draft);
}

#endif
