/* Tables are written in many dialects, and read back as each kind of file. A sound one must come
 * back exactly and in silence; one with a gap or totals must get a message that says so. */
#include <string.h>

#include "harness/dice.h"
#include "harness/testing.h"
#include "sol/support/text.h"
#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"
#include "sol/tabular/unit_reader.h"

enum { WIDTH = 3, MOST_ROWS = 6 };

typedef enum { AS_UNIT, AS_COLUMNS, AS_SIDEWAYS, AS_MATRIX, AS_LIST, AS_SCENARIOS, USE_COUNT } Use;
typedef enum { FLAW_NONE, FLAW_GAP, FLAW_TOTALS } Flaw;

typedef struct {
    Dice dice;
    Use use;
    Flaw flaw;
    size_t rows, width, flawed_row, flawed_column;
    int quarters[MOST_ROWS][WIDTH]; /* each value times four, which any dialect writes exactly */
    const char *separator;
    bool is_markdown, has_header, quotes_all;
    char decimal_mark;
    int labels; /* an index into LABELS, or -1 */
    Buffer text;
} Table;

static const char *const NAMES[WIDTH] = {"CALL STARTED", "TALK", "N"};
static const char *const HEADINGS[][WIDTH] = {{"CALL STARTED", "TALK", "N"},
                                              {"call_started", "Talk:", "n"},
                                              {"Call.Started", "(talk)", "N #"}};
