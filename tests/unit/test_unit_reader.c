/* Unit files as people and spreadsheets save them. */
#include "harness/testing.h"
#include "sol/support/memory.h"
#include "sol/tabular/unit_reader.h"

static const Column COLUMNS[] = {{"START TIME", TYPE_INTEGER},
                                 {"SIZE", TYPE_REAL},
                                 {"M[1,2]", TYPE_INTEGER},
                                 {"PRIORITY", TYPE_INTEGER}};

/* Gives each row as `a b c d;`, then any message. */
static void check_with(const Column *columns, size_t count, const char *text, const char *expected,
                       bool is_whole) {
    UnitReader *reader = unit_reader_open("u.csv", text, DIALECT_SOL);
    Buffer rows = {0};
    Buffer problem = {0};
    Value values[COUNT_OF(COLUMNS)];
    while (unit_reader_next(reader, columns, count, values, &problem) == ROW_READ)
        for (size_t i = 0; i < count; i++)
            buffer_printf(&rows, "%.15g%c",
                          columns[i].type == TYPE_REAL ? values[i].real : (double)values[i].integer,
                          i + 1 < count ? ' ' : ';');
    buffer_add(&rows, problem.bytes, problem.length);
    if (is_whole)
        assert_string_equal(buffer_text(&rows), expected);
    else
        assert_contains(buffer_text(&rows), expected);
    unit_reader_close(reader);
    buffer_free(&rows);
    buffer_free(&problem);
}

static void check(const char *text, const char *expected) {
    check_with(COLUMNS, COUNT_OF(COLUMNS), text, expected, true);
}

static void check_refused(const char *text, const char *cause) {
    check_with(COLUMNS, COUNT_OF(COLUMNS), text, cause, false);
}

static void test_every_way_of_saving_gives_the_same_rows(void **state) {
    (void)state;
    static const char *const files[] = {
        "START TIME,SIZE\n1,2.5\n30,-4\n",
        "1,2.5\n30,-4",
        "1, 2.5\n30, -4\n",
        "1;2,5\n30;-4\n",
        "1\t2,5\n30\t−4\n",
        "  1   2.5\n 30  -4\n",
        "1 2,5\n30 -4\n",
        "size;starttime\n2,5;1\n-4;30\n",
        "\"START TIME\",\"SIZE\"\n\"1\",\"2,5\"\n\"30\",\"-4\"\n",
        "Arrivals, by size\n\nSTART TIME,SIZE,\n,,\n1,2.5,\n\n30,-4,\n,,\n",
        "sep=;\nSTART TIME;SIZE\n1;2,50\n30;-4,00\n",
        "Log of the day;;\nStart Time;Size;\n1;2.5;\n30;-4;\n",
        "STARTTIME SIZE\n1 2.5\n30 -4\n",
        "Log\n1,2.5\n30,-4\n",
        "who,START TIME,note,SIZE\nAda,1,\"says \"\"hi\"\",\ntwice\",2.5\nBo,30,,-4\n",
        ",START TIME,SIZE\n0,1,2.5\n1,30,-4\n",
        "# made by hand\nSTART TIME\tSIZE\n+1\t25e-1\n# a remark\n3.0E+1\t-4.\n",
        "START\xC2\xA0TIME | SIZE\n1 | \302\2402.5\n30 | -4\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check(files[i], "1 2.5 0 0;30 -4 0 0;");
}

static void test_what_is_missing_is_zero(void **state) {
    (void)state;
    check("PRIORITY,\"m(1, 2)\"\n3,7\n,8\n4\n", "0 0 7 3;0 0 8 0;0 0 0 4;");
    check("1,,3,4\n", "1 0 3 4;");
    check("SIZE\n1,5\n", "0 1.5 0 0;");
    check("START TIME\n2.5\n", "3 0 0 0;");
    check("SIZE\n", "");
    check("", "");
}

static void test_the_other_numbers_settle_a_thousands_mark(void **state) {
    (void)state;
    check("SIZE\n\"1,234\"\n0.5\n", "0 1234 0 0;0 0.5 0 0;");
    check("SIZE\n1.234\n0,5\n", "0 1234 0 0;0 0.5 0 0;");
    check("SIZE\n1,234\n0,5\n", "0 1.234 0 0;0 0.5 0 0;");
    check("SIZE\n1.234\n", "0 1.234 0 0;");
    check("SIZE\n1.234,5\n1 234 567\n1'000.25\n", "0 1234.5 0 0;0 1234567 0 0;0 1000.25 0 0;");
}

static void test_a_footer_gets_a_warning(void **state) {
    (void)state;
    check("who,SIZE\nAda,2\nSource: the log\n",
          "0 2 0 0;0 0 0 0;u.csv, row 3 has no value for any local, and is read as data; delete it "
          "if it is none");
    check_refused("who,SIZE\nAda,2\nGrand Total,2\n", "u.csv, row 3 looks like totals");
}

static void test_what_cannot_be_read_is_placed_and_explained(void **state) {
    (void)state;
    check_refused("START TIME,SIZE\n1,2\n\n3,n/a\n",
                  "1 2 0 0;u.csv, row 4, column 2 (SIZE): 'n/a' is not a number");
    check_refused("START TIME,SIZE\n1,2,5\n", "row 2, column 3: '5' is beyond the last column");
    check_refused("1,2,3,4,5\n", "row 1, column 5: '5' is one value more");
    check_refused("SIZE\n\"1,234\"\n",
                  "row 2, column 1 (SIZE): '1,234' may have a decimal mark or a thousands mark");
    check_refused("SIZE\n1.2.3\n", "is not a number");
    check_refused("SIZE\n12:30\n", "is not a number");
    check_refused("SIZE\n1e999\n", "is too large");
    check_refused("START TIME\n99999999999999999999\n", "is too large");
    check_refused("SIZE,note\n1,\"open\n2,x\n", "opens a quote that is never closed");
    check_refused("SIZE,size\n1,2\n", "row 1, column 2: the header names SIZE twice");
    check_refused("when,how big\n1,2\n", "row 1: this row is neither all numbers nor a header");
    check_refused("1,2x\n3,4\n", "row 1: this row is neither all numbers nor a header");
    check_refused("START TIME,SIZZE\n1,2\n",
                  "'SIZZE' names no local and is skipped; did you mean 'SIZE'?");
    const Column one[] = {{"GAP", TYPE_REAL}, {"PRIORITY", TYPE_INTEGER}};
    check_with(one, COUNT_OF(one), "2,5\n", "may be a decimal comma or stand before PRIORITY",
               false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_way_of_saving_gives_the_same_rows),
        cmocka_unit_test(test_what_is_missing_is_zero),
        cmocka_unit_test(test_the_other_numbers_settle_a_thousands_mark),
        cmocka_unit_test(test_a_footer_gets_a_warning),
        cmocka_unit_test(test_what_cannot_be_read_is_placed_and_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
