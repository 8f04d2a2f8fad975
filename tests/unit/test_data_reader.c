/* Data and scenario files. What they share with unit files is tested in test_unit_reader.c. */
#include "harness/testing.h"
#include "sol/support/moment.h"
#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"

enum { RATE, ROTA, ROUTE, STAFF, LOAD, PARAMETER_COUNT };

static const Column PARAMETERS[PARAMETER_COUNT] = {
    {.name = "RATE", .type = TYPE_REAL, .dimensions = 1},
    {.name = "ROTA", .type = TYPE_INTEGER, .dimensions = 1},
    {.name = "ROUTE", .type = TYPE_INTEGER, .dimensions = 2},
    {.name = "STAFF", .type = TYPE_INTEGER},
    {.name = "LOAD", .type = TYPE_REAL}};

/* What was read, or the error; a warning goes in brackets. */
typedef struct {
    Buffer said;
    Arena storage;
    Sheet *sheet;
    Listener listener;
} Outcome;

static void note_warning(void *said, uint64_t topic, const char *text) {
    (void)topic;
    buffer_printf(said, "[%s]", text);
}

static void open_sheet(Outcome *outcome, SheetKind kind, const char *text, size_t first,
                       size_t count) {
    outcome->sheet = sheet_scan(&(SheetSource){.kind = kind,
                                               .path = "d.csv",
                                               .text = text,
                                               .time_unit = TIME_UNIT_MINUTES,
                                               .columns = PARAMETERS + first,
                                               .column_count = count});
    sheet_settle(outcome->sheet, (Epoch){0}, 0);
    outcome->listener = (Listener){note_warning, &outcome->said};
}

static void add_value(Outcome *outcome, size_t parameter, Value value, const char *after) {
    buffer_printf(&outcome->said, "%.15g%s",
                  PARAMETERS[parameter].type == TYPE_REAL ? value.real : (double)value.integer,
                  after);
}

static void add_array(Outcome *outcome, size_t parameter, DataArray array) {
    const size_t width = array.columns > 0 ? array.columns : array.rows;
    for (size_t i = 0; i < array.rows * (array.columns > 0 ? array.columns : 1); i++)
        add_value(outcome, parameter, array.values[i], (i + 1) % width == 0 ? ";" : " ");
}

/* After a `*`, a part is enough. */
static void expect(Outcome *outcome, const char *expected) {
    if (*expected == '*')
        assert_contains(buffer_text(&outcome->said), expected + 1);
    else
        assert_string_equal(buffer_text(&outcome->said), expected);
    buffer_free(&outcome->said);
    arena_free(&outcome->storage);
    sheet_free(outcome->sheet);
}

static void check_columns(const char *text, const char *expected) {
    Outcome outcome = {0};
    open_sheet(&outcome, SHEET_COLUMNS, text, 0, PARAMETER_COUNT);
    DataArray arrays[PARAMETER_COUNT];
    if (read_data(outcome.sheet, outcome.listener, arrays, &outcome.storage, &outcome.said))
        for (size_t i = 0; i < PARAMETER_COUNT; i++)
            add_array(&outcome, i, arrays[i]);
    expect(&outcome, expected);
}

static void check_body(size_t parameter, const char *text, const char *expected) {
    Outcome outcome = {0};
    open_sheet(&outcome, SHEET_BODY, text, parameter, 1);
    DataArray array;
    if (read_data(outcome.sheet, outcome.listener, &array, &outcome.storage, &outcome.said))
        add_array(&outcome, parameter, array);
    expect(&outcome, expected);
}

static void check_scenarios(const char *text, const char *expected) {
    Outcome outcome = {0};
    open_sheet(&outcome, SHEET_SCENARIOS, text, 0, PARAMETER_COUNT);
    ScenarioTable table;
    const bool is_read =
        read_scenarios(outcome.sheet, outcome.listener, &table, &outcome.storage, &outcome.said);
    for (size_t row = 0; is_read && row < table.row_count; row++)
        for (size_t i = 0; i < table.column_count; i++) {
            const ScenarioColumn *column = &table.columns[i];
            if (i == 0 && table.rows[row].name)
                buffer_printf(&outcome.said, "%s: ", table.rows[row].name);
            buffer_add_text(&outcome.said, PARAMETERS[column->parameter].name);
            if (column->row > 0)
                buffer_printf(&outcome.said, "[%u,%u]", (unsigned)column->row,
                              (unsigned)column->column);
            buffer_add_char(&outcome.said, '=');
            add_value(&outcome, column->parameter, table.rows[row].values[i],
                      i + 1 < table.column_count ? " " : ";");
        }
    expect(&outcome, expected);
}

