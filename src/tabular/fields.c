/* Which columns of a file are read, and for which names of the model. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

enum { SHORTEST_STEM = 3, MOST_SUBSCRIPT_DIGITS = 9 };

/* Takes the next character that counts, or gives NUL. Blanks never count, and in a loose match
 * only letters and digits do. All beyond ASCII are letters, but for Unicode's punctuation. */
static char take_key(const char **text, bool is_loose) {
    for (; **text != '\0'; ++*text) {
        const char byte = text_upper(**text);
        if (is_loose && byte == '\xE2' && (*text)[1] == '\x80')
            *text += 2;
        else if (is_loose ? (unsigned char)byte >= 0x80 || text_is_digit(byte) ||
                                (byte >= 'A' && byte <= 'Z')
                          : byte != ' ')
            return ++*text, (char)(byte == '(' ? '[' : byte == ')' ? ']' : byte);
    }
    return '\0';
}

/* What follows the name in a heading that starts with it; else NULL. */
static const char *after_name(const char *heading, const char *name, bool is_loose) {
    char key = take_key(&name, is_loose);
    if (key == '\0')
        return NULL;
    for (; key != '\0'; key = take_key(&name, is_loose))
        if (take_key(&heading, is_loose) != key)
            return NULL;
    return heading;
}

static bool is_name(const char *heading, const char *name, bool is_loose) {
    const char *rest = after_name(heading, name, is_loose);
    return rest && take_key(&rest, is_loose) == '\0';
}

bool is_same_heading(const char *first, const char *second) {
    return is_name(first, second, false) || is_name(first, second, true);
}

/* Takes a number, or else the longest member that the text starts with. */
static bool take_subscript(const char **text, const Category *category, bool is_loose,
                           uint32_t *subscript) {
    const char *start = *text;
    const char *digits = start;
    if (text_is_digit(take_key(&digits, is_loose))) {
        const size_t length = strspn(--digits, "0123456789");
        *subscript = (uint32_t)strtoul(digits, NULL, 10);
        *text = digits + length;
        return length <= MOST_SUBSCRIPT_DIGITS;
    }
    for (uint32_t i = 0; category && i < category->count; i++) {
        const char *rest = after_name(start, category->members[i], is_loose);
        if (rest && rest > *text) {
            *text = rest;
            *subscript = i + 1;
        }
    }
    return *text > start;
}

/* Of `[2]` or `[RED,2]`, or loosely of `_red_2`. */
static bool read_subscripts(const char *text, const Column *array, bool is_loose, Target *target) {
    int mark = is_loose ? '[' : take_key(&text, false);
    for (target->subscript_count = 0; mark == (target->subscript_count == 0 ? '[' : ',');) {
        const unsigned i = target->subscript_count++;
        if (i == COUNT_OF(target->subscripts) ||
            !take_subscript(&text, array->bound_categories[i], is_loose, &target->subscripts[i]))
            return false;
        const char *rest = text;
        mark = !is_loose ? take_key(&text, false) : take_key(&rest, true) == '\0' ? ']' : ',';
    }
    return mark == ']' && target->subscript_count > 0 && take_key(&text, is_loose) == '\0';
}

static Target find_name(const Sheet *sheet, const char *heading, bool allows_whole_arrays) {
    const SheetKind kind = sheet->source.kind;
    for (int round = 0; round < 4 && !text_is_digit(*heading); round++)
        for (size_t i = 0; i < sheet->column_count; i++) {
            const bool is_loose = round >= 2;
            const Column *column = &sheet->source.columns[i];
            const char *rest = after_name(heading, column->name, is_loose);
            Target target = {.column = i, .match = is_loose ? MATCH_LOOSE : MATCH_EXACT};
            if (rest && round % 2 == 0 && (allows_whole_arrays || column->dimensions == 0) &&
                take_key(&rest, is_loose) == '\0')
                return target;
            /* In a data file `Calls 2024` is no element, for none can stand there. */
            if (rest && round % 2 == 1 && column->dimensions > 0 &&
                (!is_loose || kind == SHEET_UNIT || kind == SHEET_SCENARIOS) &&
                read_subscripts(rest, column, is_loose, &target) &&
                (!is_loose || target.subscript_count == column->dimensions))
                return target;
        }
    return (Target){.column = NONE};
}

