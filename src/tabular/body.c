/* Finds the block of values in a file whose headings, if it has any, mean nothing to the model.
 * Text above it is headings, and text beside it labels. Where values may be headings or labels,
 * a warning says how they were taken. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

/* Counts text such as NA or $12 too, so that a broken value is not taken for a label, but not a
 * span, an hour or a part of a date, as in `8h-9h`, `8am`, `1st` and `1 Mar`. */
static bool is_meant_as_value(const char *text) {
    const char *rest = text + strspn(text, "0123456789:");
    const char *word = rest + strspn(rest, " ./");
    const bool is_label =
        rest > text && (strchr(rest, '-') || strstr(rest, "–") || cell_is_calendar_name(word) ||
                        cell_is_among(word, "am|pm|st|nd|rd|th"));
    return cell_is_value(text) || (!is_label && cure_for_text(text));
}

/* Whether the rows are one number each, though some have a comma or a blank in it. One row without
 * shows that, unless a header such as `Hour,Calls` shows the separator. */
static bool is_one_column(Sheet *sheet, const Lines *lines, unsigned dimensions, Row *row) {
    const char separator = sheet->separator;
    size_t whole = 0;
    size_t parted = 0;
    Line example = {0};
    for (size_t i = 0; i < lines->count; i++) {
        const Line line = lines->items[i];
        const char *mark = memchr(line.text, separator, strcspn(line.text, "\n"));
        const bool is_prose = separator == ' ' || (mark && mark[1] == ' ');
        const bool is_one = count_texts(sheet, row, line, NO_SEPARATOR) == 0;
        if (i == 0 && is_prose && !is_one && separator != ' ' && lines->count > 1 &&
            count_texts(sheet, row, lines->items[1], NO_SEPARATOR) == 0)
            continue; /* a title, such as `Calls per day, 2024` */
        const bool is_parted = count_texts(sheet, row, line, separator) <= 1 && row->width > 1 &&
                               count_values(sheet, row, 0) > 0;
        if (!is_one && (is_parted ? separator != ' ' || whole == 0
                                  : !is_prose && row->starts.count > 1 && whole + parted == 0))
            return false;
        whole += is_one && row->width == 1;
        parted += is_parted;
        example = is_parted ? line : example;
    }
    /* Where few rows are whole, they may be the short rows of a matrix. */
    const bool are_few = dimensions == 2 && whole <= parted;
    if (whole == 0 || (are_few && separator != ' '))
        return false;
    if (are_few)
        warn_once(
            &sheet->warner, WARNING_SPLIT_NUMBER, example, NONE,
            "this is read as one value, but may be several; say which with --separator none or "
            "--separator blank");
    return true;
}

/* The step by which the cells after the first rise as whole numbers: 0 if they do not, and -1 if
 * it varies. */
static double step_of(const Row *row) {
    double step = 1;
    double last = 0;
    for (size_t i = 1; i < row->starts.count; i++) {
        const Cell cell = cell_read(row_cell(row, i), MARK_UNKNOWN);
        if (!cell_is_number(cell) || (i > 1 && cell_real(cell) <= last))
            return 0;
        step = i == 2                                     ? cell_real(cell) - last
               : i == 1 || cell_real(cell) - last == step ? step
                                                          : -1;
        last = cell_real(cell);
    }
    return step;
}

static bool is_year(Cell cell) {
    return cell.kind == CELL_INTEGER && cell_real(cell) >= 1900 && cell_real(cell) < 2100;
}

/* Values are headings if they are times above numbers, or count evenly from a corner that is
 * unlike the labels under it. */
