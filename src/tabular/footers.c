/* A row of totals is as readable as data is, so it can only be pointed out. It gives itself away
 * by its label, or in any language by its arithmetic and by looking unlike the rows above. */
#include <math.h>
#include <string.h>

#include "sheet.h"

/* The more addends, the less likely that they come to a later cell by chance. */
enum { SOME_ADDENDS = 3, MANY_ADDENDS = 5, MOST_FOOTER_ROWS = 3 };

static const char LABELS[] =
    "total|totals|grand total|subtotal|sum|average|mean|summe|gesamt|gesamtergebnis|insgesamt|"
    "mittelwert|somme|totaux|total général|moyenne|suma|soma|total general|total geral|promedio|"
    "totale|somma|totaal|summa|totalt|i alt|yhteensä|razem|celkem|összesen|toplam|Итого|итого|"
    "ИТОГО|Всего|Σύνολο|合計|合计|总计|総計|합계";

typedef struct {
    size_t filled, sums, means;
    size_t addends;   /* the most behind one of the sums */
    bool has_new_gap; /* a cell is empty that no row above left empty */
} Signs;

static bool is_near(double value, double exact, double share) {
    return fabs(value - exact) <= (exact == floor(exact) ? 0 : share * fabs(exact));
}

/* Compares the row with those above, and then adds it to them. */
static Signs weigh_row(Sheet *sheet) {
    Signs signs = {0};
    for (size_t cell = 0; cell < sheet->width; cell++) {
        SheetColumn *column = &sheet->columns[cell];
        if (*row_cell(&sheet->at.row, cell) == '\0') {
            signs.has_new_gap |= column->filled == sheet->row_count;
            continue;
        }
        column->filled++;
        if (!is_wanted(sheet, cell))
            continue;
        const double value = cell_real(&column->cell);
        signs.filled++;
        /* A spreadsheet rounds what it shows. */
        if (column->addends >= 2 && value != 0 && is_near(value, column->sum, 1e-3)) {
            signs.sums++;
            signs.addends = column->addends > signs.addends ? column->addends : signs.addends;
        } else if (column->addends >= 2 && column->varies) {
            signs.means += is_near(value, column->sum / (double)(column->filled - 1), 1e-2);
        }
        column->varies |= column->filled > 1 && value != column->last;
        column->last = value;
        column->sum += value;
        column->addends += value != 0;
    }
    return signs;
}

static bool is_among_last(Sheet *sheet, size_t count) {
    Cursor ahead = {.next = sheet->at.next};
    while (count > 0 && sheet_advance(sheet, &ahead))
        count--;
    row_free(&ahead.row);
    return count > 0;
}

static bool looks_like_totals(Sheet *sheet, Signs signs) {
    const char *label = is_wanted(sheet, 0) ? "" : row_cell(&sheet->at.row, 0);
    const bool is_numbered = strpbrk(label, "0123456789") != NULL;
    const bool ends_numbering =
        *label != '\0' && !is_numbered && sheet->numbered_rows == sheet->row_count;
    const bool is_set_apart = sheet->at.follows_gap && sheet->gaps == 0;
    const bool is_odd = ends_numbering || is_set_apart || signs.has_new_gap;
    sheet->numbered_rows += is_numbered;
    sheet->gaps += sheet->at.follows_gap && sheet->row_count > 0;
    if (sheet->row_count == 0)
        return false;
    /* Looking a label up costs more than reading a row, and a subtotal is odd or has a sum. */
    const bool is_at_end = *sheet->at.next.text == '\0' || is_blank_row(sheet->at.next.text);
    if (!is_numbered && *label != '\0' && (is_at_end || is_odd || signs.sums + signs.means > 0) &&
        cell_is_among(label, LABELS))
        return true;
    const bool all_agree = signs.sums + signs.means == signs.filled;
    const int support = (signs.sums >= 2) + all_agree + (signs.addends >= SOME_ADDENDS) +
                        (signs.addends >= MANY_ADDENDS);
    const bool adds_up = support >= 2 || (is_odd && (all_agree || signs.sums > 0));
    if (adds_up && (is_odd || signs.addends >= SOME_ADDENDS))
        return is_among_last(sheet, MOST_FOOTER_ROWS);
    return (adds_up || (ends_numbering && sheet->row_count >= 2)) && is_among_last(sheet, 1);
}

void watch_for_footer(Sheet *sheet) {
    const Signs signs = weigh_row(sheet);
    sheet->is_footer = signs.filled == 0 || looks_like_totals(sheet, signs);
    if (signs.filled > 0 && sheet->is_footer)
        warn_of_row(sheet, DOUBT_FOOTER, WHOLE_ROW,
                    "this looks like totals, and is read as data; delete it if it is none");
    else if (signs.filled == 0 && !sheet->rows_may_be_short)
        warn_of_row(
            sheet, DOUBT_FOOTER, WHOLE_ROW,
            "this has no value for any local, and is read as data; delete it if it is none");
}