/* The halves of `Date+Time` or `Mon..Sun`; else two empty texts. */
typedef struct {
    Buffer first;
    const char *second;
    bool is_run;
} Halves;

static Halves halves_of(const char *heading) {
    const char *dots = strstr(heading, "..");
    const char *joint = dots ? dots : strchr(heading, '+');
    Halves halves = {.second = joint ? joint + (dots ? 2 : 1) : "", .is_run = dots != NULL};
    buffer_add(&halves.first, heading, joint ? (size_t)(joint - heading) : 0);
    buffer_text(&halves.first);
    return halves;
}

Target find_target(const Sheet *sheet, const char *heading) {
    for (size_t i = 0; i < sheet->source.choice_count; i++) {
        const ColumnOption *choice = &sheet->source.choices[i];
        if (!choice->heading)
            continue;
        Halves halves = halves_of(choice->heading);
        const bool is_chosen = is_same_heading(heading, choice->heading) ||
                               is_same_heading(heading, halves.first.bytes) ||
                               is_same_heading(heading, halves.second);
        buffer_free(&halves.first);
        Target target = is_chosen ? find_name(sheet, choice->name, true) : (Target){.column = NONE};
        target.match = MATCH_CHOSEN;
        if (target.column != NONE)
            return target;
    }
    return find_name(sheet, heading, sheet->source.kind != SHEET_UNIT);
}

size_t find_member(const Category *category, const char *text) {
    for (int is_loose = 0; is_loose < 2; is_loose++)
        for (size_t i = 0; category && i < category->count; i++)
            if (is_name(text, category->members[i], is_loose))
                return i + 1;
    return 0;
}

static int compare_elements(const Target *a, const Target *b) {
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return memcmp(a->subscripts, b->subscripts, sizeof a->subscripts);
}

void add_field(Sheet *sheet, size_t cell, Target target, uint32_t place_in_run) {
    Field field = {.cell = cell, .time_cell = NONE, .target = target, .place_in_run = place_in_run};
    for (size_t i = 0; i < sheet->source.choice_count; i++) {
        ColumnOption *choice = &sheet->source.choices[i];
        const Target named = find_name(sheet, choice->name, true);
        if (!choice->heading && named.column == target.column &&
            (named.subscript_count == 0 || compare_elements(&named, &target) == 0)) {
            field.form = choice->form;
            field.unit = choice->unit;
            choice->is_used = true;
        }
    }
    ARRAY_PUSH(sheet->fields, field);
}

/* An array whose length only a run knows takes all the cells that are left. */
void add_fields_in_order(Sheet *sheet, size_t count) {
    while (sheet->fields.count < count) {
        const Field *last =
            sheet->fields.count ? &sheet->fields.items[sheet->fields.count - 1] : NULL;
        const Column *column = last ? column_of(sheet, last) : NULL;
        const bool goes_on =
            last && (last->target.column + 1 == sheet->column_count ||
                     (column->dimensions > 0 && last->place_in_run != column->length));
        add_field(sheet, sheet->fields.count,
                  (Target){.column = last ? last->target.column + !goes_on : 0},
                  goes_on ? last->place_in_run + 1 : 1);
    }
}

static size_t find_cell(const Row *header, const char *heading) {
    for (int is_loose = 0; is_loose < 2; is_loose++)
        for (size_t cell = 0; cell < header->starts.count; cell++)
            if (is_name(row_cell(header, cell), heading, is_loose))
                return cell;
    return NONE;
}

static void bind_choice(Sheet *sheet, ColumnOption *choice, Target target) {
    const Column *column = &sheet->source.columns[target.column];
    const bool is_array = column->dimensions > target.subscript_count;
    Halves halves = halves_of(choice->heading);
    const size_t whole = find_cell(&sheet->header, choice->heading);
    const size_t first = find_cell(&sheet->header, halves.first.bytes);
    const size_t second = find_cell(&sheet->header, halves.second);
    const bool has_halves = first != NONE && second != NONE;
    buffer_free(&halves.first);
    target.match = MATCH_CHOSEN;
    choice->is_used |= has_halves || whole != NONE;
    if (has_halves && halves.is_run && (!is_array || second < first))
        refuse(sheet, sheet->header_line, NONE, failure_at(sheet, sheet->header_line),
               "--column %s=%s: a run of columns is for an array, and goes from left to right",
               choice->name, choice->heading);
    else if (has_halves && halves.is_run)
        for (size_t cell = first; cell <= second; cell++)
            add_field(sheet, cell, target, (uint32_t)(cell - first + 1));
    else if (has_halves || whole != NONE)
        add_field(sheet, has_halves ? first : whole, target,
                  is_array && (column->dimensions == 2 || sheet->source.kind == SHEET_UNIT));
    if (has_halves && !halves.is_run)
        sheet->fields.items[sheet->fields.count - 1].time_cell = second;
}