static bool is_row_of_headings(Sheet *sheet, Line line, const Row *row, const Row *below) {
    const char *corner = row_cell(row, 0);
    const char *label = row_cell(below, 0);
    const size_t count = row->starts.count;
    if (below->starts.count == 0 || count < 2)
        return false;
    if (count_cells(row, 1, cell_is_time) == count - 1 && count_cells(below, 1, cell_is_time) == 0)
        return true;
    const double step = is_meant_as_value(corner) ? 0 : step_of(row);
    const bool is_unlike = *corner == '\0' ? *label != '\0' : cell_is_value(label);
    const bool heads_days = cell_is_calendar_name(label) && !cell_is_calendar_name(corner);
    const Cell first = cell_read(row_cell(row, 1), MARK_UNKNOWN);
    if (step == 1 && is_unlike && (cell_real(first) == 0 || cell_real(first) == 1))
        return true;
    if (sheet->header.starts.count == count) /* it has its headings above it */
        return false;
    const bool is_even = step > 0 && count > 3;
    const bool is_so = is_even && (is_unlike || heads_days);
    /* A word and then numbers may be headings if they rise or are a year, or if days follow. */
    const bool may_be = !is_meant_as_value(corner) && (*corner != '\0' || *label != '\0') &&
                        (heads_days || (step != 0 && (count > 2 || is_year(first))));
    if (may_be && !sheet->source.skips_rows)
        warn_once(
            &sheet->warner, WARNING_TITLE, line, NONE,
            "this row is read as %s, but may be %s; say which with --skip-rows %zu for headings "
            "or --skip-rows %zu for values",
            is_so ? "headings" : "values", is_so ? "values" : "headings", line.number,
            line.number - 1);
    return is_so && !(sheet->source.skips_rows && line.number == sheet->source.skipped_rows + 1);
}

/* Whether the line is `6 6` or the like, above as many rows as it says and of another width. */
static bool gives_sizes(Sheet *sheet, Line line, const Row *row, const Row *below) {
    const Cell rows = cell_read(row_cell(row, 0), MARK_UNKNOWN);
    const Cell columns = cell_read(row_cell(row, row->starts.count - 1), MARK_UNKNOWN);
    if (row->starts.count > 2 || row->starts.count >= below->starts.count ||
        rows.kind != CELL_INTEGER || columns.kind != CELL_INTEGER || columns.value.integer < 1 ||
        (int64_t)below->starts.count % columns.value.integer != 0)
        return false;
    int64_t count = -1;
    for (Cursor at = {.next = line}; sheet_advance(sheet, &at);)
        count++;
    if (count != rows.value.integer &&
        (count != 1 || rows.value.integer != (int64_t)below->starts.count))
        return false;
    warn_once(&sheet->warner, WARNING_TITLE, line, NONE,
              "this gives the size of what follows, and is left out; --skip-rows %zu says so",
              line.number);
    return true;
}

/* As `12 calls` and `Mon, 20` do, and `Calls, 2024` does not. */
static bool may_hold_a_value(const char *text) {
    const char *comma = strstr(text, ", ");
    const Cell last = cell_read(comma ? comma + 2 : "", MARK_UNKNOWN);
    return text_is_digit(*text) || (cell_is_number(last) && !is_year(last));
}

/* The line just above the values is taken for headings, but may be a row with words or gaps where
 * its values belong: if it follows a header or is only a label, or has a number in it. */
static void warn_of_wordy_row(Sheet *sheet, Line line, const Row *row, const Row *below) {
    const bool follows_header = sheet->header.starts.count == row->width &&
                                sheet->separator != ' ' &&
                                sheet->header_line.number + 1 == line.number;
    if (sheet->source.skips_rows || row->width != below->width || *row_cell(row, 0) == '\0' ||
        count_cells(below, 0, cell_is_value) == 0)
        return;
    if (row->width == 1
            ? may_hold_a_value(row_cell(row, 0))
            : !cell_is_value(row_cell(below, 0)) && (follows_header || row->starts.count == 1))
        warn_once(&sheet->warner, WARNING_TITLE, line, NONE,
                  "this is left out as headings, but may be a row; --skip-rows %zu says so",
                  line.number);
}

/* Gives the index of the first row among the lines, and sets the header if there is one. */
static size_t pass_headings(Sheet *sheet, const Lines *lines, Row *row, Row *below) {
    size_t gap = NONE; /* a label without values, under the header */
    size_t i = 0;
    for (bool has_odd_headings = false; i < lines->count; i++) {
        const Line line = lines->items[i];
        const size_t headings = sheet->header.starts.count;
        row_split(row, line.text, sheet->separator);
        row_split(below, i + 1 < lines->count ? lines->items[i + 1].text : "", sheet->separator);
        const size_t values = count_cells(row, 0, is_meant_as_value);
        const bool is_sentence = sheet->separator == ' ' && 2 * values < row->width &&
                                 i + 1 < lines->count && row->width != below->width &&
                                 headings != row->width;
        /* Under the heading of a single column, `about 20` is a broken value and no heading. */
        const bool is_broken = sheet->separator == NO_SEPARATOR && headings > 0 &&
                               strpbrk(row_cell(row, 0), "0123456789");
        const bool has_values = (values > 0 && !is_sentence) || is_broken;
        if (has_values && gives_sizes(sheet, line, row, below))
            return i + 1;
        if (has_values && (has_odd_headings || !is_row_of_headings(sheet, line, row, below)))
            break;
        has_odd_headings = has_values;
        if (headings > 1 && row->starts.count == 1 && !row->has_open_quote) {
            gap = gap == NONE ? i : gap;
            continue;
        }
        if (!has_values)
            warn_of_wordy_row(sheet, line, row, below);
        gap = NONE;
        set_header(sheet, line);
    }
    const bool is_gap = gap != NONE && sheet->header.starts.count == row->starts.count &&
                        !cell_is_value(row_cell(row, 0));
    return is_gap ? gap : i;
}

