/* Unit files as people and spreadsheets save them. */
#include <string.h>

#include "harness/testing.h"
#include "sol/support/file.h"
#include "sol/tabular/unit_reader.h"

static const Column COLUMNS[] = {{.name = "START TIME", .type = TYPE_INTEGER},
                                 {.name = "SIZE", .type = TYPE_REAL},
                                 {.name = "M[1,2]", .type = TYPE_INTEGER},
                                 {.name = "PRIORITY", .type = TYPE_INTEGER}};
static const Need UNNEEDED[COUNT_OF(COLUMNS)] = {NEED_NONE};
static const Need NEEDED[] = {NEED_POSSIBLE, NEED_CERTAIN, NEED_NONE, NEED_NONE};
static const Locals ALL = {COLUMNS, UNNEEDED, COUNT_OF(COLUMNS)};
static const Locals TWO_NEEDED = {COLUMNS, NEEDED, COUNT_OF(COLUMNS)};
static const Locals SIZE_ONLY = {COLUMNS + 1, UNNEEDED, 1};

static void note_warning(void *warnings, uint64_t topic, const char *text) {
    (void)topic;
    buffer_printf(warnings, "[%s]", text);
}

/* Gives each row as `a b c d;`, then any error, then each warning in brackets. `expected` is all of
 * that, or with `*` at an end a part of it. */
static void check_source(const Locals *locals, SheetSource source, Epoch start,
                         const char *expected) {
    Buffer rows = {0};
    Buffer warnings = {0};
    Buffer part = {0};
    source.path = "u.csv";
    source.columns = locals->columns;
    source.column_count = locals->count;
    Sheet *sheet = sheet_scan(&source);
    sheet_settle(sheet, start, 0);
    UnitReader *reader =
        unit_reader_create(sheet, DIALECT_SOL, (Listener){note_warning, &warnings});
    UnitField fields[COUNT_OF(COLUMNS)];
    while (unit_reader_read(reader, locals, fields, &rows) == ROW_READ)
        for (size_t i = 0; i < locals->count; i++)
            buffer_printf(&rows, "%.15g%c",
                          locals->columns[i].type == TYPE_REAL ? fields[i].value.real
                                                               : (double)fields[i].value.integer,
                          i + 1 < locals->count ? ' ' : ';');
    buffer_add_text(&rows, buffer_text(&warnings));
    buffer_add(&part, expected + (*expected == '*'), strcspn(expected + (*expected == '*'), "*"));
    if (*expected == '*')
        assert_contains(buffer_text(&rows), buffer_text(&part));
    else if (part.length < strlen(expected) && rows.length > part.length)
        rows.length = part.length;
    if (*expected != '*')
        assert_string_equal(buffer_text(&rows), buffer_text(&part));
    unit_reader_close(reader);
    sheet_free(sheet);
    buffer_free(&rows);
    buffer_free(&warnings);
    buffer_free(&part);
}

static void check_with(const Locals *locals, TimeUnit unit, const char *text,
                       const char *expected) {
    check_source(locals, (SheetSource){.text = text, .time_unit = unit}, (Epoch){0}, expected);
}

static void check(const char *text, const char *expected) {
    check_with(&ALL, TIME_UNIT_NONE, text, expected);
}

static void check_needed(const char *text, const char *expected) {
    check_with(&TWO_NEEDED, TIME_UNIT_NONE, text, expected);
}

