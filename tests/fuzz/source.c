/* Any text is refused with a message, or compiles to a file that the verifier accepts. */
#include "harness/trial.h"
#include "sol/bytecode/bytecode.h"
#include "sol/codegen/compile.h"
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

static void try_source(Buffer *text) {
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
