/* Finds a file's header, its separator and so where its rows begin. The header is the line that
 * names most of what the model wants, among those that cannot be rows of an earlier header. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

enum { MOST_OPENING_LINES = 50, MOST_UNNAMED_LINES = 100 };

typedef struct {
    Line line;
    char separator;
    size_t names;
} Candidate;

/* `below` is the next line that may be a row. A sentence or a remark that holds a name is no
 * header, so names must be half its words. Without an exact name, the line below must bear it out
 * too. */
static size_t count_names(const Sheet *sheet, Row *row, Line line, Line below, char separator) {
    const bool is_marked = is_remark(line.text);
    size_t names = 0;
    size_t exact = 0;
    row_split(row, line.text + is_marked, separator);
    for (size_t cell = 0; cell < row->starts.count; cell++) {
        const Target target = find_target(sheet, row_cell(row, cell));
        names += target.column != NONE;
        exact += target.column != NONE && target.match != MATCH_LOOSE;
    }
    const size_t width = row->starts.count;
    if (names == 0 || (sheet->source.separator && !is_marked))
        return names;
    if (separator == ' ' && 2 * names < width)
        return 0;
    if (exact > 0)
        return names;
    if (separator == NO_SEPARATOR)
        return !is_marked && (sheet->source.kind == SHEET_UNIT
                                  ? separator_of_values(sheet, row, below) == separator
                                  : count_texts(sheet, row, below, separator) == 0);
    if ((is_marked && names < width) || count_values(sheet, row, 0) > 0)
        return 0;
    return separator != ' ' || width_of(row, below, ' ') == width ? names : 0;
}

/* Blanks part a header only if nothing else makes it as wide as the row below, or they do too. */
static Candidate try_as_header(const Sheet *sheet, Row *row, Line line, Line below) {
    const char given = sheet->source.separator;
    Candidate best = {line, given, given ? count_names(sheet, row, line, below, given) : 0};
    bool is_parted = false;
    bool has_fitted = false;
    for (const char *separator = "\t;,|\n "; !given && *separator != '\0'; separator++) {
        const size_t width = width_of(row, line, *separator);
        const bool fits = width > 1 && width == width_of(row, below, *separator);
        if (*separator == NO_SEPARATOR ? is_parted
                                       : width == 1 || (*separator == ' ' && has_fitted && !fits))
            continue;
        const size_t names = count_names(sheet, row, line, below, *separator);
        best = names > best.names ? (Candidate){line, *separator, names} : best;
        is_parted = true;
        has_fitted |= fits;
    }
    return best;
}

/* Whether the line has no text under the names of the header. */
static bool could_be_row(const Sheet *sheet, Candidate header, Row *row, Line line) {
    Row headings = {0};
    bool could = true;
    row_split(&headings, header.line.text + is_remark(header.line.text), header.separator);
    row_split(row, line.text, header.separator);
    for (size_t cell = 0; could && cell < row->starts.count; cell++) {
        const size_t column = find_target(sheet, row_cell(&headings, cell)).column;
        could = *row_cell(row, cell) == '\0' || is_value(sheet, row_cell(row, cell)) ||
                column >= sheet->source.column_count ||
                (sheet->source.columns[column].is_text &&
                 find_target(sheet, row_cell(row, cell)).column == NONE);
    }
    row_free(&headings);
    return could;
}

/* Of two lines that name as many columns, the first is a title. Once rows have begun, a later
 * header must name more, and follow an empty line or have another width. The search ends at the
 * first row of nothing but numbers. */
static Candidate find_header(const Sheet *sheet, const Lines *lines, const Lines *remarks) {
    Candidate best = {0};
    Row row = {0};
    size_t row_width = 0; /* of the last row under `best` */
    for (size_t i = 0, r = 0; i < lines->count || r < remarks->count;) {
        const bool is_marked = r < remarks->count &&
                               (i == lines->count || remarks->items[r].text < lines->items[i].text);
        const Line line = is_marked ? remarks->items[r++] : lines->items[i++];
        const Candidate next =
            try_as_header(sheet, &row, line, i < lines->count ? lines->items[i] : (Line){"", 0});
        if (next.names == 0 && separator_of_values(sheet, &row, line) &&
            !cell_is_time(row_cell(&row, 0)))
            break;
        if (best.names > 0 && !is_marked && could_be_row(sheet, best, &row, line)) {
            row_width = row.width;
            continue;
        }
        const bool stands_apart =
            row_width > 0 && !is_marked &&
            (line.number > lines->items[i - 2].number + 1 || row.width != row_width);
        if (next.names > 0 && (row_width == 0 ? next.names >= best.names + is_marked
                                              : stands_apart && next.names > best.names)) {
            best = next;
            row_width = 0;
        }
    }
    row_free(&row);
    return best;
}

