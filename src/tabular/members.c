/* The members of categories in a data file: as the values of a body, and as the labels of rows and
 * columns, which then may stand in any order. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"

static bool names_member(const Category *category, const Row *row) {
    for (size_t cell = 0; cell < row->starts.count; cell++)
        if (find_member(category, row_cell(row, cell)) > 0)
            return true;
    return false;
}

static bool nearly_names_member(const Category *category, const Row *row) {
    for (size_t i = 0; i < category->count; i++)
        if (is_near_miss(row_cell(row, row->starts.count - 1), category->members[i], false))
            return true;
    return false;
}

/* Lines above the first that names a member are headings. They may be rows if they have values, a
 * misspelt member, or headings of the same width above them. */
static bool find_first_row(Sheet *sheet, const Lines *lines, const Category *category, Row *row) {
    size_t first = 0;
    for (; first < lines->count; first++) {
        row_split(row, lines->items[first].text, sheet->separator);
        if (names_member(category, row))
            break;
    }
    if (first == lines->count)
        return false;
    for (size_t i = 0; i < first; i++) {
        const Row *header = &sheet->header;
        const size_t width_above = header->starts.count;
        set_header(sheet, lines->items[i]);
        if (!sheet->source.skips_rows &&
            (count_values(sheet, header, 0) > 0 || header->starts.count == width_above ||
             nearly_names_member(category, header)))
            warn_once(
                &sheet->warner, WARNING_TITLE, lines->items[i], NONE,
                "this names no member of %s, and is left out as headings; --skip-rows %zu says so",
                category->name, lines->items[i].number);
    }
    sheet->first_row = lines->items[first];
    return true;
}

bool find_body_of_members(Sheet *sheet, const Lines *lines, size_t column) {
    enum { HAS_NUMBER = 1, HAS_MEMBER = 2 };
    const Category *category = sheet->source.columns[column].category;
    Row row = {0};
    const bool is_found = category && find_first_row(sheet, lines, category, &row);
    row_free(&row);
    if (!is_found)
        return false;
    ARRAY(unsigned) contents = {0};
    for (Cursor at = {.next = sheet->first_row}; sheet_advance(sheet, &at);)
        for (size_t cell = 0; cell < at.row.starts.count; cell++) {
            const char *text = row_cell(&at.row, cell);
            if (cell == contents.count)
                ARRAY_PUSH(contents, 0);
            contents.items[cell] |= find_member(category, text) > 0 ? HAS_MEMBER
                                    : cell_is_value(text)           ? HAS_NUMBER
                                                                    : 0;
        }
    sheet->width = contents.count;
    /* Only the first column can be labels, so other text is refused as no member. */
    for (size_t cell = 0; cell < contents.count; cell++)
        if (cell > 0 || contents.items[0] & HAS_MEMBER)
            add_field(sheet, cell, (Target){.column = column}, (uint32_t)sheet->fields.count + 1);
        else if (contents.items[0] != 0 || !sheet->header_line.text)
            warn_once(&sheet->warner, WARNING_LABELS, sheet->first_row, 0,
                      "is in a column that names no member of %s, which is left out as labels",
                      category->name);
    free(contents.items);
    return true;
}

/* The rows that an array was read from, or else its columns. */
typedef struct {
    const Sheet *sheet;
    const size_t *fields; /* of the columns; NULL for the rows */
    size_t count;
    size_t label_cell; /* of the rows */
    Row row;
} Side;

static Line line_of_label(const Side *side, size_t i) {
    return side->fields ? side->sheet->header_line : line_of_row(side->sheet, i);
}

static size_t cell_of_label(const Side *side, size_t i) {
    return side->fields ? side->sheet->fields.items[side->fields[i]].cell : side->label_cell;
}

