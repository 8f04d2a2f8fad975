/* What libFuzzer calls, and what the targets that read text share. */
#ifndef SOL_TESTS_FUZZ_TARGET_H
#define SOL_TESTS_FUZZ_TARGET_H

#include <stdint.h>
#include <stdlib.h>

#include "sol/support/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* For what must hold of every input; the fuzzer keeps the one that aborts. */
static inline void require(bool holds, Buffer *explanation) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", buffer_text(explanation));
    abort();
}

static inline int decode_and_try(const uint8_t *data, size_t size, void (*try_text)(Buffer *text)) {
    Buffer text = {0};
    Buffer problem = {0};
    if (text_decode((const char *)data, size, &text, &problem))
        try_text(&text);
    else
        require(problem.length > 0, &problem);
    buffer_free(&text);
    buffer_free(&problem);
    return 0;
}

#endif
