/* The separator of a file whose header, if it has one, names nothing. */
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

/* Each may stand within the cells of a later one: `1,5;2,5` has semicolons, and `1, 2` commas. */
const char SEPARATORS[] = "\t;|, ";

bool is_value(const Sheet *sheet, const char *text) {
    for (size_t i = 0; i < sheet->column_count; i++)
        if (find_member(sheet->source.columns[i].category, text) > 0)
            return true;
    return cell_is_value(text);
}

size_t count_values(const Sheet *sheet, const Row *row, size_t first) {
    size_t count = 0;
    for (size_t cell = first; cell < row->starts.count; cell++)
        count += is_value(sheet, row_cell(row, cell));
    return count;
}

size_t count_texts(const Sheet *sheet, Row *row, Line line, char separator) {
    size_t count = 0;
    row_split(row, line.text, separator);
    for (size_t cell = 0; cell < row->starts.count; cell++)
        count += *row_cell(row, cell) != '\0' && !is_value(sheet, row_cell(row, cell));
    return count;
}

size_t width_of(Row *row, Line line, char separator) {
    row_split(row, line.text, separator);
    return row->width;
}

size_t digits_of_parted_year(Row *row, Line line, char separator) {
    Moment moment;
    row_split(row, line.text, NO_SEPARATOR);
    if (!moment_read(row_cell(row, 0), &moment) || strchr(row_cell(row, 0), ':'))
        return 0;
    row_split(row, line.text, separator);
    return row->starts.count > 1 ? strlen(row_cell(row, row->starts.count - 1)) : 0;
}

char separator_of_values(const Sheet *sheet, Row *row, Line line) {
    if (sheet->is_body && digits_of_parted_year(row, line, ',') == 2)
        return 0; /* `Mar 1,20` is more likely a label and a number than a date */
    const bool is_one = count_texts(sheet, row, line, NO_SEPARATOR) == 0;
    /* The blank in `2024-03-01 08:00` parts nothing, and nor does a tab that indents. */
    if (is_one && (cell_is_time(row_cell(row, 0)) || *line.text == '\t') &&
        !strchr(row_cell(row, 0), ','))
        return NO_SEPARATOR;
    /* In a unit file `1 234` is two values, unless quotes, semicolons or bars enclose it. */
    const size_t words = sheet->source.kind == SHEET_UNIT && count_texts(sheet, row, line, ' ') == 0
                             ? row->width
                             : 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++)
        if (count_texts(sheet, row, line, *separator) == 0 && row->width > 1 &&
            (row->width >= words || count_cells(row, 0, cell_is_time) > 0))
            return *separator;
    return is_one ? NO_SEPARATOR : 0;
}

static bool has_digit(Line line) {
    return text_is_digit(line.text[strcspn(line.text, "0123456789\n")]);
}

/* Whether the line falls into several cells, with no piece of a number or of a quotation among
 * them. */
static bool parts_cleanly(const Sheet *sheet, Row *row, Line line, char separator) {
    const char needed = separator_of_values(sheet, row, line);
    bool is_clean = (!needed || needed == separator) && width_of(row, line, separator) > 1 &&
                    *row_cell(row, 0) != '"';
    for (size_t cell = 1; is_clean && cell < row->starts.count; cell++)
        is_clean = !text_is_digit(*row_cell(row, cell)) || is_value(sheet, row_cell(row, cell));
    return is_clean;
}

/* A line of words shows the separator that makes it as wide as the last row, and parts all the rows
 * below it, even those that could be one date. Blanks show nothing, for any title has them. */
static char separator_of_headings(const Sheet *sheet, const Lines *lines, const Line *last,
                                  Row *row) {
    for (const char *separator = SEPARATORS; *separator != ' '; separator++) {
        const size_t width = width_of(row, *last, *separator);
        const bool has_value = count_values(sheet, row, 0) > 0;
        for (const Line *line = last;
             has_value && line > lines->items &&
             (parts_cleanly(sheet, row, *line, *separator) ||
              (sheet->is_body && digits_of_parted_year(row, *line, *separator) > 0));
             line--)
            if (width_of(row, line[-1], *separator) == width && count_values(sheet, row, 0) == 0 &&
                !text_is_digit(*line[-1].text))
                return *separator;
    }
    return 0;
}

/* What some row of nothing but values needs. Tabs and decimal commas may stand among blanks, but
 * blanks in a first line such as `6 6` may only part the sizes of a matrix. */
static char separator_of_plain_rows(const Sheet *sheet, const Lines *lines, Row *row) {
    const bool has_sizes = sheet->is_body && lines->count > 2 &&
                           width_of(row, lines->items[0], ' ') == 2 &&
                           !strchr(row_cell(row, 0), ',') && !strchr(row_cell(row, 1), ',');
    for (const char *separator = ";| \t,"; *separator != '\0'; separator++)
        for (size_t i = *separator == ' ' && has_sizes; i < lines->count; i++)
            if (separator_of_values(sheet, row, lines->items[i]) == *separator)
                return *separator;
    return 0;
}

/* What parts the last row into a label and values, and parts the rows above it too; or failing
 * that, what leaves it any value. */
static char separator_of_labelled_rows(const Sheet *sheet, const Lines *lines, const Line *last,
                                       Row *row) {
    char fallback = 0;
    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        if (width_of(row, *last, *separator) < 2 || count_values(sheet, row, 0) == 0)
            continue;
        bool fits = count_values(sheet, row, 1) + 1 == row->starts.count;
        /* The first line may be a title. */
        for (const Line *line = last; fits && has_digit(*line); line--) {
            fits = parts_cleanly(sheet, row, *line, *separator);
            if (line == lines->items || (line == lines->items + 1 && line < last))
                break;
        }
        if (fits)
            return *separator;
        if (!fallback || (!parts_cleanly(sheet, row, *last, fallback) &&
                          parts_cleanly(sheet, row, *last, *separator)))
            fallback = *separator;
    }
    return fallback;
}

char find_separator(const Sheet *sheet, const Lines *lines) {
    char separator = sheet->source.separator;
    if (separator || lines->count == 0)
        return (char)(separator ? separator : NO_SEPARATOR);
    Row row = {0};
    const Line *last = &lines->items[lines->count - 1];
    while (last > lines->items && !has_digit(*last))
        last--;
    separator = separator_of_headings(sheet, lines, last, &row);
    if (!separator)
        separator = separator_of_plain_rows(sheet, lines, &row);
    if (!separator && !separator_of_values(sheet, &row, *last))
        separator = separator_of_labelled_rows(sheet, lines, last, &row);
    row_free(&row);
    return (char)(separator ? separator : NO_SEPARATOR);
}
