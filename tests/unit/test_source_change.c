/* A source that was just compiled is never taken for a changed one, as nothing could cure that.
 * tests/cli/changed-source.sh has the edits, and the models of the tree. */
#include "harness/model.h"
#include "harness/random_source.h"
#include "harness/testing.h"
#include "sol/experiment/source_change.h"

typedef void SourceWriter(uint64_t seed, Dialect dialect, Buffer *text);

/* At least a quarter of the sources must compile, or the test would say little. */
static void check_sources(SourceWriter *write, Dialect dialect, uint64_t count) {
    uint64_t compiled = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        Buffer text = {0};
        Buffer difference = {0};
        Model model;
        write(seed, dialect, &text);
        if (model_try(&model, buffer_text(&text))) {
            compiled++;
            if (find_source_change(&model.program, text.bytes, &difference))
                fail_msg("%s in\n%s", buffer_text(&difference), text.bytes);
        }
        model_free(&model);
        buffer_free(&text);
    }
    assert_true(4 * compiled >= count);
}

static void test_wrapped_declarations(void **state) {
    (void)state;
    check_sources(write_random_declarations, DIALECT_SOL, 3000);
    check_sources(write_random_declarations, DIALECT_ATLAS, 10000);
}

static void write_statements(uint64_t seed, Dialect dialect, Buffer *text) {
    write_random_source(seed, dialect, text, NULL);
}

static void test_all_statements(void **state) {
    (void)state;
    check_sources(write_statements, DIALECT_SOL, 500);
    check_sources(write_statements, DIALECT_ATLAS, 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_wrapped_declarations),
        cmocka_unit_test(test_all_statements),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