void check_quotes(Sheet *sheet, Line line, const Row *row) {
    if (row->has_open_quote)
        refuse(sheet, line, row->width - 1, failure_at(sheet, line),
               "opens a quote that is never closed");
}

void set_header(Sheet *sheet, Line line) {
    sheet->header_line = line;
    sheet->first_row.text = row_split(&sheet->header, line.text, sheet->separator);
    sheet->first_row.number = line.number + sheet->header.lines;
    check_quotes(sheet, line, &sheet->header);
}

/* Makes a column of each line from `first` on, so that the first cells become the header. */
static void turn_sideways(Sheet *sheet, Line first) {
    ARRAY(Row) rows = {0};
    size_t length = 0;
    size_t unnamed = 0;
    for (Cursor at = {.next = first}; sheet_advance(sheet, &at);) {
        if (at.row.has_open_quote)
            refuse(sheet, at.line, at.row.width - 1, failure_at(sheet, (Line){0}),
                   "opens a quote that is never closed");
        if (find_target(sheet, row_cell(&at.row, 0)).column == NONE &&
            ++unnamed > MOST_UNNAMED_LINES)
            continue;
        length = at.row.starts.count > length ? at.row.starts.count : length;
        ARRAY_PUSH(rows, at.row);
        ARRAY_PUSH(sheet->sideways, at.line);
        at.row = (Row){0};
    }
    if (sheet->separator != ',' && sheet->separator != ';')
        sheet->separator = '\t';
    for (size_t cell = 0; cell < length; cell++)
        for (size_t i = 0; i < rows.count; i++) {
            buffer_add_char(&sheet->turned, '"');
            for (const char *text = row_cell(&rows.items[i], cell); *text != '\0'; text++)
                buffer_add_repeated(&sheet->turned, *text, *text == '"' ? 2 : 1);
            buffer_printf(&sheet->turned, "\"%c", i + 1 < rows.count ? sheet->separator : '\n');
        }
    for (size_t i = 0; i < rows.count; i++)
        row_free(&rows.items[i]);
    free(rows.items);
    sheet->source.text = buffer_text(&sheet->turned);
    set_header(sheet, (Line){sheet->source.text, 1});
}

static bool is_named_row(const Sheet *sheet, Row *row, Line line, char separator) {
    row_split(row, line.text, separator);
    return find_target(sheet, row_cell(row, 0)).column != NONE && count_values(sheet, row, 1) > 0;
}

/* Names run down the first column if a line is a name and values, with no value under the name and
 * no header of another shape. A line of headings just above comes along, to label the values. */
static bool read_sideways(Sheet *sheet, const Lines *lines, Candidate header) {
    Row row = {0};
    size_t first = NONE;
    for (size_t i = 0; first == NONE && i < lines->count; i++)
        for (const char *tried = SEPARATORS; first == NONE && *tried != '\0'; tried++) {
            sheet->separator = (char)(sheet->source.separator ? sheet->source.separator : *tried);
            first = is_named_row(sheet, &row, lines->items[i], sheet->separator) ? i : NONE;
        }
    bool is_so = first != NONE &&
                 (header.names == 0 || is_named_row(sheet, &row, header.line, sheet->separator));
    for (size_t i = first; is_so && i < lines->count; i++) {
        row_split(&row, lines->items[i].text, sheet->separator);
        is_so = !cell_is_value(row_cell(&row, 0));
    }
    if (is_so) {
        first -= first > 0 && width_of(&row, lines->items[first - 1], sheet->separator) > 1;
        turn_sideways(sheet, lines->items[first]);
        bind_header(sheet);
    }
    row_free(&row);
    return is_so;
}

