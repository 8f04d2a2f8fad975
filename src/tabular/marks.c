/* Points and commas that could mean two things, and what the rest of the file says of them. */
#include <stdlib.h>
#include <string.h>

#include "sheet.h"

typedef struct {
    bool point, comma;
} MarksShown;

typedef struct {
    MarksShown marks;
    bool has_hundreds;       /* a plain number of three digits */
    bool has_short_hundreds; /* the same in one of the narrowest rows */
    bool has_round_group;    /* as in 1.100, whose zeros a fraction would not need */
    bool has_short_cell;     /* so its numbers are not padded with zeros */
} ColumnSurvey;

typedef struct Survey {
    ColumnSurvey *columns;
    size_t width;
    MarksShown wanted, skipped;
    size_t narrowest;
    bool has_spare_comma;     /* a row is wider than the header, though nothing in it can be cut */
    bool has_empty_last_cell; /* in a row as wide as the header */
} Survey;

/* The length of a cell that is nothing but digits after any sign; else 0. */
static size_t plain_digits(const char *text) {
    text += *text == '-';
    const size_t digits = strspn(text, "0123456789");
    return text[digits] == '\0' ? digits : 0;
}

/* Whether this cell and the next could be `1,100` or `1,100.5`. */
static bool may_be_thousands(const Row *row, size_t cell) {
    const char *first = row_cell(row, cell);
    const char *second = row_cell(row, cell + 1);
    const size_t digits = plain_digits(first);
    return digits >= 1 && digits <= 3 && *first != '0' && strspn(second, "0123456789") == 3 &&
           (second[3] == '\0' || second[3] == '.');
}

static bool may_be_fraction(const Row *row, size_t cell) {
    return plain_digits(row_cell(row, cell)) > 0 && plain_digits(row_cell(row, cell + 1)) > 0;
}

static size_t find_cut(const Row *row, bool (*may_be_cut)(const Row *, size_t)) {
    for (size_t cell = 0; cell + 1 < row->starts.count; cell++)
        if (may_be_cut(row, cell))
            return cell;
    return NO_COLUMN;
}

static void note_mark(MarksShown *marks, DecimalMark shown) {
    marks->point |= shown == MARK_POINT;
    marks->comma |= shown == MARK_COMMA;
}

static void survey_row(const Sheet *sheet, const Row *row, Survey *survey) {
    for (size_t i = 0; row->width < survey->narrowest && i < survey->width; i++)
        survey->columns[i].has_short_hundreds = false;
    survey->narrowest = row->width < survey->narrowest ? row->width : survey->narrowest;
    survey->has_spare_comma |=
        row->width > sheet->header.width && find_cut(row, may_be_thousands) == NO_COLUMN;
    survey->has_empty_last_cell |=
        row->width == sheet->header.width && row->starts.count < sheet->width;
    for (size_t i = 0; i < row->starts.count && i < survey->width; i++) {
        ColumnSurvey *column = &survey->columns[i];
        const char *text = row_cell(row, i);
        const Cell cell = cell_read(text, MARK_UNKNOWN);
        const size_t digits = plain_digits(text);
        note_mark(&column->marks, cell.shown);
        note_mark(is_wanted(sheet, i) ? &survey->wanted : &survey->skipped, cell.shown);
        column->has_hundreds |= digits == 3;
        column->has_short_hundreds |= digits == 3 && row->width == survey->narrowest;
        column->has_short_cell |= digits == 1 || digits == 2;
        column->has_round_group |= cell.kind == CELL_AMBIGUOUS && text[strlen(text) - 1] == '0';
    }
}

static const Survey *survey_of(Sheet *sheet) {
    if (sheet->survey && sheet->survey->width >= sheet->width)
        return sheet->survey;
    free_survey(sheet->survey);
    Survey *survey = sheet->survey = memory_allocate(1, sizeof *survey);
    survey->columns = memory_allocate(sheet->width, sizeof *survey->columns);
    survey->width = sheet->width;
    survey->narrowest = SIZE_MAX;
    Cursor cursor = sheet_first_row(sheet);
    while (sheet_advance(sheet, &cursor))
        survey_row(sheet, &cursor.row, survey);
    row_free(&cursor.row);
    return survey;
}

void free_survey(Survey *survey) {
    if (survey)
        free(survey->columns);
    free(survey);
}

static DecimalMark only_mark(MarksShown marks) {
    return marks.point == marks.comma ? MARK_UNKNOWN : marks.point ? MARK_POINT : MARK_COMMA;
}

