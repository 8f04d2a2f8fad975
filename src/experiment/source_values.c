/* Compares a value in a declaration with the constant or parameter that the compiler made of it.
 * It understands a parameter's name, sums and products of numbers, and arrays of those numbers. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"
#include "source_reading.h"

enum { MOST_NESTING = 50 };

const char *after_expression(const char *text) {
    for (size_t depth = 0; *text != '\0' && *text != ';'; text++) {
        if (depth == 0 && strchr(",)]", *text))
            break;
        depth += *text == '(' || *text == '[';
        depth -= *text == ')' || *text == ']';
    }
    return text;
}

const char *after_brackets(const char *text) {
    if (*text != '(' && *text != '[')
        return text;
    do
        text = after_expression(text + 1);
    while (*text == ',');
    return text + (*text == ')' || *text == ']');
}

/* These pass what they read, and give NAN for what they do not understand. */
static double read_sum(const Code *code, const char **cursor, int depth);

/* strtod alone would take a name such as INF or the 0X of a hexadecimal number too. */
static double read_number(const char **cursor) {
    const size_t length = strspn(*cursor, "0123456789.");
    char *end = NULL;
    if (length == 0 || text_upper((*cursor)[length]) == 'X')
        return NAN;
    const double number = strtod(*cursor, &end);
    *cursor = end;
    return number;
}

static double read_factor(const Code *code, const char **cursor, int depth) {
    const char first = **cursor;
    if (depth > MOST_NESTING || (first != '+' && first != '-' && first != '('))
        return read_number(cursor);
    ++*cursor;
    if (first != '(')
        return (first == '-' ? -1 : 1) * read_factor(code, cursor, depth + 1);
    const double inner = read_sum(code, cursor, depth + 1);
    if (**cursor != ')')
        return NAN;
    ++*cursor;
    return inner;
}

/* Atlas's quotients depend on the types, so they are left unread. */
static double read_product(const Code *code, const char **cursor, int depth) {
    double product = read_factor(code, cursor, depth);
    while (**cursor == '*' || (**cursor == '/' && code->program->dialect == DIALECT_SOL)) {
        const bool divides = *(*cursor)++ == '/';
        const double factor = read_factor(code, cursor, depth);
        product = !divides ? product * factor : factor != 0 ? product / factor : NAN;
    }
    return product;
}

static double read_sum(const Code *code, const char **cursor, int depth) {
    double sum = read_product(code, cursor, depth);
    while (**cursor == '+' || **cursor == '-')
        sum += read_product(code, cursor, depth);
    return sum;
}

static double number_in(const Code *code, Slice value) {
    Buffer copy = {0};
    buffer_add(&copy, value.start, (size_t)(value.end - value.start));
    const char *cursor = buffer_text(&copy);
    const double number = read_sum(code, &cursor, 0);
    const bool is_whole = *cursor == '\0';
    buffer_free(&copy);
    return is_whole ? number : NAN;
}

/* The dialects round differently, so either neighbour will do for a fraction. Beyond 2^53 the
 * compiler's integer arithmetic is more exact than this file's. */
static bool is_constant(const Variable *variable, double number) {
    if (variable->storage != STORAGE_CONSTANT)
        return false;
    if (fabs(number) >= 0x1p53 && variable->type != TYPE_REAL)
        return fabs((double)variable->constant.integer / number - 1) < 0x1p-40;
    return variable->type == TYPE_REAL ? variable->constant.real == number
                                       : fabs((double)variable->constant.integer - number) < 1;
}

static bool names_parameter(const Program *program, Slice value) {
    for (size_t i = 0; i < program->variables.count; i++)
        if (program->variables.items[i].storage == STORAGE_PARAMETER &&
            after_word(value.start, program->variables.items[i].name) == value.end)
            return true;
    return false;
}

static bool scalar_differs(const Code *code, Slice value, uint32_t index) {
    const Variable *variable = &code->program->variables.items[index];
    const double number = number_in(code, value);
    if (!isnan(number))
        return !is_constant(variable, number);
    if (variable->storage == STORAGE_CONSTANT)
        return !text_is_digit(*value.start) && after_name(value.start) == value.end &&
               names_parameter(code->program, value);
    if (variable->name[0] == '\0')
        return false;
    while (*value.start == '+' || (*value.start == '(' && after_brackets(value.start) == value.end))
        value.end -= *value.start++ == '(';
    return code->program->dialect == DIALECT_SOL
               ? after_word(value.start, variable->name) != value.end
               : after_name(value.start) != value.end;
}

/* Atlas's arrays have round brackets, so one that opens an element's own expression ends the
 * comparison. */
static const char *array_difference(const Code *code, Slice value, Operands elements) {
    const bool is_atlas = code->program->dialect == DIALECT_ATLAS;
    const char *next = value.start;
    for (uint32_t i = 0;; i++) {
        next += strspn(next, is_atlas ? "()," : "[],");
        if (next >= value.end)
            return i == elements.count ? NULL : value.end - 1;
        const Slice element = {next, after_expression(next)};
        next = element.end + strspn(element.end, is_atlas ? ")" : "]");
        if (next < value.end && *next != ',')
            return NULL;
        if (i == elements.count || scalar_differs(code, element, elements.items[i]))
            return element.start;
    }
}

const char *value_difference(const Code *code, const Quad *const *setters, Slice value,
                             uint32_t variable, const char *otherwise) {
    if (!value.start)
        return variable == ABSENT ? NULL : otherwise;
    if (variable == ABSENT)
        return value.start;
    const Program *program = code->program;
    const Quad *setter = setters[variable];
    const bool is_bracketed = after_brackets(value.start) == value.end;
    if (setter && setter->opcode == OP_FILL && is_bracketed)
        return array_difference(code, value, quad_operands(program, setter, 1));
    return *value.start == '[' || scalar_differs(code, value, variable) ? value.start : NULL;
}
