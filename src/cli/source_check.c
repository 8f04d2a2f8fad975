/* Warns of a source that was edited and not compiled again. It compares contents, as the dates of
 * files would mislead after a copy or a checkout. */
#include "planning.h"
#include "repeat.h"
#include "sol/experiment/source_change.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

void warn_of_changed_source(const Program *program, const char *model_path) {
    Buffer path = {0};
    Buffer bytes = {0};
    Buffer source = {0};
    Buffer difference = {0};
    Buffer message = {0};
    buffer_add(&path, model_path, (size_t)(file_base_name(model_path) - model_path));
    buffer_add_text(&path, file_base_name(program->source_name));
    const char *source_path = buffer_text(&path);
    const bool is_there =
        !is_standard_input(model_path) && !platform_is_special_file(model_path) &&
        !is_standard_input(source_path) && !platform_is_special_file(source_path) &&
        file_read(source_path, MAX_SOURCE_BYTES, &bytes, &message) == STATUS_DONE &&
        text_decode(bytes.bytes, bytes.length, &source, &message);
    if (is_there && find_source_change(program, buffer_text(&source), &difference)) {
        add_compile_command(source_path, model_path, &message);
        warn(&SOLVM,
             "%s has changed since %s was compiled (%s), so this runs the earlier model; to "
             "compile it again: %s",
             source_path, model_path, buffer_text(&difference), buffer_text(&message));
    }
    buffer_free(&path);
    buffer_free(&bytes);
    buffer_free(&source);
    buffer_free(&difference);
    buffer_free(&message);
}