static const char *const LABELS[][MOST_ROWS] = {
    {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat"},
    {"1-Mar", "2-Mar", "3-Mar", "4-Mar", "5-Mar", "6-Mar"},
    {"Job 1", "Job 2", "Job 3", "Job 4", "Job 5", "Job 6"},
    {"Zoé", "late, again", "a;b", "this|that", "say \"when\"", "priority"}};

#define PICK(table, choices) (choices)[dice_below(&(table)->dice, COUNT_OF(choices))]

static bool chance(Table *table, uint64_t one_in) {
    return dice_below(&table->dice, one_in) == 0;
}

static void add_cell(Table *table, const char *cell, bool is_first) {
    const char mark = table->separator[strspn(table->separator, " ")];
    const bool is_quoted = table->quotes_all || strchr(cell, mark ? mark : ' ') ||
                           strchr(cell, '"') || (!mark && !*cell);
    buffer_add_text(&table->text, !is_first ? table->separator : table->is_markdown ? "| " : "");
    buffer_add_text(&table->text, is_quoted ? "\"" : "");
    for (; *cell != '\0'; cell++)
        buffer_add_repeated(&table->text, *cell, *cell == '"' ? 2 : 1);
    buffer_add_text(&table->text, is_quoted ? "\"" : "");
}

static void end_line(Table *table, bool is_first) {
    buffer_add_text(&table->text, table->is_markdown ? " |\n" : "\n");
    if (is_first && table->is_markdown)
        buffer_add_text(&table->text, "|:--|--:|\n");
    else if (chance(table, 12))
        buffer_add_text(&table->text, "# a remark, in passing\n");
}

/* Position 0 is the header, or the labels. */
static void add_position(Table *table, size_t row, size_t column, const char *const *headings,
                         bool is_first) {
    char number[32] = "";
    const bool is_flawed = row == table->flawed_row + 1;
    if (row == 0 || column == 0) {
        add_cell(table,
                 row == 0 ? (column == 0 ? "name" : headings[column - 1])
                 : is_flawed && table->flaw == FLAW_TOTALS ? "Total"
                                                           : LABELS[table->labels][row - 1],
                 is_first);
        return;
    }
    const int quarters = table->quarters[row - 1][column - 1];
    if (!is_flawed || table->flaw != FLAW_GAP || column != table->flawed_column + 1)
        snprintf(number, sizeof number, quarters % 4 == 0 ? "%d" : "%d%c%d", quarters / 4,
                 table->decimal_mark, quarters % 4 * 25);
    add_cell(table, number, is_first);
}

static void write_table(Table *table) {
    static const char *const titles[] = {"Monday log\n", "Visits, by day\n\n", "sep=;\n",
                                         "Draft; do not send\n\n", "```csv\n"};
    static const char *const strange[WIDTH] = {"first", "the second", "third"};
    const char *const *headings =
        table->use == AS_MATRIX || table->use == AS_LIST ? strange : PICK(table, HEADINGS);
    const bool is_sideways = table->use == AS_SIDEWAYS;
    const size_t first_line = is_sideways ? table->labels < 0 : !table->has_header;
    const size_t first_cell = !is_sideways && table->labels < 0;
    if (table->has_header && chance(table, 3))
        buffer_add_text(&table->text, PICK(table, titles));
    for (size_t line = first_line; line <= (is_sideways ? table->width : table->rows); line++) {
        for (size_t cell = first_cell; cell <= (is_sideways ? table->rows : table->width); cell++)
            add_position(table, is_sideways ? cell : line, is_sideways ? line : cell, headings,
                         cell == first_cell);
        end_line(table, line == first_line);
    }
}

static Table make_table(uint64_t seed) {
    static const char *const separators[] = {",", ",", ", ", ";", "\t", "|", " | ", " ", "   "};
    Table made = {.dice = {seed}};
    Table *table = &made;
    table->use = (Use)(seed % USE_COUNT);
    table->flaw = chance(table, 2) ? FLAW_NONE : chance(table, 2) ? FLAW_GAP : FLAW_TOTALS;
    table->rows = 2 + dice_below(&table->dice, MOST_ROWS - 1);
    table->width = table->use == AS_LIST ? 1 : WIDTH;
    table->flawed_row = dice_below(&table->dice, table->rows - (table->flaw == FLAW_GAP));
    table->flawed_column = dice_below(&table->dice, table->width);
    table->is_markdown = chance(table, 8);
    table->separator = table->is_markdown ? " | " : PICK(table, separators);
    table->quotes_all = chance(table, 5);
    table->decimal_mark = chance(table, 3) ? ',' : '.';
    table->labels = table->flaw != FLAW_NONE || table->use == AS_LIST || chance(table, 2)
                        ? (int)dice_below(&table->dice, COUNT_OF(LABELS))
                        : -1;
    table->has_header = table->labels >= 0 || (table->use != AS_UNIT && table->use != AS_MATRIX) ||
                        chance(table, 2);
    /* A large first row keeps the others from looking like sums, and falls, as no headings do. */
    for (size_t row = 0; row < table->rows; row++)
        for (size_t column = 0; column < table->width; column++)
            table->quarters[row][column] =
                (int)(dice_below(&table->dice, 99) + 1) * (chance(table, 2) ? 4 : 1) +
                (row == 0 ? 40000 : 0) - (row == 0 && column == 1 ? 20000 : 0);
    write_table(table);
    return made;
}

static void add_warning(void *said, uint64_t topic, const char *text) {
    (void)topic;
    buffer_printf(said, "[%s]", text);
}

/* As a program on Windows would save it. */
static void save_and_decode(Table *table, Buffer *decoded) {
    const uint64_t encoding = dice_below(&table->dice, 4);
    Buffer bytes = {0};
    Buffer problem = {0};
    buffer_add_text(&bytes, encoding == 1 ? "\xEF\xBB\xBF" : encoding == 2 ? "\xFF\xFE" : "");
    for (const char *text = buffer_text(&table->text); *text != '\0';) {
        const uint32_t character = text_next_character(&text);
        for (int part = character == '\n' && encoding > 0 ? 0 : 1; part < 2; part++) {
            if (encoding < 2)
                text_add_character(&bytes, part == 0 ? '\r' : character);
            else
                buffer_add_char(&bytes, (char)(part == 0 ? '\r' : character));
            buffer_add_repeated(&bytes, '\0', encoding == 2);
        }
    }
    assert_true(text_decode(bytes.bytes, bytes.length, decoded, &problem));
    buffer_free(&bytes);
}

static void read_unit(const Sheet *sheet, const Column *columns, Buffer *values, Buffer *said) {
    static const Need needs[WIDTH + 1] = {NEED_CERTAIN, NEED_CERTAIN, NEED_CERTAIN};
    UnitReader *reader = unit_reader_create(sheet, DIALECT_SOL, (Listener){add_warning, said});
    UnitField fields[WIDTH + 1];
    while (unit_reader_read(reader, &(Locals){columns, needs, WIDTH + 1}, fields, said) == ROW_READ)
        for (size_t i = 0; i < WIDTH; i++)
            buffer_printf(values, "%g ", 4 * fields[i].value.real);
    unit_reader_close(reader);
}

static void read_parameters(const Table *table, const Sheet *sheet, Buffer *values, Buffer *said) {
    const Listener listener = {add_warning, said};
    Arena storage = {0};
    DataArray arrays[WIDTH] = {{0}};
    ScenarioTable scenarios;
    if (table->use == AS_SCENARIOS && read_scenarios(sheet, listener, &scenarios, &storage, said)) {
        for (size_t i = 0; i < scenarios.row_count * WIDTH; i++)
            buffer_printf(values, "%g ", 4 * scenarios.rows[i / WIDTH].values[i % WIDTH].real);
        for (size_t i = 0;
             table->labels >= 0 && table->flaw == FLAW_NONE && i < scenarios.row_count; i++)
            assert_string_equal(scenarios.rows[i].name, LABELS[table->labels][i]);
    } else if (table->use != AS_SCENARIOS && read_data(sheet, listener, arrays, &storage, said)) {
        const bool is_body = table->use == AS_MATRIX || table->use == AS_LIST;
        const size_t width = !is_body ? WIDTH : arrays->columns > 0 ? arrays->columns : 1;
        for (size_t i = 0; i < arrays->rows * width; i++)
            buffer_printf(
                values, "%g ",
                4 * (is_body ? arrays->values[i] : arrays[i % WIDTH].values[i / WIDTH]).real);
    }
    arena_free(&storage);
}

static void check_table(uint64_t seed) {
    static const SheetKind kinds[USE_COUNT] = {SHEET_UNIT, SHEET_COLUMNS, SHEET_COLUMNS,
                                               SHEET_BODY, SHEET_BODY,    SHEET_SCENARIOS};
    static const unsigned dimensions[USE_COUNT] = {0, 1, 1, 2, 1, 0};
    Table table = make_table(seed);
    const SheetKind kind = kinds[table.use];
    Column columns[WIDTH + 1] = {[WIDTH] = {.name = "PRIORITY"}};
    Buffer text = {0};
    Buffer written = {0};
    Buffer read = {0};
    Buffer said = {0};
    for (size_t i = 0; i < WIDTH; i++)
        columns[i] =
            (Column){.name = NAMES[i], .type = TYPE_REAL, .dimensions = dimensions[table.use]};
    for (size_t i = 0; i < table.rows * table.width; i++)
        buffer_printf(&written, "%d ", table.quarters[i / table.width][i % table.width]);
    save_and_decode(&table, &text);
    Sheet *sheet = sheet_scan(
        &(SheetSource){.kind = kind,
                       .path = "t.csv",
                       .text = buffer_text(&text),
                       .columns = columns,
                       .column_count = kind == SHEET_BODY ? 1 : WIDTH + (kind == SHEET_UNIT)});
    sheet_settle(sheet, (Epoch){0}, 0);
    if (kind == SHEET_UNIT)
        read_unit(sheet, columns, &read, &said);
    else
        read_parameters(&table, sheet, &read, &said);
    buffer_text(&said);
    const bool is_exact = strcmp(buffer_text(&read), buffer_text(&written)) == 0;
    /* `Mon 1,5` has two readings, if no heading tells them apart. */
    const bool is_in_doubt = kind == SHEET_BODY && table.decimal_mark == ',' &&
                             table.separator[strspn(table.separator, " ")] == '\0' &&
                             strstr(said.bytes, "--separator blank");
    const bool is_right = table.flaw == FLAW_GAP ? strstr(said.bytes, "the cell is empty") != NULL
                          : table.flaw == FLAW_TOTALS
                              ? is_exact && strstr(said.bytes, "looks like totals")
                              : is_exact && said.length == 0;
    if (!is_right && !is_in_doubt)
        fail_msg("table %u, of use %d:\n%s\nread as %s\n%s", (unsigned)seed, (int)table.use,
                 text.bytes, read.bytes, buffer_text(&said));
    sheet_free(sheet);
    buffer_free(&table.text);
    buffer_free(&text);
    buffer_free(&written);
    buffer_free(&read);
    buffer_free(&said);
}

static void test_a_table_comes_back_or_its_flaw_is_named(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 10 * property_runs(); seed++)
        check_table(seed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_table_comes_back_or_its_flaw_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
