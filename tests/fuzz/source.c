/* Any text is refused with a message, or compiles to a file that the verifier accepts. */
#include "harness/trial.h"
#include "sol/bytecode/bytecode.h"
#include "sol/codegen/compile.h"
#include "sol/support/opening_hours.h"
#include "target.h"

static void try_program(const Program *program) {
    Buffer file = {0};
    Buffer problem = {0};
    Program loaded = {0};
    bytecode_write(program, &file);
    require(bytecode_read(file.bytes, file.length, &loaded, &problem), &problem);
    run_briefly(&loaded);
    program_free(&loaded);
    buffer_free(&file);
    buffer_free(&problem);
}

/* --set and scenario files give a calendar text that no compiler has seen. */
static void try_hours(Buffer *text) {
    OpeningHours hours;
    size_t offset;
    Buffer problem = {0};
    if (opening_hours_parse(buffer_text(text), &hours, &offset, &problem)) {
        require(hours.count > 0 && hours.spans[hours.count - 1].to <= MINUTES_PER_WEEK, text);
        for (uint32_t i = 0; i < hours.count; i++)
            require(hours.spans[i].from < hours.spans[i].to &&
                        (i == 0 || hours.spans[i - 1].to < hours.spans[i].from),
                    text);
    } else {
        require(offset <= text->length && problem.length > 0 &&
                    text_valid_prefix(problem.bytes, problem.length) == problem.length,
                &problem);
    }
    buffer_free(&problem);
}

static void try_source(Buffer *text) {
    try_hours(text);
    const CompileOptions options = {.path = "model.sol", .is_strict = text->length % 16 == 0};
    Program program = {0};
    Buffer messages = {0};
    if (compile(buffer_text(text), text->length, &options, &program, &messages) == STATUS_DONE)
        try_program(&program);
    else
        require(messages.length > 0, &messages);
    program_free(&program);
    buffer_free(&messages);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return decode_and_try(data, size, try_source);
}