/* Whether the file ends with one row of several values, which makes a lone name its title. */
static bool is_one_wide_row(Sheet *sheet, const Lines *below, Row *row) {
    if (below->count != 1 || sheet->source.separator)
        return false;
    const Line line = below->items[0];
    const char separator = separator_of_values(sheet, row, line);
    const size_t width = row->width;
    const bool has_zeros = *row_cell(row, width - 1) == '0' || *row_cell(row, 1) == '0';
    if (!separator || separator == NO_SEPARATOR || count_texts(sheet, row, line, NO_SEPARATOR) > 0)
        return separator && separator != NO_SEPARATOR;
    /* The row is also one value, as `4,5`, `1,002,000` and `100,200,300` are. */
    const bool is_list = width > 2 && !has_zeros && !cell_is_time(row_cell(row, 0));
    warn_once(
        &sheet->warner, WARNING_SPLIT_NUMBER, line, NONE,
        "this is read as %s, but may be %s; say which with --separator '%c' or --separator none",
        is_list ? "several values" : "one value", is_list ? "one" : "several", separator);
    return is_list;
}

static void warn_of_titles(Sheet *sheet, Candidate header, const Lines *above, Row *row) {
    for (size_t i = 0; i < above->count && !sheet->source.skips_rows; i++)
        if (could_be_row(sheet, header, row, above->items[i]) && count_values(sheet, row, 0) > 0 &&
            row->starts.count == sheet->header.starts.count)
            warn_once(
                &sheet->warner, WARNING_TITLE, above->items[i], NONE,
                "this has the shape of a row, but stands above the header and is left out; if "
                "that is meant, say so with --skip-rows %zu",
                header.line.number - 1);
}

/* Whether the header says where the parameter is, and is not a row with its name for a label. */
static bool has_column_for_body(const Sheet *sheet) {
    const Field *field = sheet->fields.items;
    if (sheet->failure.length > 0 || (field && field->target.match == MATCH_CHOSEN))
        return true;
    return field && sheet->source.columns->dimensions == 1 && sheet->fields.count == 1 &&
           field->target.subscript_count == 0 && count_values(sheet, &sheet->header, 0) == 0;
}

static void follow_header(Sheet *sheet, Candidate header, const Lines *lines) {
    const SheetKind kind = sheet->source.kind;
    Lines above = {lines->items, 0, 0};
    Lines below = *lines;
    Row row = {0};
    for (; below.count > 0 && below.items->text <= header.line.text; below.items++, below.count--)
        above.count += below.items->text < header.line.text;
    set_header(sheet, (Line){header.line.text + is_remark(header.line.text), header.line.number});
    const Target first = find_target(sheet, row_cell(&sheet->header, 0));
    const bool is_title =
        (kind == SHEET_BODY || kind == SHEET_COLUMNS) && sheet->header.width == 1 &&
        sheet->source.columns[first.column].dimensions == 1 && is_one_wide_row(sheet, &below, &row);
    if (!is_title)
        bind_header(sheet);
    if (is_title)
        find_body(sheet, &below, first.column);
    else if (kind == SHEET_BODY && !has_column_for_body(sheet))
        find_body(sheet, lines, 0);
    else
        warn_of_titles(sheet, header, &above, &row);
    row_free(&row);
}

/* Leaves the line that seems meant as a header in `header`, or nothing if the text above the rows
 * is narrower than they are, and so a title. Gives the first row. */
static Line find_unmatched_header(Sheet *sheet, const Lines *lines) {
    Row row = {0};
    size_t first = 0;
    while (first < lines->count &&
           count_texts(sheet, &row, lines->items[first], sheet->separator) > 0)
        first++;
    const size_t width = first < lines->count ? row.starts.count : 0;
    bool is_unmatched = false;
    size_t widest = 0;
    for (size_t i = 0; i < first; i++) {
        row_split(&row, lines->items[i].text, sheet->separator);
        /* Text that starts with a digit is a broken row. */
        is_unmatched |= row.has_open_quote || text_is_digit(*lines->items[i].text) ||
                        (i + 1 == first && row.starts.count >= width);
        if (row.starts.count > widest) {
            widest = row.starts.count;
            sheet->header_line = lines->items[i];
        }
    }
    if (is_unmatched && sheet->header_line.text)
        set_header(sheet, sheet->header_line);
    else
        sheet->header_line = (Line){0};
    row_free(&row);
    return first < lines->count ? lines->items[first] : (Line){"", 0};
}