/* Under the name of the category, a number labels a row too. */
static size_t member_of_label(Side *side, const Category *category, size_t i) {
    const char *heading = row_cell(&side->sheet->header, cell_of_label(side, i));
    if (side->fields)
        return find_member(category, heading);
    row_split(&side->row, line_of_label(side, i).text, side->sheet->separator);
    const char *label = row_cell(&side->row, side->label_cell);
    const Cell number = cell_read(label, MARK_UNKNOWN);
    return number.kind == CELL_INTEGER && category_member(category, number.value.integer) &&
                   is_same_heading(heading, category->name)
               ? (size_t)number.value.integer
               : find_member(category, label);
}

/* Whether any label is a member. The rows' labels are in the unread column that has most. */
static bool find_labels(Side *side, const Category *category) {
    size_t most = 0;
    size_t best = 0;
    for (size_t cell = 0; category && cell < (side->fields ? 1 : side->sheet->width); cell++) {
        size_t count = 0;
        side->label_cell = cell;
        for (size_t i = 0; i < side->count && (side->fields || !field_at(side->sheet, cell)); i++)
            count += member_of_label(side, category, i) > 0;
        best = count > most ? cell : best;
        most = count > most ? count : most;
    }
    side->label_cell = best;
    return most > 0;
}

/* Gives each row or column its place, from 0, in this dimension of the parameter. */
static bool find_places(Side *side, const Column *parameter, int dimension, size_t *places,
                        Buffer *problem) {
    const Category *category = parameter->bound_categories[dimension];
    const Category *across = parameter->bound_categories[1 - dimension];
    const char *unit = parameter->dimensions == 1 ? "value" : dimension == 0 ? "row" : "column";
    const bool has_labels = find_labels(side, category);
    if (!has_labels && find_labels(side, across))
        return refuse(side->sheet, line_of_label(side, 0), NONE, problem,
                      "the members of %s label the %ss, but are the %s of %s; turn the table round",
                      across->name, unit, dimension == 0 ? "columns" : "rows", parameter->name);
    bool *is_taken = memory_allocate(has_labels ? category->count : 0, sizeof *is_taken);
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < side->count; i++) {
        places[i] = has_labels ? member_of_label(side, category, i) - 1 : i;
        if (has_labels && (places[i] == NONE || is_taken[places[i]]))
            is_valid =
                refuse(side->sheet, line_of_label(side, i), cell_of_label(side, i), problem,
                       "%s, but %s needs one %s for each member: ",
                       places[i] == NONE ? "is no member" : "comes twice", parameter->name, unit);
        else if (has_labels)
            is_taken[places[i]] = true;
    }
    free(is_taken);
    if (is_valid && category && side->count != category->count)
        is_valid = refuse(side->sheet, (Line){0}, NONE, problem,
                          "%s needs one %s for each member, but is given %zu: ", parameter->name,
                          unit, side->count);
    if (!is_valid)
        category_add_members(category, problem);
    return is_valid;
}

bool arrange_by_members(const Sheet *sheet, const size_t *fields, size_t width, DataArray *array,
                        Buffer *problem) {
    const Column *parameter = column_of(sheet, &sheet->fields.items[fields[0]]);
    if (!parameter->bound_categories[0] && !parameter->bound_categories[1])
        return true;
    const bool is_grid = parameter->dimensions == 2;
    const size_t columns = is_grid ? width : 1;
    Side down = {
        .sheet = sheet, .fields = !is_grid && width > 1 ? fields : NULL, .count = array->rows};
    Side across = {.sheet = sheet, .fields = fields, .count = columns};
    size_t *places = memory_allocate(array->rows + columns, sizeof *places);
    size_t *column_places = places + array->rows;
    const bool is_valid = find_places(&down, parameter, 0, places, problem) &&
                          (!is_grid || find_places(&across, parameter, 1, column_places, problem));
    const size_t count = array->rows * columns;
    Value *read = memcpy(memory_allocate(count, sizeof *read), array->values, count * sizeof *read);
    for (size_t i = 0; is_valid && i < count; i++)
        array->values[places[i / columns] * columns + column_places[i % columns]] = read[i];
    free(read);
    free(places);
    row_free(&down.row);
    return is_valid;
}
