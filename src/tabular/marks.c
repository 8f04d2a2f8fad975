/* Points and commas that could mean two things, and what the rest of the file says of them. */
#include <string.h>

#include "parts.h"

typedef struct {
    bool has_hundreds;       /* a plain number of three digits */
    bool has_short_hundreds; /* the same in one of the narrowest rows */
    bool has_round_group;    /* as in 1.100, whose zeros a fraction would not need */
    bool has_short_cell;     /* so its numbers are not padded with zeros */
} ColumnSurvey;

typedef struct Survey {
    ColumnSurvey *columns;
    Marks skipped;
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
    return NONE;
}

static const Survey *survey_of(Sheet *sheet) {
    if (sheet->survey)
        return sheet->survey;
    const size_t width = sheet->width == NONE ? sheet->fields.count : sheet->width;
    Survey *survey = sheet->survey = arena_allocate(&sheet->storage, 1, sizeof *survey);
    survey->columns = arena_allocate(&sheet->storage, width + 1, sizeof *survey->columns);
    survey->narrowest = SIZE_MAX;
    for (Cursor at = {.next = sheet->first_row}; sheet_advance(sheet, &at);) {
        const Row *row = &at.row;
        for (size_t i = 0; row->width < survey->narrowest && i < width; i++)
            survey->columns[i].has_short_hundreds = false;
        survey->narrowest = row->width < survey->narrowest ? row->width : survey->narrowest;
        survey->has_spare_comma |=
            row->width > sheet->header.width && find_cut(row, may_be_thousands) == NONE;
        survey->has_empty_last_cell |=
            row->width == sheet->header.width && row->starts.count < width;
        for (size_t i = 0; i < row->starts.count && i < width; i++) {
            ColumnSurvey *column = &survey->columns[i];
            const char *text = row_cell(row, i);
            const Cell cell = cell_read(text, MARK_UNKNOWN);
            const size_t digits = plain_digits(text);
            survey->skipped.point |= cell.shown == MARK_POINT;
            survey->skipped.comma |= cell.shown == MARK_COMMA;
            column->has_hundreds |= digits == 3;
            column->has_short_hundreds |= digits == 3 && row->width == survey->narrowest;
            column->has_short_cell |= digits == 1 || digits == 2;
            column->has_round_group |= cell.kind == CELL_AMBIGUOUS && text[strlen(text) - 1] == '0';
        }
    }
    return survey;
}

static DecimalMark only_mark(Marks marks) {
    return marks.point == marks.comma ? MARK_UNKNOWN : marks.point ? MARK_POINT : MARK_COMMA;
}

/* Where no number that is read shows the decimal mark, the one that is written is taken for it,
 * unless two signs say that it marks thousands. One sign is enough for a warning. */
DecimalMark settle_mark(Sheet *sheet, const Field *field, Line line, const char *text) {
    if (sheet->marks.point || sheet->marks.comma)
        return only_mark(sheet->marks.point && sheet->marks.comma ? field->marks : sheet->marks);
    const DecimalMark written = strchr(text, '.') ? MARK_POINT : MARK_COMMA;
    const ColumnSurvey *column = &survey_of(sheet)->columns[field->cell];
    const char separator = sheet->separator;
    DecimalMark custom = only_mark(sheet->survey->skipped);
    if (custom == MARK_UNKNOWN && separator == ';')
        custom = MARK_COMMA;
    if (written == MARK_COMMA && separator != ';')
        return MARK_UNKNOWN;
    const bool is_foreign = custom == other_mark(written) && separator != ',';
    const bool is_integer = column_of(sheet, field)->type == TYPE_INTEGER;
    const bool looks_grouped = column->has_hundreds && (column->has_round_group || is_integer);
    const bool is_thousands = separator != ',' && is_foreign + looks_grouped + is_integer >= 2;
    if (is_foreign || looks_grouped || (is_integer && separator != ','))
        warn_once(
            &sheet->warner, WARNING_MARK, line, field->cell,
            "is read with a %s, but may have a %s; save the file without thousands marks, and "
            "fractions with other than three decimals",
            is_thousands ? "thousands mark" : "decimal mark",
            is_thousands ? "decimal mark" : "thousands mark");
    return is_thousands ? other_mark(written) : written;
}

/* In a row that the header has room for: `1,050`, or `1,100` where a shorter row has `900`. */
static size_t find_hidden_cut(const Sheet *sheet, const Row *row) {
    const ColumnSurvey *columns = sheet->survey->columns;
    const bool is_wider = sheet->source.kind == SHEET_UNIT && row->width > sheet->survey->narrowest;
    for (size_t cell = 0; cell + 1 < row->starts.count; cell++)
        if (field_at(sheet, cell) && may_be_thousands(row, cell) &&
            ((*row_cell(row, cell + 1) == '0' && columns[cell + 1].has_short_cell) ||
             (is_wider && columns[cell].has_short_hundreds &&
              plain_digits(row_cell(row, cell)) == 1)))
            return cell;
    return NONE;
}

/* Looks for a number that a comma has cut in two. */
void check_commas(Sheet *sheet) {
    static const char cure[] = "write numbers without commas, or in quotes";
    const Survey *survey = survey_of(sheet);
    for (Cursor at = {.next = sheet->first_row}; sheet_advance(sheet, &at);) {
        const Row *row = &at.row;
        const bool is_wide =
            sheet->header_line.text && !sheet->is_body && row->width > sheet->header.width;
        size_t cut = !is_wide ? find_hidden_cut(sheet, row)
                     : survey->narrowest < row->width || !survey->has_spare_comma
                         ? find_cut(row, may_be_thousands)
                         : NONE;
        if (is_wide && cut != NONE && !survey->has_spare_comma && survey->has_empty_last_cell)
            refuse(
                sheet, at.line, cut, failure_at(sheet, at.line),
                "and '%.20s' may be one number, for the row has a comma more than the header: %s",
                row_cell(row, cut + 1), cure);
        if (is_wide && cut == NONE && survey->has_empty_last_cell)
            cut = find_cut(row, may_be_fraction);
        if (cut != NONE)
            warn_once(
                &sheet->warner, WARNING_SPLIT_NUMBER, at.line, cut,
                "and '%.20s' are read as two cells, but may be one number; %s, and give every "
                "row as many commas as the others",
                row_cell(row, cut + 1), cure);
    }
}