static void refuse_header(Sheet *sheet, bool is_empty) {
    const SheetKind kind = sheet->source.kind;
    const char *wanted = kind == SHEET_COLUMNS ? "an array parameter" : "a parameter";
    Buffer *failure = failure_at(sheet, (Line){0});
    if (sheet->header.has_open_quote)
        refuse(sheet, sheet->header_line, NONE, failure,
               "this opens a quote that is never closed: ");
    else if (kind == SHEET_UNIT)
        refuse(sheet, sheet->header_line, NONE, failure,
               "this row is neither all numbers nor a header that names a local: ");
    else if (sheet->header_line.text)
        refuse(sheet, sheet->header_line, NONE, failure, "no column is named after %s: ", wanted);
    else
        refuse(sheet, (Line){0}, NONE, failure, "the file %sneeds a header that names %s",
               is_empty ? "is empty: it " : "", wanted);
    if (sheet->header_line.text) {
        buffer_add_text(failure, kind == SHEET_UNIT ? "it has " : "the file has ");
        sheet_add_headings(sheet, failure);
    }
    ARRAY(Column) names = {0};
    for (size_t i = 0; i < sheet->source.column_count; i++)
        if (kind != SHEET_COLUMNS || sheet->source.columns[i].dimensions > 0)
            ARRAY_PUSH(names, sheet->source.columns[i]);
    buffer_add_text(failure, kind == SHEET_UNIT ? ", and the model wants " : "; the model has ");
    add_column_names(failure, names.items, names.count);
    buffer_add_text(failure,
                    names.count > 0 ? ". Say which is which with --column NAME=HEADING" : "none");
    if (names.count > 0 && kind == SHEET_COLUMNS)
        buffer_printf(failure, ", or take all of the file with --data %s=FILE",
                      names.items[0].name);
    free(names.items);
}

static bool is_one_time(Line line) {
    Row row = {0};
    row_split(&row, line.text, NO_SEPARATOR);
    const bool is_so = cell_is_time(row_cell(&row, 0));
    row_free(&row);
    return is_so;
}

static void go_without_header(Sheet *sheet, const Lines *lines) {
    const Column *first = sheet->source.columns;
    sheet->separator = find_separator(sheet, lines);
    const Line rows = sheet->first_row = find_unmatched_header(sheet, lines);
    if (sheet->source.kind != SHEET_UNIT || sheet->header_line.text) {
        refuse_header(sheet, lines->count == 0);
        return;
    }
    sheet->width = NONE;
    /* The opening rows may all have left out the locals after the first. */
    const char *later = strpbrk(rows.text, ";|,");
    if (sheet->separator == NO_SEPARATOR && !sheet->source.separator && !is_one_time(rows))
        sheet->separator = (char)(later ? *later : ' ');
    if (sheet->separator == ',' && !sheet->source.separator && sheet->column_count == 2 &&
        first->type == TYPE_REAL && first->dimensions == 0 && !strpbrk(rows.text, ".\":/") &&
        !strstr(rows.text, ", "))
        refuse(sheet, rows, NONE, failure_at(sheet, rows),
               "a comma here may be a decimal comma or stand before PRIORITY: say which with "
               "--separator none or --separator ',', or add the header '%s' or '%s,PRIORITY'",
               first->name, first->name);
}

void find_layout(Sheet *sheet) {
    SheetSource *source = &sheet->source;
    Lines lines = {0};
    Lines remarks = {0};
    bool is_markdown = false;
    for (Line line = {source->text, 1}; *line.text != '\0' && lines.count < MOST_OPENING_LINES;
         line = (Line){line_after(line.text), line.number + 1}) {
        if (line.number <= source->skipped_rows || strncmp(line.text, "sep=", 4) == 0)
            continue;
        if (is_blank_row(line.text))
            is_markdown |= *line.text == '|' && line.text[strspn(line.text, "| :")] == '-';
        else if (is_remark(line.text))
            ARRAY_PUSH(remarks, line);
        else
            ARRAY_PUSH(lines, line);
    }
    if (is_markdown && (!source->separator || source->separator == '|'))
        source->separator = MARKDOWN_BARS;
    const Candidate header = find_header(sheet, &lines, &remarks);
    if (source->kind != SHEET_COLUMNS || !read_sideways(sheet, &lines, header)) {
        sheet->separator = header.separator;
        if (header.names > 0)
            follow_header(sheet, header, &lines);
        else if (source->kind == SHEET_BODY)
            find_body(sheet, &lines, 0);
        else
            go_without_header(sheet, &lines);
    }
    free(lines.items);
    free(remarks.items);
}
