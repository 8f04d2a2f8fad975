/* Decoding, names, buffers and the layout of diagnostics. */
#include <stdlib.h>
#include <string.h>

#include "harness/testing.h"
#include "sol/support/diagnostic.h"
#include "sol/support/text.h"

#define BYTES(literal) (literal), (sizeof(literal) - 1)

static void check_decodes(const char *bytes, size_t length, const char *expected) {
    Buffer text = {0};
    Buffer problem = {0};
    assert_true(text_decode(bytes, length, &text, &problem));
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
}

static void check_refused(const char *bytes, size_t length, const char *cause) {
    Buffer text = {0};
    Buffer problem = {0};
    assert_false(text_decode(bytes, length, &text, &problem));
    assert_contains(buffer_text(&problem), cause);
    buffer_free(&text);
    buffer_free(&problem);
}

static void test_every_encoding_and_line_end_gives_the_same_text(void **state) {
    (void)state;
    check_decodes(BYTES("é×\n–\n"), "é×\n–\n");
    check_decodes(BYTES("\xEF\xBB\xBFé×\r\n–\r"), "é×\n–\n");
    check_decodes(BYTES("\xE9\xD7\r\n\x96\r\n\x1A"), "é×\n–\n");
    check_decodes(BYTES("\xFF\xFE\xE9\0\xD7\0\r\0\n\0\x13\x20\n\0"), "é×\n–\n");
    check_decodes(BYTES("\xFE\xFF\0\xE9\0\xD7\0\r\x20\x13\0\n"), "é×\n–\n");
    check_decodes(BYTES("\xFE\xFF\xD8\x3D\xDE\x00"), "\xF0\x9F\x98\x80");
    check_decodes(BYTES(""), "");
}

static void test_what_is_in_doubt_is_refused_with_its_cause(void **state) {
    (void)state;
    check_refused(BYTES("b\0e\0g\0"), "UTF-16 without a byte-order mark");
    check_refused(BYTES("\xFF\xFE\0\0b\0\0\0"), "UTF-32");
    check_refused(BYTES("PK\3\4\0\0"), "spreadsheet");
    check_refused(BYTES("begin\0"), "NUL");
    check_refused(BYTES("X ← 1\n\xE9"), "line 2 has a byte (0xE9)");
    check_refused(BYTES("\xFF\xFEx\0\n\0\x3D\xD8x\0"), "line 2 is not valid UTF-16");
    check_refused(BYTES("\xFF\xFEx\0y"), "cut short");
}

static void test_overlong_and_surrogate_forms_are_not_utf8(void **state) {
    (void)state;
    assert_int_equal(text_valid_prefix(BYTES("a←b")), 5);
    assert_int_equal(text_valid_prefix(BYTES("a\xC0\x80")), 1);
    assert_int_equal(text_valid_prefix(BYTES("a\xED\xA0\x80")), 1);
    assert_int_equal(text_valid_prefix(BYTES("a\xF4\x90\x80\x80")), 1);
    assert_int_equal(text_valid_prefix(BYTES("a\xE2\x86")), 1);
}

static void test_names_ignore_blanks_and_case(void **state) {
    (void)state;
    assert_true(text_same_name("START TIME", "starttime "));
    assert_false(text_same_name("START", "STARTS"));
    NearestName nearest = {.wanted = "TELELR"};
    nearest_name_consider(&nearest, "QUEUE");
    assert_null(nearest.best);
    nearest_name_consider(&nearest, "TELLERS");
    nearest_name_consider(&nearest, "teller");
    assert_string_equal(nearest.best, "teller");
}

static void test_numbers_read_back_exactly(void **state) {
    (void)state;
    static const double reals[] = {0.1, 1.0 / 3, 1e300, 5e-324, -2.5, 123456789012345678.0};
    Buffer text = {0};
    for (size_t i = 0; i < sizeof reals / sizeof *reals; i++) {
        text.length = 0;
        buffer_add_exact_real(&text, reals[i]);
        assert_near(strtod(buffer_text(&text), NULL), reals[i], 0);
    }
    text.length = 0;
    buffer_add_exact_real(&text, 0.1);
    buffer_add_integer(&text, INT64_MIN);
    assert_string_equal(buffer_text(&text), "0.1-9223372036854775808");
    buffer_free(&text);
}

static void check_rendering(const char *line, uint32_t column, bool colour, const char *expected) {
    Buffer out = {0};
    diagnostic_render(
        &out,
        &(Diagnostic){SEVERITY_ERROR, "m.sol", 2, column, "wrong", "NAME", line, strlen(line), 2},
        colour);
    assert_contains(buffer_text(&out), expected);
    buffer_free(&out);
}

static void test_the_caret_is_right_under_tabs_and_wide_text(void **state) {
    (void)state;
    check_rendering("\tab cd", 5, false,
                    "m.sol:2:5: error: wrong [NAME]\n        ab cd\n           ^~\n");
    check_rendering("é ← 漢字 xy", 8, false, "\n         ^~\n");
    check_rendering("a\033[2Jxy", 6, false, "a\xEF\xBF\xBD[2Jxy\n     ^~\n");
    check_rendering("xy", 1, true, "\033[1;31merror: ");
}

static void test_a_long_line_is_cut_around_the_caret(void **state) {
    (void)state;
    char line[2001];
    memset(line, 'a', sizeof line - 1);
    line[sizeof line - 1] = '\0';
    line[999] = 'X';
    Buffer out = {0};
    diagnostic_render(
        &out, &(Diagnostic){SEVERITY_NOTE, "m", 1, 1000, "x", NULL, line, strlen(line), 1}, false);
    const char *excerpt = strchr(buffer_text(&out), '\n') + 1;
    const char *marks = strchr(excerpt, '\n') + 1;
    assert_true(out.length < 400);
    assert_int_equal(strchr(excerpt, 'X') - excerpt, strchr(marks, '^') - marks);
    buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_encoding_and_line_end_gives_the_same_text),
        cmocka_unit_test(test_what_is_in_doubt_is_refused_with_its_cause),
        cmocka_unit_test(test_overlong_and_surrogate_forms_are_not_utf8),
        cmocka_unit_test(test_names_ignore_blanks_and_case),
        cmocka_unit_test(test_numbers_read_back_exactly),
        cmocka_unit_test(test_the_caret_is_right_under_tabs_and_wide_text),
        cmocka_unit_test(test_a_long_line_is_cut_around_the_caret),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