static void test_columns_replace_arrays_of_their_name(void **state) {
    (void)state;
    check_columns("hour,rota,Rate\n08:00,2,4.5\n09:00,3,8\n10:00,,120\n", "4.5 8 120;2 3;");
    check_columns("Monday\n\nRATE;ROTA\n4,5;2\n8;3,0\n120\n", "4.5 8 120;2 3;");
    check_columns("day,RATE\nMon,0:30\nSource: the log\n", "30;");
}

static void test_columns_that_cannot_be_meant(void **state) {
    (void)state;
    check_columns("RATE,ROTA\n1,2\n,3\n4,5\n",
                  "*row 3, column 1 (RATE): the cell is empty, but more values follow");
    check_columns("ROTA\n2.5\n", "*'2.5' is not whole, and ROTA is an integer");
    check_columns("ROTA\n1e19\n", "*is too large");
    check_columns("RATE,ROTA\n1\n", "*row 1, column 2: 'ROTA' has no values under it");
    check_columns("hour,calls\n1,2\n", "*the file has 'hour', 'calls'; the model has RATE, ROTA");
    check_columns("1\n2\n", "*needs a header that names an array parameter");
    check_columns("", "*the file is empty");
    check_columns("STAFF\n1\n", "*so the file sets nothing");
    check_columns("ROUTE\n1\n", "*--data ROUTE=FILE");
    check_columns("RATE[2]\n1\n", "*is one element");
    check_columns("RATE,STAFF\n1,2\n", "*'STAFF' names no array");
    check_columns("ROTA,Rate (per hour)\n1,2\n",
                  "*did you mean 'RATE'? Then rename it, or choose it with --column]1;");
    check_columns("hour,RATE\n1,5\n2,6\nTotal,11\n", "*row 4: this looks like totals");
}