static int compare_by_cell(const void *first, const void *second) {
    const Field *a = first;
    const Field *b = second;
    return a->cell != b->cell ? (a->cell < b->cell ? -1 : 1)
                              : compare_elements(&a->target, &b->target);
}

static int compare_by_target(const void *first, const void *second) {
    const Target *a = &((const Field *)first)->target;
    const Target *b = &((const Field *)second)->target;
    const int order = compare_elements(a, b);
    return order != 0             ? order
           : a->match != b->match ? (int)a->match - (int)b->match
                                  : compare_by_cell(first, second);
}

/* Of several columns for one name, the best match is read. */
static void drop_rivals(Sheet *sheet) {
    Field *fields = sheet->fields.items;
    size_t kept = 1;
    qsort(fields, sheet->fields.count, sizeof *fields, compare_by_target);
    for (size_t i = 1; i < sheet->fields.count; i++) {
        const Field *best = &fields[kept - 1];
        if (compare_elements(&best->target, &fields[i].target) != 0 ||
            fields[i].place_in_run > best->place_in_run) {
            fields[kept++] = fields[i];
        } else if (best->target.match == fields[i].target.match && best->cell != fields[i].cell) {
            Buffer name = {0};
            add_target_name(sheet, best->target, &name);
            refuse(sheet, (Line){NULL, sheet->header_line.number}, fields[i].cell,
                   failure_at(sheet, sheet->header_line),
                   "the header names %s twice, here and in column %zu; rename one of them, or "
                   "choose with --column",
                   buffer_text(&name), best->cell + 1);
            buffer_free(&name);
        }
    }
    sheet->fields.count = kept;
    qsort(fields, kept, sizeof *fields, compare_by_cell);
}

void bind_header(Sheet *sheet) {
    sheet->width = sheet->header.starts.count;
    for (size_t i = 0; i < sheet->source.choice_count; i++) {
        ColumnOption *choice = &sheet->source.choices[i];
        const Target target = find_name(sheet, choice->name, true);
        if (choice->heading && target.column != NONE)
            bind_choice(sheet, choice, target);
    }
    for (size_t cell = 0; cell < sheet->width; cell++) {
        const char *heading = row_cell(&sheet->header, cell);
        const Target target = find_name(sheet, heading, sheet->source.kind != SHEET_UNIT);
        if (target.column != NONE)
            add_field(sheet, cell, target, 0);
    }
    if (sheet->fields.count > 0)
        drop_rivals(sheet);
    size_t kept = 0;
    for (size_t i = 0; i < sheet->fields.count; i++)
        if (sheet->fields.items[i].target.column == sheet->source.column_count)
            sheet->name_cell = sheet->fields.items[i].cell;
        else
            sheet->fields.items[kept++] = sheet->fields.items[i];
    sheet->fields.count = kept;
}

const Field *field_at(const Sheet *sheet, size_t cell) {
    size_t low = 0;
    for (size_t high = sheet->fields.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (sheet->fields.items[middle].cell < cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low < sheet->fields.count && sheet->fields.items[low].cell == cell
               ? &sheet->fields.items[low]
               : NULL;
}

bool is_near_miss(const char *heading, const char *name, bool may_elaborate) {
    NearestName nearest = {.wanted = heading};
    nearest_name_consider(&nearest, name);
    for (const char *rest = heading; may_elaborate && strlen(name) >= SHORTEST_STEM;)
        if (after_name(rest, name, true))
            return true;
        else if (take_key(&rest, true) == '\0')
            break;
    return nearest.best != NULL;
}

bool knows_choice(const Sheet *sheet, const ColumnOption *choice) {
    return find_name(sheet, choice->name, true).column != NONE;
}
