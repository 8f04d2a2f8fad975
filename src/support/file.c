#include "sol/support/file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/platform.h"
#include "sol/support/platform_files.h"

#define LONGEST_WAIT_SECONDS 0.25

enum { READ_BYTES = 1 << 16, HELD_BYTES = 1 << 20, MOST_WAITING_FILES = 256 };

struct OutputFile {
    Buffer name;
    FILE *stream; /* if it is written in place */
    TemporaryFile *temporary;
    /* Short contents wait here, so that even SIGKILL leaves no temporary file. */
    Buffer held;
    int error;
};

static const char *describe(int error) {
#ifdef EBUSY
    if (error == EBUSY)
        return "another program is using it";
#endif
    return strerror(error);
}

const char *file_input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static void explain_failed_read(const char *path, Buffer *problem) {
    buffer_printf(problem, "cannot read %s: %s", file_input_name(path),
                  describe(platform_last_error()));
}

FILE *file_open_input(const char *path, Buffer *problem) {
    FILE *stream = strcmp(path, "-") == 0 ? stdin : platform_open_to_read(path);
    if (!stream)
        explain_failed_read(path, problem);
    return stream;
}

bool file_close_input(FILE *stream, const char *path, Buffer *problem) {
    const bool has_failed = ferror(stream);
    if (has_failed)
        explain_failed_read(path, problem);
    if (stream != stdin)
        fclose(stream);
    return !has_failed;
}

/* False also where the system cannot tell, as of a pipe. */
static bool is_longer_than(FILE *stream, size_t most) {
    const long start = ftell(stream);
    if (start != 0 || most > LONG_MAX || fseek(stream, (long)most, SEEK_SET) != 0)
        return false;
    const bool has_more = getc(stream) != EOF;
    rewind(stream);
    return has_more;
}

Status file_read(const char *path, size_t most, Buffer *contents, Buffer *problem) {
    buffer_text(contents);
    FILE *stream = file_open_input(path, problem);
    if (!stream)
        return STATUS_BAD_INPUT;
    const bool is_too_long = !platform_is_special_file(path) && is_longer_than(stream, most);
    while (!is_too_long && !ferror(stream) && !feof(stream) && contents->length <= most) {
        char bytes[READ_BYTES];
        buffer_add(contents, bytes, fread(bytes, 1, sizeof bytes, stream));
    }
    buffer_text(contents);
    if (!file_close_input(stream, path, problem))
        return STATUS_BAD_INPUT;
    if (is_too_long || contents->length > most) {
        buffer_printf(problem, "%s is larger than the limit of %zu MiB", file_input_name(path),
                      most >> 20);
        return STATUS_LIMIT;
    }
    return STATUS_DONE;
}

static bool has_lost_its_reader(const OutputFile *file) {
#ifdef EPIPE
    if (file->error == EPIPE)
        return file->stream == stdout;
#endif
    return false;
}

/* Explains any error, and releases the file. */
static bool conclude(OutputFile *file, Buffer *problem) {
    const bool is_borrowed = file->stream == stdout || file->stream == stderr;
    if (file->stream && !is_borrowed && fclose(file->stream) != 0 && file->error == 0)
        file->error = platform_last_error();
    if (!is_borrowed)
        file->stream = NULL;
    const int error = file->error;
    if (error != 0 && !has_lost_its_reader(file))
        buffer_printf(problem, "cannot write %s: %s", buffer_text(&file->name), describe(error));
    temporary_file_free(file->temporary);
    buffer_free(&file->name);
    buffer_free(&file->held);
    free(file);
    return error == 0;
}

static OutputFile *begin(const char *path) {
    OutputFile *file = memory_allocate(1, sizeof *file);
    const bool is_standard = strcmp(path, "-") == 0;
    buffer_printf(&file->name, "%s", is_standard ? "standard output" : path);
    file->stream = is_standard ? stdout : platform_stream_named(path);
    if (file->stream)
        return file;
    if (*path == '\0' || platform_is_special_file(path)) {
        file->stream = platform_open_special(path);
        file->error = file->stream ? 0 : platform_last_error();
    } else {
        /* Replacing the file of a standard stream would lose what else goes there. */
        file->stream = platform_stream_into(path);
    }
    return file;
}

OutputFile *output_file_open(const char *path, Buffer *problem) {
    OutputFile *file = begin(path);
    /* Checked early, so that a bad path shows before a long run and not after it. */
    if (file->error == 0 && !file->stream)
        file->error = temporary_file_check(path);
    if (file->error == 0)
        return file;
    conclude(file, problem);
    return NULL;
}

