/* Warns of rows and columns that look like totals, which are still read as data. They are known by
 * their label, or in any language by their arithmetic and by looking unlike the rows above. */
#include <math.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

/* The more addends, the less likely that they come to a later cell by chance. */
enum { SOME_ADDENDS = 3, MANY_ADDENDS = 5, MOST_FOOTER_ROWS = 3 };

bool is_label_of_totals(const char *text) {
    /* A spreadsheet labels its subtotals as in `Week 1 Total`. */
    const char *last_word = strrchr(text, ' ');
    if (last_word && !text_is_digit(last_word[1]) &&
        cell_is_among(last_word + 1, "total|totals|subtotal"))
        return true;
    /* Most labels are ruled out by a digit or by their first letter, which is much faster. */
    return ((unsigned char)*text >= 0x80 || strchr("ACGIMPRSTY", text_upper(*text))) &&
           !strpbrk(text, "0123456789") && *text != '\0' &&
           cell_is_among(
               text,
               "total|totals|grand total|subtotal|sum|average|mean|summe|gesamt|gesamtergebnis|"
               "insgesamt|mittelwert|somme|totaux|total général|moyenne|suma|soma|total general|"
               "total geral|promedio|totale|somma|totaal|summa|totalt|i alt|yhteensä|razem|celkem|"
               "összesen|toplam|Итого|итого|ИТОГО|Всего|Σύνολο|合計|合计|总计|総計|합계");
}

void warn_of_totals(Sheet *sheet, Line line, size_t cell) {
    warn_once(&sheet->warner, WARNING_TOTALS, line, cell,
              cell == NONE
                  ? "this looks like totals, and is read as data; delete it if it is none"
                  : "looks like totals, and is read as data; if it is none, choose the other "
                    "columns with --column NAME=FIRST..LAST");
}

static bool is_near(double value, double exact, double share) {
    return fabs(value - exact) <= (exact == floor(exact) ? 0 : share * fabs(exact));
}

typedef struct {
    double sum, last;
    size_t filled, addends; /* the cells that are not empty, and not 0 */
    bool varies;
} Tally;

/* Whether the row's label is a word below numbers, or is missing below labels. */
static bool has_odd_label(const Sheet *sheet, size_t row, bool *ends_numbering) {
    Row cells = {0};
    bool are_numbered = true;
    bool are_filled = !field_at(sheet, 0);
    for (size_t above = row > MANY_ADDENDS ? row - MANY_ADDENDS : 0; above <= row; above++) {
        row_split(&cells, line_of_row(sheet, above).text, sheet->separator);
        are_numbered &= (strpbrk(row_cell(&cells, 0), "0123456789") != NULL) == (above < row);
        are_filled &= above == row || *row_cell(&cells, 0) != '\0';
    }
    const bool is_missing = *row_cell(&cells, 0) == '\0';
    row_free(&cells);
    *ends_numbering = are_filled && are_numbered && !is_missing;
    return *ends_numbering || (are_filled && is_missing);
}

static bool looks_like_totals(const Sheet *sheet, size_t row, const Tally *tallies) {
    const StoredRow *rows = sheet->rows.items;
    size_t filled = 0, sums = 0, means = 0, addends = 0;
    bool ends_numbering;
    bool is_odd =
        has_odd_label(sheet, row, &ends_numbering) ||
        (rows[row].line > rows[row - 1].line + 1 && rows[row - 1].line == rows[0].line + row - 1);
    for (size_t i = 0; i < sheet->fields.count; i++) {
        const Tally *tally = &tallies[i];
        const Cell cell = cell_at(sheet, row, i);
        is_odd |= cell.kind == CELL_EMPTY && tally->filled == row;
        filled += cell_is_number(cell);
        if (!cell_is_number(cell) || tally->addends < 2)
            continue;
        /* A spreadsheet rounds what it shows. */
        if (cell_real(cell) != 0 && is_near(cell_real(cell), tally->sum, 1e-3)) {
            sums++;
            addends = tally->addends > addends ? tally->addends : addends;
        } else if (tally->varies) {
            means += is_near(cell_real(cell), tally->sum / (double)tally->filled, 1e-2);
        }
    }
    const bool all_agree = sums + means == filled;
    const int support =
        (sums >= 2) + all_agree + (addends >= SOME_ADDENDS) + (addends >= MANY_ADDENDS);
    const bool adds_up = support >= 2 || (is_odd && (all_agree || sums > 0));
    return filled > 0 &&
           ((adds_up && (is_odd || addends >= SOME_ADDENDS)) ||
            ((adds_up || (ends_numbering && row >= 2)) && row + 1 == sheet->row_count));
}

static double number_at(const Sheet *sheet, size_t row, size_t field) {
    const Cell cell = cell_at(sheet, row, field);
    return cell_is_number(cell) ? cell_real(cell) : 0;
}

/* Whether each cell of this row is the sum of the others in its column; or, if `is_column`, each
 * of this field the sum of the others in its row. */
static bool sums_the_others(const Sheet *sheet, size_t place, bool is_column) {
    const size_t sums = is_column ? sheet->row_count : sheet->fields.count;
    const size_t length = is_column ? sheet->fields.count : sheet->row_count;
    size_t additions = 0;
    for (size_t i = 0; i < sums; i++) {
        double total = 0, sum = 0;
        for (size_t k = 0; k < length; k++) {
            const double number = number_at(sheet, is_column ? i : k, is_column ? k : i);
            additions += k != place && number != 0 && sum != 0;
            *(k == place ? &total : &sum) += number;
        }
        if (!is_near(total, sum, 1e-3))
            return false;
    }
    return additions >= 2;
}

void check_totals(Sheet *sheet) {
    Tally *tallies = arena_allocate(&sheet->storage, sheet->fields.count + 1, sizeof *tallies);
    for (size_t i = 0; sheet->is_body && i < sheet->fields.count && sheet->fields.count > 1; i++)
        if (is_label_of_totals(row_cell(&sheet->header, sheet->fields.items[i].cell)) ||
            (sheet->header_line.text && (i == 0 || i + 1 == sheet->fields.count) &&
             sums_the_others(sheet, i, true)))
            warn_of_totals(sheet, sheet->header_line, sheet->fields.items[i].cell);
    if (sheet->source.kind != SHEET_UNIT && !field_at(sheet, 0) && sums_the_others(sheet, 0, false))
        warn_of_totals(sheet, line_of_row(sheet, 0), NONE);
    for (size_t row = 0; row < sheet->row_count; row++) {
        bool is_empty = true;
        if (row > 0 && row + MOST_FOOTER_ROWS >= sheet->row_count &&
            looks_like_totals(sheet, row, tallies))
            warn_of_totals(sheet, line_of_row(sheet, row), NONE);
        for (size_t i = 0; i < cells_in_row(sheet, row); i++) {
            const Cell cell = cell_at(sheet, row, i);
            Tally *tally = &tallies[i];
            is_empty &= cell.kind == CELL_EMPTY;
            if (!cell_is_number(cell))
                continue;
            tally->varies |= tally->filled++ > 0 && cell_real(cell) != tally->last;
            tally->last = cell_real(cell);
            tally->sum += tally->last;
            tally->addends += tally->last != 0;
        }
        if (is_empty && sheet->source.kind == SHEET_UNIT)
            warn_once(
                &sheet->warner, WARNING_TOTALS, line_of_row(sheet, row), NONE,
                "this has no value for any local, and is read as data; delete it if it is none");
    }
}