static void check_minutes(const char *text, const char *expected) {
    check_with(&SIZE_ONLY, TIME_UNIT_MINUTES, text, expected);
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
        "STARTTIME SIZE x,y\n1 2,5 7\n30 -4 7\n",
        "Log\n1,2.5\n30,-4\n",
        "```csv\n1,2.5\n30,-4\n```\n",
        "who,START TIME,note,SIZE\nAda,1,\"says \"\"hi\"\",\ntwice\",2.5\nBo,30,,-4\n",
        ",START TIME,SIZE\n0,1,2.5\n1,30,-4\n",
        "# made by hand\nSTART TIME\tSIZE\n+1\t25e-1\n# a remark\n3.0E+1\t-4.\n",
        "START TIME,SIZE\n1,2.5\nSTART TIME,SIZE\n30,-4\n",
        "who,START TIME,SIZE\nAda,1,2.5\nwho,START TIME,SIZE\nBo,30,-4\n",
        "2024-03-01\nSTART TIME,SIZE\n1,2.5\n30,-4\n",
        "START\xC2\xA0TIME | SIZE\n1 | \302\2402.5\n30 | -4\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check(files[i], "1 2.5 0 0;30 -4 0 0;");
}

static void test_what_is_missing_is_zero(void **state) {
    (void)state;
    check("PRIORITY,\"m(1, 2)\"\n3,7\n,8\n4\n", "0 0 7 3;0 0 8 0;0 0 0 4;");
    check("\t1\n\t2\n", "1 0 0 0;2 0 0 0;");
    check("1,,3,4\n", "1 0 3 4;");
    check("SIZE\n1,5\n", "0 1.5 0 0;");
}

static void test_the_other_numbers_settle_a_thousands_mark(void **state) {
    (void)state;
    check("SIZE\n\"1,234\"\n0.5\n", "0 1234 0 0;0 0.5 0 0;");
    check("SIZE\n1.234\n0,5\n", "0 1234 0 0;0 0.5 0 0;");
    check("SIZE\n1,234\n0,5\n", "0 1.234 0 0;0 0.5 0 0;");
    check("SIZE\n1.234\n", "0 1.234 0 0;");
    check("SIZE\n1.234,5\n1 234 567\n1'000.25\n", "0 1234.5 0 0;0 1234567 0 0;0 1000.25 0 0;");
}

static void test_a_point_that_marks_thousands(void **state) {
    (void)state;
    check("START TIME;SIZE\n900;4\n1.100;3\n1.002.000;1\n", "900 4 0 0;1100 3 0 0;1002000 1 0 0;");
    check("START TIME;SIZE\n1,100;3\n1,002,000;1\n", "1100 3 0 0;1002000 1 0 0;");
    check("START TIME;SIZE\n1.100;0.5\n1.002.000;1.250\n", "1100 0.5 0 0;1002000 1.25 0 0;");
    check("START TIME;SIZE\n900;4\n1.100;3\n",
          "900 4 0 0;1100 3 0 0;[u.csv, row 3, column 1 (START TIME): '1.100' is read with a "
          "thousands mark*");
    check("SIZE;note\n900;a\n1.100;b\n", "0 900 0 0;0 1100 0 0;[*");
    check("START TIME\n900\n1.100\n", "900 0 0 0;1100 0 0 0;[*");
    check("SIZE;note\n1.125;a\n", "0 1.125 0 0;[u.csv, row 2, column 1 (SIZE): '1.125' is read "
                                  "with a decimal mark*");
    check("SIZE;cost\n1.125;0.5\n", "0 1.125 0 0;");
    check("SIZE;note\n1,125;a\n", "0 1.125 0 0;");
    check("SIZE,note\n1.125,a\n2.500,b\n", "0 1.125 0 0;0 2.5 0 0;");
}

static void test_a_comma_that_may_have_cut_a_number(void **state) {
    (void)state;
    check("START TIME,SIZE,PRIORITY\n900,4,\n1,100,3,\n",
          "900 4 0 0;u.csv, row 3, column 1 (START TIME): '1' and '100' may be one number*");
    check("START TIME,SIZE,PRIORITY\n1,100,3,\n", "*'1' and '100' are read as two cells");
    check("START TIME,SIZE,PRIORITY\n9,4,\n10,2,5,\n", "*are read as two cells");
    check("START TIME,SIZE,note\n900,4\n1,100,3\n", "*'1' and '100' are read as two cells");
    check("START TIME,SIZE,note\n90,4,\n1,050,3\n", "*'1' and '050' are read as two cells");
    check("900,4\n1,100,3\n", "*'1' and '100' are read as two cells");
    check("START TIME,SIZE\n1,100,\n2,50,\n", "1 100 0 0;2 50 0 0;");
    check("START TIME,SIZE,PRIORITY\n1,100\n2,200,1\n", "1 100 0 0;2 200 0 1;");
    check("START TIME,SIZE\n1,050\n2,100\n", "1 50 0 0;2 100 0 0;");
}