enum { HAS_TEXT = 1, HAS_NUMBER = 2, HAS_TIME = 4, HAS_BROKEN_VALUE = 8 };

typedef struct {
    ARRAY(unsigned) of; /* each column */
    size_t rows, width; /* of the first row with more than a label, or of the header */
    bool is_numbered;   /* the first column counts up by 1 */
} Contents;

static bool is_text(unsigned content) {
    return (content & ~(unsigned)HAS_BROKEN_VALUE) == HAS_TEXT;
}

static Contents survey_contents(Sheet *sheet) {
    Contents contents = {.is_numbered = true};
    double last = 0;
    for (Cursor at = {.next = sheet->first_row}; sheet_advance(sheet, &at); contents.rows++) {
        const Cell first = cell_read(row_cell(&at.row, 0), MARK_UNKNOWN);
        contents.is_numbered &=
            first.kind == CELL_INTEGER && (contents.rows == 0 || cell_real(first) == last + 1);
        last = cell_real(first);
        if (contents.width == 0 &&
            (at.row.starts.count > 1 || is_meant_as_value(row_cell(&at.row, 0))))
            contents.width = at.row.starts.count;
        for (size_t cell = 0; cell < at.row.starts.count; cell++) {
            const char *text = row_cell(&at.row, cell);
            if (cell == contents.of.count)
                ARRAY_PUSH(contents.of, 0);
            if (*text != '\0' && !(contents.of.items[cell] & HAS_NUMBER))
                contents.of.items[cell] |= cell_is_time(text)        ? HAS_TIME
                                           : cell_is_value(text)     ? HAS_NUMBER
                                           : is_meant_as_value(text) ? HAS_BROKEN_VALUE
                                                                     : HAS_TEXT;
        }
    }
    if (contents.width < sheet->header.starts.count &&
        sheet->header.starts.count <= contents.of.count)
        contents.width = sheet->header.starts.count;
    return contents;
}

/* Whether the first column holds labels although it has values, or is all that a lone row has. */
static bool has_labels(Sheet *sheet, const Contents *contents, const Column *parameter, Row *row) {
    const Row *header = &sheet->header;
    const char *corner = row_cell(header, 0);
    const bool is_headed = header->starts.count == contents->width;
    Cursor at = {.next = sheet->first_row};
    row_split(row, sheet_advance(sheet, &at) ? at.line.text : "", sheet->separator);
    const bool has_second = row->starts.count > 0 && sheet_advance(sheet, &at);
    const bool starts_with_text = *row_cell(row, 0) != '\0' &&
                                  !is_meant_as_value(row_cell(row, 0)) &&
                                  !(has_second && cell_is_value(row_cell(&at.row, 0)));
    if (has_second)
        row_free(&at.row);
    /* R's write.table quotes the names of its rows, and gives them no heading. */
    if (starts_with_text ||
        (header->starts.count >= 2 && header->starts.count + 1 == contents->width &&
         *sheet->first_row.text == '"' && sheet->separator == ' ') ||
        (is_headed && (*corner == '\0' ||
                       (count_cells(header, 1, is_meant_as_value) > 0 && !cell_is_time(corner)))))
        return true;
    const bool are_times = (contents->of.items[0] & ~(unsigned)HAS_BROKEN_VALUE) == HAS_TIME &&
                           contents->of.items[1] & HAS_NUMBER;
    if (parameter->dimensions == 1 && contents->rows > 1)
        return are_times;
    const bool heads_days = is_headed && count_cells(header, 0, cell_is_calendar_name) >= 2;
    const bool is_so = are_times && heads_days;
    /* A few rows may well count up by chance. */
    const bool is_index =
        is_headed && contents->is_numbered &&
        (contents->rows > 3 || cell_is_among(corner, "#|id|no|nr|index|row|job|hour|day|week"));
    if (are_times || is_index || (heads_days && !cell_is_calendar_name(corner)))
        warn_once(
            &sheet->warner, WARNING_LABELS, sheet->first_row, 0,
            "and the %s below it are read as %s, but may be %s; choose the columns with --column "
            "'%s=FIRST..LAST', by their headings",
            are_times ? "times" : "numbers", is_so ? "labels" : "values",
            is_so ? "values" : "labels", parameter->name);
    return is_so;
}

