/* Any file with a right checksum is refused with a message, or is safe to run. */
#include "sol/bytecode/bytecode.h"

#include <string.h>

#include "harness/trial.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < BYTECODE_HEADER_BYTES)
        return 0;
    char *file = memcpy(memory_allocate(size, 1), data, size);
    Program program = {0};
    Buffer problem = {0};
    bytecode_seal(file, size);
    if (bytecode_read(file, size, &program, &problem))
        run_briefly(&program);
    else
        require(problem.length > 0, &problem);
    program_free(&program);
    buffer_free(&problem);
    free(file);
    return 0;
}