/* No wanted number shows the decimal mark. The one `written` is taken for it, unless two signs say
 * that it marks thousands. One sign is enough for a warning. */
static DecimalMark guess_mark(Sheet *sheet, size_t cell, DecimalMark written) {
    const ColumnSurvey *column = &sheet->survey->columns[cell];
    const char separator = sheet->layout.separator;
    DecimalMark custom = only_mark(sheet->survey->skipped);
    if (custom == MARK_UNKNOWN && separator == ';')
        custom = MARK_COMMA;
    if (written == MARK_COMMA && separator != ';')
        return MARK_UNKNOWN;
    const bool is_foreign = custom == other_mark(written) && separator != ',';
    const bool is_integer = wanted_at(sheet, cell)->type == TYPE_INTEGER;
    const bool looks_grouped = column->has_hundreds && (column->has_round_group || is_integer);
    const bool is_thousands = separator != ',' && is_foreign + looks_grouped + is_integer >= 2;
    if (is_foreign || looks_grouped || (is_integer && separator != ','))
        warn_of_row(sheet, DOUBT_MARK, cell,
                    "is read with a %s, but may have a %s; save the file without thousands marks, "
                    "and fractions with other than three decimals",
                    is_thousands ? "thousands mark" : "decimal mark",
                    is_thousands ? "decimal mark" : "thousands mark");
    return is_thousands ? other_mark(written) : written;
}

bool settle_mark(Sheet *sheet, size_t cell, Buffer *problem) {
    const Survey *survey = survey_of(sheet);
    const char *text = row_cell(&sheet->at.row, cell);
    DecimalMark mark = only_mark(survey->wanted);
    if (survey->wanted.point && survey->wanted.comma)
        mark = only_mark(survey->columns[cell].marks);
    else if (mark == MARK_UNKNOWN)
        mark = guess_mark(sheet, cell, strchr(text, '.') ? MARK_POINT : MARK_COMMA);
    sheet->columns[cell].cell = cell_read(text, mark);
    return mark != MARK_UNKNOWN ||
           refuse_cell(sheet, cell, problem,
                       "may have a decimal mark or a thousands mark: write it without thousands "
                       "marks, and with a decimal point");
}

/* In a row that the header has room for, `1,050` or `1,100` below a shorter row with `900`. */
static size_t find_hidden_cut(Sheet *sheet) {
    const Row *row = &sheet->at.row;
    const bool is_wider = !sheet->rows_may_be_short && row->width > sheet->narrowest;
    for (size_t cell = 0; cell + 1 < row->starts.count; cell++) {
        const bool has_zero = *row_cell(row, cell + 1) == '0';
        if (!(has_zero || is_wider) || !is_wanted(sheet, cell) || !may_be_thousands(row, cell))
            continue;
        const ColumnSurvey *columns = survey_of(sheet)->columns;
        if ((has_zero && columns[cell + 1].has_short_cell) ||
            (is_wider && columns[cell].has_short_hundreds &&
             plain_digits(row_cell(row, cell)) == 1))
            return cell;
    }
    return NO_COLUMN;
}

bool check_commas(Sheet *sheet, Buffer *problem) {
    static const char cure[] = "write numbers without commas, or in quotes";
    const Row *row = &sheet->at.row;
    size_t cut = NO_COLUMN;
    if (sheet->row_count == 0 || row->width < sheet->narrowest)
        sheet->narrowest = row->width;
    if (!sheet->layout.header.text || row->width <= sheet->header.width) {
        cut = find_hidden_cut(sheet);
    } else {
        const Survey *survey = survey_of(sheet);
        const bool is_exception = survey->narrowest < row->width;
        if (is_exception || !survey->has_spare_comma)
            cut = find_cut(row, may_be_thousands);
        if (cut != NO_COLUMN && !survey->has_spare_comma && survey->has_empty_last_cell)
            return refuse_cell(sheet, cut, problem,
                               "and '%.20s' may be one number, for the row has a comma more than "
                               "the header: %s",
                               row_cell(row, cut + 1), cure);
        if (cut == NO_COLUMN && survey->has_empty_last_cell)
            cut = find_cut(row, may_be_fraction);
    }
    if (cut != NO_COLUMN)
        warn_of_row(sheet, DOUBT_SPLIT_NUMBER, cut,
                    "and '%.20s' are read as two cells, but may be one number; %s, and give every "
                    "row as many commas as the others",
                    row_cell(row, cut + 1), cure);
    return true;
}
