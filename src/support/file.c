#include "sol/support/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/platform.h"

enum { READ_BYTES = 1 << 16, HELD_BYTES = 1 << 20 };

struct OutputFile {
    Buffer name;        /* for messages */
    Buffer destination; /* empty when written in place */
    Buffer temporary;
    /* Short contents wait here, so that a process that is killed leaves no temporary file. */
    Buffer held;
    FILE *stream;
    int error;
};

static int last_error(void) {
    return errno != 0 ? errno : EDOM;
}

Status file_read(const char *path, size_t most, Buffer *contents, Buffer *problem) {
    const bool is_standard = strcmp(path, "-") == 0;
    const char *name = is_standard ? "standard input" : path;
    FILE *stream = is_standard ? stdin : fopen(path, "rb");
    int error = stream ? 0 : last_error();
    while (error == 0 && !feof(stream) && contents->length <= most) {
        char bytes[READ_BYTES];
        buffer_add(contents, bytes, fread(bytes, 1, sizeof bytes, stream));
        error = ferror(stream) ? last_error() : 0;
    }
    if (stream && !is_standard)
        fclose(stream);
    buffer_text(contents);
    if (error != 0) {
        buffer_printf(problem, "cannot read %s: %s", name, strerror(error));
        return STATUS_BAD_INPUT;
    }
    if (contents->length > most) {
        buffer_printf(problem, "%s is larger than the limit of %zu MiB", name, most >> 20);
        return STATUS_LIMIT;
    }
    return STATUS_DONE;
}

static void create_temporary(OutputFile *file) {
    file->stream = platform_create_beside(buffer_text(&file->destination), &file->temporary);
    if (!file->stream) {
        file->error = last_error();
        file->temporary.length = 0;
    }
}

static void close_stream(OutputFile *file) {
    if (file->stream && file->stream != stdout && fclose(file->stream) != 0 && file->error == 0)
        file->error = last_error();
    file->stream = NULL;
}

static void remove_temporary(OutputFile *file) {
    close_stream(file);
    if (file->temporary.length > 0)
        remove(buffer_text(&file->temporary));
    file->temporary.length = 0;
}

/* Explains any error, and releases the file. */
static bool conclude(OutputFile *file, Buffer *problem) {
    const int error = file->error;
    if (error != 0)
        buffer_printf(problem, "cannot write %s: %s", buffer_text(&file->name), strerror(error));
    remove_temporary(file);
    buffer_free(&file->name);
    buffer_free(&file->destination);
    buffer_free(&file->temporary);
    buffer_free(&file->held);
    free(file);
    return error == 0;
}

OutputFile *output_file_open(const char *path, Buffer *problem) {
    OutputFile *file = memory_allocate(1, sizeof *file);
    const bool is_standard = strcmp(path, "-") == 0;
    buffer_add_text(&file->name, is_standard ? "standard output" : path);
    if (is_standard) {
        file->stream = stdout;
    } else if (*path == '\0' || platform_is_special_file(path)) {
        file->stream = fopen(path, "ab");
        file->error = file->stream ? 0 : last_error();
    } else {
        /* Tried at once, so that a mistake shows before a long run and not after it. */
        platform_resolve_path(path, &file->destination);
        create_temporary(file);
        remove_temporary(file);
    }
    if (file->error == 0)
        return file;
    conclude(file, problem);
    return NULL;
}

static void write_through(OutputFile *file, const char *bytes, size_t length) {
    if (file->error == 0 && !sink_write(sink_to_stream(file->stream), bytes, length))
        file->error = last_error();
}

static void release_held(OutputFile *file) {
    if (file->stream || file->error != 0)
        return;
    create_temporary(file);
    write_through(file, file->held.bytes, file->held.length);
    buffer_free(&file->held);
}

static bool write_to_file(void *target, const char *bytes, size_t length) {
    OutputFile *file = target;
    if (!file->stream && file->held.length + length <= HELD_BYTES) {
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

bool output_file_close(OutputFile *file, bool keeps, Buffer *problem) {
    if (!keeps)
        return conclude(file, problem);
    release_held(file);
    close_stream(file);
    if (file->error == 0 && file->destination.length > 0) {
        if (rename(buffer_text(&file->temporary), buffer_text(&file->destination)) == 0)
            file->temporary.length = 0;
        else
            file->error = last_error();
    }
    return conclude(file, problem);
}

bool file_write(const char *path, const Buffer *contents, Buffer *problem) {
    OutputFile *file = output_file_open(path, problem);
    if (!file)
        return false;
    sink_write(output_file_sink(file), contents->bytes, contents->length);
    return output_file_close(file, true, problem);
}

bool file_would_clash(const char *first, const char *second) {
    return strcmp(first, "-") != 0 && strcmp(second, "-") != 0 &&
           !platform_is_special_file(first) && platform_same_file(first, second);
}

const char *file_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *file_extension(const char *path) {
    const char *base = file_base_name(path);
    const char *dot = strrchr(base, '.');
    return dot && dot != base ? dot : base + strlen(base);
}