static void test_a_body_of_two_dimensions(void **state) {
    (void)state;
    static const char *const files[] = {"1,2,3\n3,1,200\n",
                                        "1 2 3\n3 1 200",
                                        "Routes\n\nfirst;second;third\n1;2;3\n3;1;200,0\n",
                                        "job,a,b,c\nsmall job,1,2,3\nJob 2,3,1,200\n",
                                        "a,job,b,c,note\n1,95 kg,2,3\n3,large,1,200,checked\n",
                                        ",0,1,2\n0,1,2,3\n1,3,1,200\n",
                                        "from/to,1,2,3\n1,1,2,3\n2,3,1,200\n",
                                        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,3\n\"2\",3,1,200\n",
                                        "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 3\n\"2\" 3 1 200\n",
                                        "day,08:00,09:00,10:00\nMon,1,2,3\nTue,3,1,200\n",
                                        "sep=;\n# by job\n1;2;3;\n;;;\n3;1;200;\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check_body(ROUTE, files[i], "1 2 3;3 1 200;");
    check_body(ROUTE, "small\t1\t2\t3\nlarge\t3\t1\t200\n",
               "*--skip-rows 0 for values]1 2 3;3 1 200;");
    check_body(ROUTE, "\t1\t2\n\t3\t4\n", "1 2;3 4;");
    check_body(ROUTE, "4\n5\n", "4;5;");
    check_body(ROUTE, "1,2,3\n4,5\n", "*row 2, column 3 (ROUTE): the cell is empty");
    check_body(ROUTE, "1,2\n4,5,6\n", "*'6' is one value more than the first row has");
    check_body(ROUTE, "1,NA\n4,5\n", "*row 1, column 2 (ROUTE): 'NA' is not a number");
    check_body(ROUTE, "x,2,7\n4,5,6\n", "*row 1, column 1 (ROUTE): 'x' is not a number");
    check_body(ROUTE, ",2,7\n4,5,6\n", "*row 1, column 1 (ROUTE): the cell is empty");
    check_body(ROUTE, "a,b\n", "*has no values for ROUTE");
}

static void test_a_body_of_one_dimension(void **state) {
    (void)state;
    static const char *const files[] = {"4.5\n8\n120\n",
                                        "4.5,8,120\n",
                                        "4,5;8;120",
                                        "calls\n4,5\n8\n120\n",
                                        "RATE,4.5,8,120\n",
                                        "RATE\n4.5,8,120\n",
                                        "hour,rate\n1,4.5\n2,8\n3,120\n",
                                        "day,calls\nMon,4.5\nTue,8\nWed,120\n",
                                        "08:00,09:00,10:00\n4.5,8,120\n",
                                        ",0\n0,4.5\n1,8\n2,120\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check_body(RATE, files[i], "4.5 8 120;");
    check_body(RATE, "RATE\n4,5\n", "*--separator none]4.5;");
    check_body(RATE, "2024-03-01 08:00\n2024-03-02 08:00\n", "480 1920;");
    check_body(RATE, "hour,calls\n1,4\n2,8\n", "*RATE has one dimension");
    check_body(RATE, "NA\n5\n", "*row 1, column 1 (RATE): 'NA' is not a number");
    check_body(RATE, "calls\n２０\n5\n", "*row 2, column 1 (RATE): '２０' is not a number");
    check_body(RATE, "4\n\n5\n", "*row 3, column 1 (RATE): '5' follows an empty row");
    check_body(RATE, "calls\nabout 20\n5\n6\n", "*'about 20' is not a number");
    check_body(RATE, "4,x,8\n", "*'x' is not a number");
    check_body(RATE, "", "*has no values for RATE");
}

static void test_a_scenario_for_each_row(void **state) {
    (void)state;
    check_scenarios(
        "name,STAFF,load\ntoday,2,0.5\n\"more, later\",3,1:30\n2025,5,90.5\n",
        "today: STAFF=2 LOAD=0.5;more, later: STAFF=3 LOAD=90;2025: STAFF=5 LOAD=90.5;");
    check_scenarios("rate(2);\"ROUTE[1, 3]\";RATE[1]\n4,5;2;1\n",
                    "RATE[2,0]=4.5 ROUTE[1,3]=2 RATE[1,0]=1;");
    check_scenarios(",STAFF\n0,2\n1,3\n", "STAFF=2;STAFF=3;");
    check_scenarios("name,STAFF\nstaff,2\nTotal,3\n",
                    "*row 3: this looks like totals, and is read as data; delete it if it is "
                    "none]staff: STAFF=2;Total: STAFF=3;");
    check_scenarios("case,STAFF\nlow,2\n",
                    "*did you mean 'name'? Then rename it, or choose it with --column]STAFF=2;");
}

static void test_scenarios_that_cannot_be_meant(void **state) {
    (void)state;
    check_scenarios("LOAD,STAF\n1,2\n", "*'STAF' is not a parameter; did you mean 'STAFF'?");
    check_scenarios("LOAD,seed\n1,2\n", "*or one of RATE, ROTA, ROUTE, STAFF, LOAD");
    check_scenarios("STAFF,LOAD\n1,\n", "*row 2, column 2 (LOAD): the cell is empty");
    check_scenarios("STAFF\n1.5\n", "*is not whole");
    check_scenarios("name,STAFF\na,1\nb,2\na,3\n",
                    "*row 4, column 1: 'a' is also the name in row 2");
    check_scenarios("name,STAFF\n,1\n", "*has no name");
    check_scenarios("name\na\n", "*the scenarios set nothing");
    check_scenarios("STAFF\n", "*no scenarios under it");
    check_scenarios("RATE\n1\n", "*must name one element of the array, as RATE[1] does");
    check_scenarios("RATE[0]\n1\n", "*subscripts start at 1");
    check_scenarios("RATE[1],rate(01)\n1,2\n", "*the header names RATE[1] twice");
    check_scenarios("a,b\n1,2\n", "*the file has 'a', 'b'; the model has RATE");
}

static void test_the_header_shows_the_separator(void **state) {
    (void)state;
    check_body(RATE, "Day,Calls\n1-Mar,20\n2-Mar,45\n", "20 45;");
    check_body(RATE, "1-Mar,20\n2-Mar,45\n", "20 45;");
    check_body(RATE, "Hour,Calls\n08:00,20\n09:00,45\n", "20 45;");
    check_body(RATE, "RATE\n100,200,300\n", "*--separator none]100 200 300;");
    check_columns("RATE\n100,200,300\n", "*--separator none]100 200 300;");
    check_body(RATE, "RATE\n1,002,000\n2,500,000\n", "1002000 2500000;");
    check_body(RATE, "calls\n4,5\n6,5\n", "*--separator none");
    check_body(RATE, "\"Day,Calls\nMon,20\n", "*opens a quote that is never closed");
}

static void test_nothing_is_dropped_or_taken_for_data_in_silence(void **state) {
    (void)state;
    check_body(RATE, "Day,Calls\nSun,\nMon,20\n", "*row 2, column 2 (RATE): the cell is empty");
    check_body(RATE, "Day Calls\nMon 1,5\nTue 2,5\n", "*--separator blank");
    check_body(RATE, "Day,Calls\nMon,about 20\nTue,45\n", "*row 2");
    check_body(RATE, "calls\n4,5\n", "*--separator blank]4 5;");
    check_body(RATE, "Sun,\nMon,20\nTue,45\n", "*row 1: this is left out as headings");
    check_body(RATE, "Day,Calls\nSun,closed\nMon,20\n", "*row 2: this is left out as headings");
    check_body(ROUTE, "Day,8,9,10\nMon,20,21,22\n", "*--skip-rows 0 for values]20 21 22;");
    check_body(ROUTE, "Hour,Mon,Tue\n08:00,20,21\n", "*by their headings]20 21;");
    check_body(ROUTE, "From,Staff\n08:00,2\n", "*by their headings]480 2;");
    check_body(ROUTE, "Day,a,b,Total\nMon,1,2,3\n", "*column 4: 'Total' looks like totals");
    check_body(ROUTE, "Day,a,b\nTotal,4,6\nMon,1,2\nTue,3,4\n", "*row 2: this looks like totals");
    check_scenarios("name,STAFF\n“Lean” plan,2\n\"“A”, b\",3\n\"B\" c,4\n",
                    "“Lean” plan: STAFF=2;“A”, b: STAFF=3;\"B\" c: STAFF=4;");
}

static void test_no_date_or_number_is_read_across_the_separator(void **state) {
    (void)state;
    check_body(RATE, "Day,Calls\nMar 1,20\nMar 2,45\n", "20 45;");
    check_body(RATE, "Day,Calls 2024\n1. Mar,20\n2. Mar,45\n", "20 45;");
    check_body(RATE, "Month,Calls\nJan 2024,20\nFeb 2024,45\n", "20 45;");
    check_body(RATE, "Day,Calls\nMar 1,1200\nMar 2,1450\n", "*--separator none]1200 1450;");
    check_body(RATE, "1 Mar,20\n2 Mar,45\n", "*--separator none]20 45;");
    check_body(RATE, "1 Mar 24\n2 Mar 24\n", "*put a comma between them]0 1440;");
    check_body(RATE, "Day\nMarch 1, 2024\nMarch 2, 2024\n", "0 1440;");
    check_body(RATE, "Hour,Calls\n8,20\n9\n", "*RATE has one dimension");
    check_body(RATE, "Calls, per hour\n8,5\n9\n", "8.5 9;");
    check_body(RATE, "Calls per day, 2024\n4,5\n6\n", "4.5 6;");
    check_body(RATE, "RATE\n\"3\",\n\"4\",\n", "3 4;");
    check_body(RATE, "Mon, 20\n21\n", "*--skip-rows 1 says so]21;");
    check_body(ROUTE, "1 234\n567\n", "*--separator blank]1234;567;");
}

static void test_numbers_that_may_be_headings_or_labels(void **state) {
    (void)state;
    check_body(RATE, "Week 12\nMon 20\nTue 45\n", "*--skip-rows 0 for values]12 20 45;");
    check_body(RATE, "Ward,2024\nA,20\nB,45\n", "*--skip-rows 0 for values]2024 20 45;");
    check_body(RATE, "A,12\nB,20\n", "12 20;");
    check_body(ROUTE, "Ward,8,12\nA,20,7\n", "*--skip-rows 0 for values]8 12;20 7;");
    check_body(ROUTE, "Hour,Mon,Tue\n8,20,21\n12,5,7\n", "*their headings]8 20 21;12 5 7;");
    check_body(ROUTE, "Job,a,b\n1,20,21\n2,5,7\n", "*their headings]1 20 21;2 5 7;");
    check_body(ROUTE, "a,b,c\n1,2,3\n2,3,1\n3,1,2\n", "1 2 3;2 3 1;3 1 2;");
    check_body(RATE, "Period,Calls\n6AM-7AM,20\n7AM-8AM,45\n", "20 45;");
    check_body(ROUTE, "Day,8am,9 AM\n1st,20,7\n2nd,45,3\n", "20 7;45 3;");
}

static void test_totals_under_any_label(void **state) {
    (void)state;
    check_body(ROUTE, "Day,a,b,All\nMon,1,2,3\nTue,3,4,7\n", "*column 4: 'All' looks like totals");
    check_body(ROUTE, "Day,a,b\nAll,4,6\nMon,1,2\nTue,3,4\n", "*row 2: this looks like totals");
    check_body(RATE, "Day,Calls\nMon,1\nWeek 1 Total,1\nMon,5\nTue,3\nWed,7\n",
               "*row 3: this looks like totals");
    check_body(ROUTE, "Day,a,b,c\nMon,1,2,3\nTue,3,4,8\n", "1 2 3;3 4 8;");
}

static void test_other_shapes_of_table(void **state) {
    (void)state;
    check_body(ROUTE, "instance tiny\n2 2\n0 5 1 3\n1 2 0 4\n",
               "*--skip-rows 2 says so]0 5 1 3;1 2 0 4;");
    check_body(ROUTE, "2 2\n0 5\n1 2\n", "2 2;0 5;1 2;");
    check_body(ROUTE, "| job | a | b |\n|:--|--:|--:|\n| x | 1 | 5 |\n| y | 3 | 4 |\n", "1 5;3 4;");
    check_body(ROUTE, ",a,,b\n,1,,5\n,3,,4\n", "1 5;3 4;");
    check_columns("RATE,4.5,8,120\nrota,2,3\n", "4.5 8 120;2 3;");
    check_columns("hour;8;9\nnote;a;b\nRATE;4,5;8\n", "4.5 8;");
    check_columns("hour,8,9\n\nRATE,4,x\n", "*row 3, column 3 (RATE): 'x' is not a number");
    check_columns("day,Mon,Tue,Total\nRATE,4,5,9\n", "*column 4: this looks like totals");
    check_columns("RATE,2024\n5,6\n", "5;");
}

static void test_clock_times_of_options(void **state) {
    (void)state;
    double seconds;
    assert_true(parse_clock_time("1:30:00.5", &seconds) && seconds == 5400.5);
    assert_true(parse_clock_time("100:05", &seconds) && seconds == 360300);
    assert_false(parse_clock_time("90", &seconds) || parse_clock_time("1:5", &seconds) ||
                 parse_clock_time("1:60", &seconds) || parse_clock_time("1:30:", &seconds));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_columns_replace_arrays_of_their_name),
        cmocka_unit_test(test_columns_that_cannot_be_meant),
        cmocka_unit_test(test_a_body_of_two_dimensions),
        cmocka_unit_test(test_a_body_of_one_dimension),
        cmocka_unit_test(test_a_scenario_for_each_row),
        cmocka_unit_test(test_scenarios_that_cannot_be_meant),
        cmocka_unit_test(test_the_header_shows_the_separator),
        cmocka_unit_test(test_nothing_is_dropped_or_taken_for_data_in_silence),
        cmocka_unit_test(test_no_date_or_number_is_read_across_the_separator),
        cmocka_unit_test(test_numbers_that_may_be_headings_or_labels),
        cmocka_unit_test(test_totals_under_any_label),
        cmocka_unit_test(test_other_shapes_of_table),
        cmocka_unit_test(test_clock_times_of_options),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