static void write_through(OutputFile *file, const char *bytes, size_t length) {
    if (file->error == 0 && !file->stream && !file->temporary)
        file->error = temporary_file_open(file->name.bytes, &file->temporary);
    if (file->error != 0 || length == 0)
        return;
    if (!file->stream)
        file->error = temporary_file_write(file->temporary, bytes, length);
    else if (!platform_write(file->stream, bytes, length))
        file->error = platform_last_error();
}

static void release_held(OutputFile *file) {
    write_through(file, file->held.bytes, file->held.length);
    buffer_free(&file->held);
}

static bool write_to_file(void *target, const char *bytes, size_t length) {
    OutputFile *file = target;
    if (!file->stream && !file->temporary && file->held.length + length <= HELD_BYTES) {
        buffer_add(&file->held, bytes, length);
    } else {
        release_held(file);
        write_through(file, bytes, length);
    }
    return file->error == 0;
}

Sink output_file_sink(OutputFile *file) {
    return (Sink){write_to_file, file};
}

static void take_step(OutputFile *file, int (*step)(TemporaryFile *)) {
    if (file->error == 0 && file->temporary)
        file->error = step(file->temporary);
}

bool output_file_close(OutputFile *file, bool keeps, Buffer *problem) {
    if (keeps) {
        release_held(file);
        take_step(file, temporary_file_finish);
        take_step(file, temporary_file_sync);
        take_step(file, temporary_file_install);
    }
    return conclude(file, problem);
}

bool file_write(const char *path, const Buffer *contents, Buffer *problem) {
    OutputFile *file = begin(path);
    write_through(file, contents->bytes, contents->length);
    return output_file_close(file, true, problem);
}

/* Only the first failure is explained. */
static void install_in_batch(FileBatch *batch, OutputFile *file) {
    Buffer later = {0};
    take_step(file, temporary_file_install);
    batch->has_failed |= !conclude(file, batch->has_failed ? &later : &batch->problem);
    buffer_free(&later);
}

/* All are synced before any is renamed, since a rename gives the next sync more to write. */
static void install_waiting(FileBatch *batch) {
    for (size_t i = 0; i < batch->waiting.count; i++)
        take_step(batch->waiting.items[i], temporary_file_sync);
    for (size_t i = 0; i < batch->waiting.count; i++)
        install_in_batch(batch, batch->waiting.items[i]);
    batch->waiting.count = 0;
}

bool file_batch_write(FileBatch *batch, const char *path, const Buffer *contents) {
    OutputFile *file = begin(path);
    write_through(file, contents->bytes, contents->length);
    return file_batch_add(batch, file);
}

bool file_batch_add(FileBatch *batch, OutputFile *file) {
    release_held(file);
    take_step(file, temporary_file_finish);
    if (batch->waiting.count == 0)
        batch->started = platform_seconds();
    if (file->error == 0 && file->temporary && temporary_file_replaces(file->temporary))
        ARRAY_PUSH(batch->waiting, file);
    else
        install_in_batch(batch, file);
    file_batch_tend(batch);
    return !batch->has_failed;
}

void file_batch_tend(FileBatch *batch) {
    if (batch->waiting.count >= MOST_WAITING_FILES ||
        (batch->waiting.count > 0 && platform_seconds() - batch->started >= LONGEST_WAIT_SECONDS))
        install_waiting(batch);
}

bool file_batch_close(FileBatch *batch, Buffer *problem) {
    install_waiting(batch);
    const bool is_written = !batch->has_failed;
    buffer_add(problem, batch->problem.bytes, batch->problem.length);
    buffer_free(&batch->problem);
    free(batch->waiting.items);
    *batch = (FileBatch){0};
    return is_written;
}

bool file_is_standard_output(const char *path) {
    return strcmp(path, "-") == 0 || platform_stream_named(path) == stdout;
}

bool file_would_clash(const char *first, const char *second) {
    return strcmp(first, "-") != 0 && strcmp(second, "-") != 0 &&
           platform_same_file(first, second) &&
           !(platform_is_special_file(first) && platform_is_special_file(second));
}

const char *file_base_name(const char *path) {
    return path + platform_directory_length(path);
}

const char *file_extension(const char *path) {
    const char *base = file_base_name(path);
    const char *dot = strrchr(base, '.');
    return dot && dot != base ? dot : base + strlen(base);
}