/* `Week 12` may be a row or a title. `Mon 1,5` is a day and 1.5, but `Job 1,5` a job and 5. */
static void warn_of_first_row(Sheet *sheet, bool has_label, bool is_last, Row *row) {
    const Line first = sheet->first_row;
    if (has_label && !is_last && !sheet->header_line.text && !sheet->source.skips_rows &&
        *line_after(first.text) == '\n')
        warn_once(&sheet->warner, WARNING_TITLE, first, NONE,
                  "this row is read as values, but may be a title; --skip-rows %zu leaves it out",
                  first.number);
    if (sheet->source.separator)
        return;
    const bool is_parted = sheet->separator == ',';
    const size_t year = digits_of_parted_year(row, first, is_parted ? ',' : ' ');
    if (is_parted ? year > 0 && (sheet->header.width < 2 || year == 4)
                  : year == 2 && sheet->separator == NO_SEPARATOR)
        warn_once(&sheet->warner, WARNING_SPLIT_NUMBER, first, NONE,
                  is_parted
                      ? "this is read as a label and a number, but may be one date; say which "
                        "with --separator ',' or --separator none"
                      : "this is read as one date, but may be a label and a number; say so with "
                        "--separator none, or put a comma between them");
    if (!is_parted || sheet->header.width > 1)
        return;
    const size_t texts = count_texts(sheet, row, first, ' ');
    if (row->width == 1
            ? texts == 0 && is_last && sheet->header_line.text
            : texts <= 1 && count_values(sheet, row, 1) > 0 && !strchr(row_cell(row, 0), ','))
        warn_once(&sheet->warner, WARNING_SPLIT_NUMBER, first, NONE,
                  "this is parted at its commas, but may have decimal commas; say which with "
                  "--separator ',' "
                  "or --separator blank");
}

void find_body(Sheet *sheet, const Lines *lines, size_t column) {
    const Column *parameter = &sheet->source.columns[column];
    Row row = {0};
    Row below = {0};
    sheet->is_body = true;
    sheet->header_line = (Line){0};
    sheet->fields.count = sheet->header.texts.length = sheet->header.starts.count = 0;
    sheet->separator = find_separator(sheet, lines);
    if (find_body_of_members(sheet, lines, column))
        return;
    if (!sheet->source.separator && is_one_column(sheet, lines, parameter->dimensions, &row))
        sheet->separator = NO_SEPARATOR;
    const size_t first = pass_headings(sheet, lines, &row, &below);
    if (first < lines->count)
        sheet->first_row = lines->items[first];
    else if (!sheet->first_row.text)
        sheet->first_row = (Line){"", 0};
    Contents contents = survey_contents(sheet);
    const size_t labels = contents.width > 1 && has_labels(sheet, &contents, parameter, &row);
    warn_of_first_row(sheet, labels > 0, contents.rows == 1, &row);
    sheet->width = contents.width;
    while (sheet->width < contents.of.count && is_text(contents.of.items[sheet->width]))
        sheet->width++;
    for (size_t cell = labels; cell < sheet->width; cell++) {
        const bool is_margin = contents.of.items[cell] == 0 &&
                               *row_cell(&sheet->header, cell) == '\0' &&
                               (sheet->header.starts.count > cell ||
                                (sheet->separator == '\t' && sheet->fields.count == 0));
        /* In a lone row, text is more likely a broken value than a note. */
        if (!is_margin && (!is_text(contents.of.items[cell]) || contents.rows == 1))
            add_field(sheet, cell, (Target){.column = column}, (uint32_t)sheet->fields.count + 1);
    }
    free(contents.of.items);
    row_free(&row);
    row_free(&below);
}