static void test_no_row_is_lost_in_silence(void **state) {
    (void)state;
    check("ticket,START TIME,SIZE\n# 101,10,4\n# 102,12,3\n", "10 4 0 0;12 3 0 0;");
    check("ticket,START TIME,SIZE\nA7,1,2\n# 101,10,4\n",
          "1 2 0 0;10 4 0 0;[u.csv, row 3: this starts like a remark but has the shape of a row, "
          "and is read*");
    check("ticket,START TIME,SIZE\n100,1,2\n# 101,10,4\n", "*shape of a row, and is skipped");
    check("START TIME,SIZE\n1,2\n# 10,4\n", "1 2 0 0;[u.csv, row 3: this starts like a remark*");
    check("START TIME,SIZE\n1,2\n## 10,4\n# lunch, then rain\n# 5\n", "1 2 0 0;");
    check("kind,SIZE\nweight,1\nsize,2\nweight,4\n", "0 1 0 0;0 2 0 0;0 4 0 0;");
    check("who,SIZE\n\"Ada,1\n\"Bo,2\n", "*row 2: a quote here runs on to row 3");
    check("SIZE\n1\n\"\"\n2\n", "*row 3: the cell is empty, and its row is skipped");
}

static void test_what_the_model_needs_and_does_not_get(void **state) {
    (void)state;
    check_needed("START TIME,size_kg\n1,2\n",
                 "1 0 0 0;[u.csv, row 1: there is no column for SIZE, which the model reads and "
                 "nothing else sets, so 0 is used; the file has 'START TIME', 'size_kg'.*");
    check_needed("Start time (min),SIZE\n1,2\n", "*is skipped; did you mean 'START TIME'?");
    check_needed("SIZE,note\n2,a\n", "0 2 0 0;");
    check_needed("START TIME,SIZE\n1,\n2,\n", "1 0 0 0;2 0 0 0;[u.csv, row 2, column 2 (SIZE): the "
                                              "cell is empty*");
    check_needed("START TIME,SIZE\n,2\n", "*column 1 (START TIME): the cell is empty");
    check_needed("1,2\n3\n", "*row 2, column 2 (SIZE): the cell is empty");
    check_needed("START TIME,SIZE,PRIORITY\n1,2,\n", "1 2 0 0;");
    check("START TIME\n2.5\n4.0\n",
          "3 0 0 0;4 0 0 0;[u.csv, row 2, column 1 (START TIME): '2.5' is "
          "read as 3*");
    check("SIZE\n", "[u.csv: the file has a header but no rows*");
    check("", "[u.csv: the file has no rows*");
}

static void test_a_footer_gets_a_warning(void **state) {
    (void)state;
    static const char *const footed[] = {"who,SIZE\nAda,2\nGrand Total:,2\n",
                                         "who,SIZE\nAda,2\nBo,5\nИтого,7\n",
                                         "id,SIZE\n1,2\n2,5\nHeildarfjöldi,9\n",
                                         "who,SIZE\nAda,2\nBo,5\n,7\n",
                                         "START TIME,SIZE\n1,2\n4,5\n5,7\n",
                                         "START TIME,SIZE\n1,2\n4,5\n,7\n",
                                         "SIZE\n2\n5\n\n7\n",
                                         "SIZE\n0.333\n5\n1.333\n6.67\n",
                                         "who,SIZE\nA,2\nB,5\nC,8\nX,15\nY,5\n",
                                         "who,SIZE\nAda,2\nBo,5\n,3.5\n"};
    for (size_t i = 0; i < COUNT_OF(footed); i++)
        check(footed[i], "*looks like totals");
    check("who,SIZE\nAda,2\nSource: the log\n",
          "0 2 0 0;0 0 0 0;[u.csv, row 3: this has no value*");
    check("SIZE\n1\n2\n3\n", "0 1 0 0;0 2 0 0;0 3 0 0;");
    check("who,SIZE\nAda,5\nBo,5\n,5\n", "0 5 0 0;0 5 0 0;0 5 0 0;");
    check("START TIME,SIZE\n1,2\n2,3\n3,5\n9,1\n", "1 2 0 0;2 3 0 0;3 5 0 0;9 1 0 0;");
}

