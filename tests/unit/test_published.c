/* The terminals examples against the runs published in 1964 and 1966. Their generators are unknown,
 * so their digits cannot be matched: each figure must lie within the spread of our runs, and the
 * mean of our runs must agree with that of an independent implementation. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/study.h"
#include "harness/testing.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"

typedef struct {
    const char *model, *figures;
    int runs;
} Publication;

static const Publication KNUTH_MCNELEY = {"examples/terminals.sol",
                                          "tests/fixtures/published-1964.txt", 200};
static const Publication BRYANT = {"examples/terminals-atlas.sol",
                                   "tests/fixtures/published-1966.txt", 1000};

static Buffer load(const char *path) {
    Buffer text = {0};
    Buffer problem = {0};
    assert_int_equal(file_read(path, MAX_SOURCE_BYTES, &text, &problem), STATUS_DONE);
    return text;
}

/* `line` is figure|published|mean|deviation. */
static bool agrees(const Study *study, char *line, int runs, bool prints) {
    char *cursor = strchr(line, '|');
    *cursor = '\0';
    const double published = strtod(cursor + 1, &cursor);
    const double mean = strtod(cursor + 1, &cursor);
    const double spread = strtod(cursor + 1, &cursor);
    const Summary ours = study_summary(study, line);
    const double error = sqrt((spread * spread + ours.stddev * ours.stddev) / runs);
    if (prints)
        print_message("| `%s` | %.6g | %.5g | %.3g | %+.1f | %.5g |\n", line, published, ours.mean,
                      ours.stddev, ours.stddev > 0 ? (published - ours.mean) / ours.stddev : 0,
                      mean);
    return fabs(published - ours.mean) <= 3 * ours.stddev && fabs(mean - ours.mean) <= 4 * error;
}

/* With the first `timing` in the model changed, if one is given. */
static int count_disagreements(Publication publication, const char *timing, const char *changed) {
    Buffer source = load(publication.model);
    Buffer figures = load(publication.figures);
    if (timing)
        memcpy(strstr(source.bytes, timing), changed, strlen(timing));
    Study study;
    study_source(&study, source.bytes);
    study.forgives_errors = true; /* Atlas's TABULATE OUT OF RANGE, which the other runs had too */
    study_run(&study, publication.runs, 0, NO_TIME_LIMIT);
    int disagreements = 0;
    int lines = 0;
    for (char *line = strtok(figures.bytes, "\n"); line; line = strtok(NULL, "\n")) {
        lines += *line != '#';
        disagreements += *line != '#' && !agrees(&study, line, publication.runs, !timing);
    }
    assert_true(lines >= 9);
    study_free(&study);
    buffer_free(&source);
    buffer_free(&figures);
    return disagreements;
}

static void test_the_1964_figures_lie_within_our_spread(void **state) {
    (void)state;
    assert_int_equal(count_disagreements(KNUTH_MCNELEY, NULL, NULL), 0);
}

static void test_the_1966_figures_lie_within_our_spread(void **state) {
    (void)state;
    assert_int_equal(count_disagreements(BRYANT, NULL, NULL), 0);
}

static void test_a_changed_timing_is_noticed(void **state) {
    (void)state;
    assert_int_not_equal(count_disagreements(KNUTH_MCNELEY, "wait 325", "wait 350"), 0);
    assert_int_not_equal(count_disagreements(BRYANT, "WAIT 65", "WAIT 70"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_1964_figures_lie_within_our_spread),
        cmocka_unit_test(test_the_1966_figures_lie_within_our_spread),
        cmocka_unit_test(test_a_changed_timing_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
