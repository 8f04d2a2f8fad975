/* Puts the rows of a unit file in the order of their moments, once for all runs. */
#include <stdlib.h>

#include "parts.h"

/* A double cannot tell all large integers apart, so their last bits are kept beside it. */
typedef struct {
    double moment;
    uint32_t last_bits, row;
} Key;

static Key key_of(Cell cell, size_t row) {
    enum { BITS_BEYOND_A_DOUBLE = 11 };
    if (cell.kind != CELL_INTEGER || cell.value.integer < INT64_C(1) << 53)
        return (Key){cell_real(cell), 0, (uint32_t)row};
    const uint32_t last_bits = (uint32_t)(cell.value.integer % (1 << BITS_BEYOND_A_DOUBLE));
    return (Key){(double)(cell.value.integer - last_bits), last_bits, (uint32_t)row};
}

static int compare_keys(const void *first, const void *second) {
    const Key *a = first;
    const Key *b = second;
    if (a->moment != b->moment)
        return a->moment < b->moment ? -1 : 1;
    if (a->last_bits != b->last_bits)
        return a->last_bits < b->last_bits ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void sort_rows(Sheet *sheet, size_t field) {
    Key *keys = memory_allocate(sheet->row_count, sizeof *keys);
    for (size_t row = 0; row < sheet->row_count; row++)
        keys[row] = key_of(cell_at(sheet, row, field), row);
    qsort(keys, sheet->row_count, sizeof *keys, compare_keys);
    for (size_t i = 0; i < sheet->row_count; i++)
        ARRAY_PUSH(sheet->ordered_rows, keys[i].row);
    free(keys);
}

/* A row without a moment has no place in the order, so it fails the whole file. */
static void order_by(Sheet *sheet, size_t field) {
    bool is_in_order = true;
    Key last = {0};
    for (size_t row = 0; row < sheet->row_count; row++) {
        const Cell cell = cell_at(sheet, row, field);
        if (!cell_is_number(cell)) {
            Buffer *failure = failure_at(sheet, line_of_row(sheet, row));
            if (failure)
                refuse_cell(sheet, row, field, failure);
            return;
        }
        const Key key = key_of(cell, row);
        is_in_order &= row == 0 || compare_keys(&last, &key) < 0;
        sheet->rows_before_zero += key.moment < 0;
        last = key;
    }
    sheet->ordering_field = field;
    if (!is_in_order)
        sort_rows(sheet, field);
}

static void refuse_without_column(Sheet *sheet, const char *name) {
    Buffer headings = {0};
    sheet_add_headings(sheet, &headings);
    refuse(sheet, sheet->header_line, NONE, failure_at(sheet, sheet->header_line),
           "there is no column for %s, which says when each row is read; the file has %s. Choose "
           "one with --column '%s=HEADING'",
           name, buffer_text(&headings), name);
    buffer_free(&headings);
}

void order_rows(Sheet *sheet) {
    for (size_t i = 0; i < sheet->fields.count; i++)
        if (column_of(sheet, &sheet->fields.items[i])->orders_rows) {
            order_by(sheet, i);
            return;
        }
    for (size_t i = 0; i < sheet->source.column_count && sheet->row_count > 0; i++)
        if (sheet->source.columns[i].orders_rows)
            refuse_without_column(sheet, sheet->source.columns[i].name);
}

size_t sheet_rows_before_zero(const Sheet *sheet) {
    return sheet->rows_before_zero;
}