static void test_clock_times_are_that_long_after_zero(void **state) {
    (void)state;
    check_minutes("SIZE\n08:15\n1:30:00\n25:00\n0:00:01.5\n12:05 AM\n1:00 pm\n2 days 00:30:00\n7\n",
                  "495;90;1500;0.025;5;780;2910;7;[*");
    check_minutes("08:15\n09:00\n", "495;540;");
    check_with(&SIZE_ONLY, TIME_UNIT_HOURS, "SIZE\n0:20\n", "0.333333333333333;");
    check_with(&SIZE_ONLY, TIME_UNIT_MILLISECONDS, "SIZE\n0:00:00.000000250\n", "0.00025;");
    check_with(&SIZE_ONLY, TIME_UNIT_NANOSECONDS, "SIZE\n8:00\n",
               "*later than the clock can count");
    check_with(&SIZE_ONLY, TIME_UNIT_UNITS, "SIZE\n8:00\n", "*declare 'time in minutes;'");
    check("SIZE\n12:30\n", "*'12:30' is a clock time, but the model does not say how long");
    check_minutes("SIZE\n8:75\n", "*is not a number: write a time as 08:15");
}

static void test_dates_count_from_the_earliest_midnight(void **state) {
    (void)state;
    static const char *const files[] = {"SIZE\n2024-03-01 08:15\n2024-02-28\n",
                                        "2024-03-01 08:15\n2024-02-28 00:00\n",
                                        "SIZE\n2024/03/01T08:15:00.000\n2024/2/28\n",
                                        "SIZE;note\n01.03.2024 08:15;a\n28.02.2024;b\n",
                                        "SIZE\n3/1/2024 8:15 AM\n2/28/2024 12:00 AM\n",
                                        "SIZE\n3/1/24 8:15\n2/28/24 0:00\n",
                                        "SIZE,note\n\"March 1, 2024 08:15\",a\n28-Feb-24,b\n",
                                        "SIZE\n2024-03-01T09:15+02:00\n2024-02-28T00:00+0100\n",
                                        "SIZE\n2024-03-01T08:15:00Z\n2024-02-28 00:00:00 UTC\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check_minutes(files[i], "3375;0;");
    check_minutes("1 Mar 2024\n2 Mar 2024\n", "0;1440;");
    check_minutes("SIZE\n1900-02-28\n1900-03-01\n1901-01-01\n", "0;1440;442080;");
    check_minutes("SIZE,left\n01/03/2024,13/03/2024\n02/03/2024,14/03/2024\n", "0;1440;");
    check_minutes("booked,SIZE\n2024-02-28,2024-03-01\n",
                  "2880;[u.csv, row 2, column 1: this column is skipped, but has the file's "
                  "earliest date, so time 0 is 2 days before*");
    check_minutes("SIZE\n01/01/2024\n02/01/2024\n",
                  "u.csv, row 2, column 1 (SIZE): '01/01/2024' is "
                  "among dates whose day and month*");
    check_minutes("SIZE\n2024-03-13\n45365\n", "*'45365' is in a column of both dates and other");
    check_minutes("SIZE\n24-03-15\n24-03-16\n", "*could be either way round");
    check_minutes("SIZE\n13/01/2024\n01/13/2024\n", "*others that have the month first");
    check_minutes("SIZE\n2023-02-29\n", "*is not a date of the calendar");
    check_minutes("SIZE\n2024-03-01T08:15Z\n2024-03-01T09:15\n", "*has no time zone");
    check("SIZE\n2024-03-01\n", "*is a date, but the model does not say");
}

static void test_text_gets_its_cure(void **state) {
    (void)state;
    check("SIZE\nTRUE\n", "*'TRUE' is not a number: write 1 for true and 0 for false");
    check("SIZE\nNA\n", "*stands for a missing value");
    check("SIZE\n#DIV/0!\n", "*formula");
    check("SIZE\n12 min\n", "*no unit or currency");
    check("SIZE\n$12\n", "*no unit or currency");
    check("SIZE\n(12)\n", "*minus sign");
    check("SIZE\n1\nSumme\n", "*delete the row if it is not data");
}

static void test_what_cannot_be_read_is_placed_and_explained(void **state) {
    (void)state;
    check("START TIME,SIZE\n1,2\n\n3,n/a\n",
          "*1 2 0 0;u.csv, row 4, column 2 (SIZE): 'n/a' is not a number");
    check("START TIME,SIZE\n1,2,5\n", "*row 2, column 3: '5' is beyond the last column");
    check("1,2,3,4,5\n", "*row 1, column 5: '5' is one value more");
    check("SIZE\n\"1,234\"\n",
          "*row 2, column 1 (SIZE): '1,234' may have a decimal mark or a thousands mark");
    check("SIZE\n1.2.3\n", "*is not a number");
    check("SIZE\n1e999\n", "*is too large");
    check("START TIME\n9999999999999999999\n", "*is too large");
    check("START TIME\n99999999999999999999\n", "*is too large");
    check("SIZE,note\n1,\"open\n2,x\n", "*opens a quote that is never closed");
    check("SIZE,size\n1,2\n", "*row 1, column 2: the header names SIZE twice");
    check("when,how big\n1,2\n",
          "*row 1: this row is neither all numbers nor a header that names a local: it has 'when', "
          "'how big', and the model wants START TIME, SIZE, M[1,2], PRIORITY");
    check("Size class,id\n4,1\n", "*it has 'Size class', 'id'");
    check("Size class\tPriority class\n4\t1\n", "*it has 'Size class', 'Priority class'");
    check("Log\nwho;how big\nAda;2\nBo;3\n", "*row 2: this row is neither");
    check("1,2x\n3,4\n", "*row 1: this row is neither all numbers nor a header");
    check("START TIME,SIZZE\n1,2\n",
          "*'SIZZE' names no local and is skipped; did you mean 'SIZE'?");
    check_with(&(Locals){COLUMNS + 1, UNNEEDED, 2}, TIME_UNIT_NONE, "2,5\n",
               "*may be a decimal comma or stand before PRIORITY");
}

static void test_a_row_is_never_the_header(void **state) {
    (void)state;
    check("START TIME,class,dept\n0,normal,sales\n1,priority,size\n", "0 0 0 0;1 0 0 0;");
    check("START TIME,class,dept\n0,normal,sales\nNA,priority,size\n", "0 0 0 0;u.csv, row 3*");
    check("Size,large\nRows,2\n\nSTART TIME,SIZE,id\n1,2,a\n", "1 2 0 0;");
    check("a,1\nid,SIZE\nb,2\n", "0 2 0 0;[u.csv, row 1: this has the shape of a row*");
}

static void test_headings_match_by_letters_and_digits(void **state) {
    (void)state;
    check("start_time,Size (),m.1.2.\n1,2,3\n", "1 2 3 0;");
    check("start.time\n1\n", "1 0 0 0;");
    check("start_time,START TIME\n1,2\n", "2 0 0 0;");
    check("start_time,start.time\n1,2\n", "*names START TIME twice");
    check("Size: 5\n1,2.5\n", "1 2.5 0 0;");
    check("Size:\n1,2.5\n", "1 2.5 0 0;");
}

static void test_ordinary_files(void **state) {
    (void)state;
    check("SIZE\n94.01%\n45 %\n", "0 0.9401 0 0;0 0.45 0 0;");
    check("| START TIME | SIZE |\n|---|--:|\n| 1 | 2.5 |\n", "1 2.5 0 0;");
    check("+---+------+\n| a | SIZE |\n+---+------+\n| x | 2 |\n+---+------+\n", "0 2 0 0;");
    check("START TIME|SIZE\n--|--\n", "*stands for a missing value");
    check_minutes("SIZE,id\n\"9:05\xE2\x80\xAF"
                  "AM\",1\n",
                  "545;");
    check_minutes("SIZE\n03/04/2024 08:00\n03/04/2024 09:30\n", "480;570;");
    check_minutes(
        "SIZE\n03/04/2024\n04/04/2024\n",
        "*as 2024-04-03 with --read-as 'SIZE=dmy' or 2024-03-04 with --read-as 'SIZE=mdy'");
    check("\"SIZE,note\n1,2\n", "*opens a quote that is never closed");
}

static void test_a_cell_may_hold_a_member_or_its_number(void **state) {
    (void)state;
    static const char *members[] = {"RED", "DARK AMBER", "GREEN"};
    static const Category triage = {"TRIAGE", members, COUNT_OF(members)};
    static const Column columns[] = {{.name = "LEVEL", .category = &triage}, {.name = "PRIORITY"}};
    const Locals locals = {columns, UNNEEDED, COUNT_OF(columns)};
    check_with(&locals, TIME_UNIT_NONE, "id,level\na,Green\nb,dark_amber\nc,1\n", "3 0;2 0;1 0;");
    check_with(&locals, TIME_UNIT_NONE, "green,4\nred,5\n", "3 4;1 5;");
    check_with(&locals, TIME_UNIT_NONE, "level\nblue\n",
               "*'blue' is none of RED, DARK AMBER, GREEN");
    check_with(&locals, TIME_UNIT_NONE, "level\n4\n", "*'4' is none of RED");
}

static void check_option(ColumnOption option, const char *text, const char *expected) {
    option.name = "size";
    const SheetSource source = {
        .text = text, .time_unit = TIME_UNIT_MINUTES, .choices = &option, .choice_count = 1};
    check_source(&SIZE_ONLY, source, (Epoch){0}, expected);
}

static void test_the_user_says_where_and_what_a_column_is(void **state) {
    (void)state;
    check_option((ColumnOption){.heading = "kg"}, "size,KG\n1,2\n", "2;");
    check_option((ColumnOption){.heading = "Date+Time"},
                 "Time,Date\n23:50,2024-03-01\n12:10 AM,2024-03-02\n", "1430;1450;");
    check_option((ColumnOption){.heading = "Date+Time"}, "Date,Time\n2024-03-01,\n",
                 "*are not a date and a time");
    check_option((ColumnOption){.form = FORM_MINUTES_SECONDS}, "SIZE\n5:06\n0:01.5\n1:00:30\n",
                 "5.1;0.025;60.5;");
    check_option((ColumnOption){.form = FORM_HOURS_MINUTES}, "SIZE\n5:06\n0:30\n", "306;30;");
    check_option((ColumnOption){.form = FORM_DMY}, "SIZE\n01/03/2024\n02/03/2024\n", "0;1440;");
    check_option((ColumnOption){.form = FORM_MDY}, "SIZE\n01/03/2024\n02/03/2024\n", "0;44640;");
    check_option((ColumnOption){.form = FORM_MDY}, "SIZE\n13/03/2024\n",
                 "*not a date of the calendar");
    check_option((ColumnOption){.form = FORM_UNIX}, "SIZE\n1710317700\n1710374430\n",
                 "495;1440.5;");
    check_option((ColumnOption){.form = FORM_UNIX}, "SIZE\n1710317700000\n",
                 "*not a date of the calendar");
    check_option((ColumnOption){.form = FORM_EXCEL}, "SIZE\n45364.3444444444\n45365\n",
                 "496;1440;");
    check_option((ColumnOption){.form = FORM_UNIT, .unit = TIME_UNIT_SECONDS},
                 "SIZE\n90\n0:02:00\n", "1.5;2;");
}

static void check_from(int64_t hour, const char *text, const char *expected) {
    static const Column columns[] = {{.name = "AT", .type = TYPE_REAL, .is_moment = true},
                                     {.name = "TAKES", .type = TYPE_REAL}};
    check_source(&(Locals){columns, UNNEEDED, COUNT_OF(columns)},
                 (SheetSource){.text = text, .time_unit = TIME_UNIT_MINUTES},
                 (Epoch){true, false, hour * MICROSECONDS_A_DAY / 24}, expected);
}

static void test_times_of_day_count_from_the_start_and_lengths_do_not(void **state) {
    (void)state;
    check_from(18, "AT,TAKES\n18:05,0:04:30\n19:00,0:03:00\n", "5 4.5;60 3;");
    check_from(22, "AT,TAKES\n23:50,1\n00:10,1\n", "110 1;130 1;");
    check_from(22, "AT,TAKES\n00:10,1\n", "130 1;");
    check_from(9, "AT,TAKES\n08:30,1\n09:30,1\n",
               "-30 1;30 1;[u.csv, row 2, column 1 (AT): '08:30' is before --start*");
    check_from(6, "AT,TAKES\n07:00,8:00\n", "*--read-as 'TAKES=clock' or 'TAKES=h:mm'");
    check_from(6, "AT,TAKES\n2024-03-01 07:00,8:00\n", "60 480;");
    check_minutes("SIZE\n23:50\n00:10\n",
                  "1430;10;[u.csv, row 3, column 1 (SIZE): '00:10' goes backwards*");
    check_minutes("SIZE\n0:04:30\n0:03:00\n", "4.5;3;");
}

static void test_a_file_past_the_limit_is_not_read(void **state) {
    (void)state;
    Buffer contents = {0};
    Buffer problem = {0};
    assert_int_equal(file_read("tests/fixtures/tables/dated.csv", 10, &contents, &problem),
                     STATUS_LIMIT);
    assert_int_equal(contents.length, 0);
    assert_contains(buffer_text(&problem), "larger than the limit");
    buffer_free(&contents);
    buffer_free(&problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_way_of_saving_gives_the_same_rows),
        cmocka_unit_test(test_what_is_missing_is_zero),
        cmocka_unit_test(test_the_other_numbers_settle_a_thousands_mark),
        cmocka_unit_test(test_a_point_that_marks_thousands),
        cmocka_unit_test(test_a_comma_that_may_have_cut_a_number),
        cmocka_unit_test(test_no_row_is_lost_in_silence),
        cmocka_unit_test(test_what_the_model_needs_and_does_not_get),
        cmocka_unit_test(test_a_footer_gets_a_warning),
        cmocka_unit_test(test_clock_times_are_that_long_after_zero),
        cmocka_unit_test(test_dates_count_from_the_earliest_midnight),
        cmocka_unit_test(test_text_gets_its_cure),
        cmocka_unit_test(test_what_cannot_be_read_is_placed_and_explained),
        cmocka_unit_test(test_a_row_is_never_the_header),
        cmocka_unit_test(test_headings_match_by_letters_and_digits),
        cmocka_unit_test(test_ordinary_files),
        cmocka_unit_test(test_a_cell_may_hold_a_member_or_its_number),
        cmocka_unit_test(test_the_user_says_where_and_what_a_column_is),
        cmocka_unit_test(test_times_of_day_count_from_the_start_and_lengths_do_not),
        cmocka_unit_test(test_a_file_past_the_limit_is_not_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
