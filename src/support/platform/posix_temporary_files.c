/* POSIX: replacing a file whole. */
#include "system.h"

#ifdef SOL_POSIX

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct TemporaryFile {
    Buffer destination;
    TemporaryName name;
    int descriptor; /* or -1 once finished, so that many can wait to be installed */
    bool replaces;
};

static int error_if(bool has_failed) {
    return has_failed ? errno : 0;
}

/* Whether the folder or its mount forbids a change, though a file in it might be written. */
static bool is_refusal(int error) {
    return error == EACCES || error == EPERM || error == EROFS || error == EBUSY || error == EXDEV;
}

int temporary_file_check(const char *path) {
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

static int create_beside(TemporaryFile *file, const char *neighbour, mode_t mode) {
    Buffer *path = &file->name.path;
    const sigset_t mask = hold_signals();
    int error = EEXIST;
    for (unsigned attempt = 0; attempt < MOST_NAME_ATTEMPTS && error == EEXIST; attempt++) {
        buffer_free(path);
        *path = temporary_path(neighbour, getpid(), file, attempt);
        file->descriptor = open(path->bytes, O_WRONLY | O_CREAT | O_EXCL, mode);
        error = error_if(file->descriptor < 0);
    }
    if (error == 0)
        remember_temporary(&file->name);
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

int temporary_file_open(const char *path, TemporaryFile **opened) {
    struct stat earlier;
    const bool replaces = stat(path, &earlier) == 0;
    if (replaces ? access(path, W_OK) != 0 : errno != ENOENT)
        return errno;
    TemporaryFile *file = *opened = memory_allocate(1, sizeof *file);
    file->replaces = replaces;
    file->destination = follow_links(path);
    int error = create_beside(file, file->destination.bytes, replaces ? 0600 : 0666);
    if (replaces && error == 0) {
        inherit(file->descriptor, &earlier);
    } else if (replaces && is_refusal(error)) {
        const char *chosen = getenv("TMPDIR");
        Buffer scratch = {0};
        buffer_printf(&scratch, "%s/", chosen && *chosen != '\0' ? chosen : "/tmp");
        error = create_beside(file, scratch.bytes, 0600) == 0 ? 0 : error;
        buffer_free(&scratch);
    }
    return error;
}

bool temporary_file_replaces(const TemporaryFile *file) {
    return file->replaces;
}

int temporary_file_write(TemporaryFile *file, const char *bytes, size_t length) {
    return write_fully(file->descriptor, bytes, length);
}

int temporary_file_finish(TemporaryFile *file) {
#ifdef POSIX_FADV_DONTNEED
    /* This makes Linux start writing the file to the disk. */
    if (file->replaces)
        posix_fadvise(file->descriptor, 0, 0, POSIX_FADV_DONTNEED);
#endif
    const int error = error_if(close(file->descriptor) != 0);
    file->descriptor = -1;
    return error;
}

/* Some file systems cannot sync, which is no reason to lose the file. */
static int sync_and_close(int descriptor) {
    const int error = error_if(fsync(descriptor) != 0);
    close(descriptor);
    return error == EINVAL || error == ENOTSUP || error == EINTR ? 0 : error;
}

int temporary_file_sync(TemporaryFile *file) {
    int descriptor = open(file->name.path.bytes, O_WRONLY);
    if (descriptor < 0)
        descriptor = open(file->name.path.bytes, O_RDONLY);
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

/* The part beyond the old end is written first, so that a full disk leaves the earlier contents. */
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

static int overwrite(const TemporaryFile *file) {
    const int to = open(file->destination.bytes, O_WRONLY);
    if (to < 0)
        return errno;
    const int from = open(file->name.path.bytes, O_RDONLY);
    const int error = from < 0 ? errno : copy_over(from, to);
    if (from >= 0)
        close(from);
    const int late_error = sync_and_close(to);
    return error != 0 ? error : late_error;
}

int temporary_file_install(TemporaryFile *file) {
    const sigset_t mask = hold_signals();
    int error = error_if(rename(file->name.path.bytes, file->destination.bytes) != 0);
    if (error == 0) {
        forget_temporary(&file->name);
        buffer_free(&file->name.path);
    } else if (is_refusal(error) && access(file->destination.bytes, W_OK) == 0) {
        error = overwrite(file);
    }
    release_signals(&mask);
    return error;
}

void temporary_file_free(TemporaryFile *file) {
    if (!file)
        return;
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->name.path.bytes) {
        const sigset_t mask = hold_signals();
        unlink(file->name.path.bytes);
        forget_temporary(&file->name);
        release_signals(&mask);
    }
    buffer_free(&file->name.path);
    buffer_free(&file->destination);
    free(file);
}

#endif
