/* The text of --expect and --require: claims about figures, and constraints on parameters. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/quantities.h"
#include "question.h"
#include "sol/support/bounds.h"
#include "sol/support/text.h"

static Status refuse(const Comparison *comparison, const char *cause) {
    return complain(&SOLVM, "%s '%s': %s", comparison->option, comparison->text, cause);
}

static const char *keep_trimmed(Arena *storage, const char *text, size_t length) {
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    return arena_copy_text(storage, text, length);
}

/* The length of the first of the `|`-separated signs that the text starts with, or 0. */
static size_t sign_at(const char *text, const char *signs) {
    for (size_t length; (length = strcspn(signs, "|")) > 0;
         signs += length + (signs[length] == '|'))
        if (strncmp(text, signs, length) == 0)
            return length;
    return 0;
}

static const char *find_sign(const char *text, const char *signs) {
    while (*text != '\0' && sign_at(text, signs) == 0)
        text++;
    return text;
}

#define RELATIONS "<=|=<|≤|>=|=>|≥|==|=|<|>"
#define SPREADS "+-|+/-|±"

/* A final `%` stands for hundredths. */
static bool parse_number(const char *text, double *value, bool *is_percentage) {
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    *is_percentage = length > 0 && text[length - 1] == '%';
    if (!parse_real(text, length - *is_percentage, value))
        return false;
    *value /= *is_percentage ? 100 : 1;
    return true;
}

Status split_comparison(const char *option, const char *text, Arena *storage,
                        Comparison *comparison) {
    const char *sign = find_sign(text, RELATIONS);
    const char *right = sign + sign_at(sign, RELATIONS);
    const bool is_below = sign_at(sign, "<|=<|≤") > 0;
    const bool is_above = sign_at(sign, ">|=>|≥") > 0;
    const char *spread = find_sign(right, SPREADS);
    *comparison = (Comparison){.option = option,
                               .text = text,
                               .left = keep_trimmed(storage, text, (size_t)(sign - text)),
                               .right = keep_trimmed(storage, right, (size_t)(spread - right)),
                               .bounds = {is_below ? -INFINITY : 0, is_above ? INFINITY : 0,
                                          (is_below || is_above) && right == sign + 1, 0},
                               .has_spread = *spread != '\0'};
    if (*comparison->left == '\0' || *comparison->right == '\0' || strstr(text, "!=") ||
        strstr(text, "<>"))
        return refuse(comparison, "write it as FIGURE <= x, FIGURE >= x or FIGURE = x +- d");
    if (*find_sign(right, RELATIONS) != '\0')
        return refuse(comparison,
                      "that is more than one comparison; give the option once for each");
    if (!comparison->has_spread)
        return STATUS_DONE;
    double amount = 0;
    bool is_percentage = false;
    if (is_below || is_above)
        return refuse(comparison, "+- goes only with =");
    if (!parse_number(spread + sign_at(spread, SPREADS), &amount, &is_percentage) || amount < 0)
        return refuse(comparison, "after +- comes a number from 0 up, such as 0.25 or 5%");
    comparison->bounds =
        is_percentage ? (Claim){.share = amount} : (Claim){-amount, amount, false, 0};
    return STATUS_DONE;
}

/* Of a value that is compared with `middle`. */
static Claim bounds_about(Claim bounds, double middle) {
    const double spread = bounds.share * fabs(middle);
    bounds.low += middle - spread;
    bounds.high += middle + spread;
    return bounds;
}

Status read_claim(const Comparison *comparison, Expectation *expectation) {
    double bound = 0;
    bool is_percentage = false;
    Claim bounds = comparison->bounds;
    *expectation = (Expectation){.text = comparison->text, .figure = comparison->left};
    if (parse_number(comparison->left, &bound, &is_percentage)) {
        expectation->figure = comparison->right;
        bounds.low = -comparison->bounds.high;
        bounds.high = -comparison->bounds.low;
    } else if (!parse_number(comparison->right, &bound, &is_percentage)) {
        return refuse(comparison,
                      is_duration(comparison->right, strlen(comparison->right))
                          ? "give the time as a plain number, in the model's unit"
                          : "a figure can be compared only with a number, with a point "
                            "for its decimals; for more, declare a figure in the model");
    }
    if (bounds.low == bounds.high && !comparison->has_spread)
        return refuse(comparison, "runs cannot show that a mean is exactly a number; say how near, "
                                  "as in = 12 +- 0.5 or = 12 +- 5%");
    if (bounds.share > 0 && bound == 0)
        return refuse(comparison, "a percentage of 0 is no width; give one without %");
    expectation->claim = bounds_about(bounds, bound);
    return STATUS_DONE;
}

#define TIMES "*|×|·"
#define MINUS "-|−"
#define NAME_ENDS "+|/|(|)|[|" TIMES "|" MINUS

/* A global counts only if it is varied or swept. Otherwise its final value is meant. */
static bool is_parameter(const Design *design, const char *name, size_t length) {
    const Plan *plan = design->plan;
    char copy[MAX_NAME_BYTES + 1];
    snprintf(copy, sizeof copy, "%.*s", (int)length, name);
    const uint32_t variable = find_settable(&plan->program, copy);
    bool is =
        variable != ABSENT && plan->program.variables.items[variable].storage == STORAGE_PARAMETER;
    for (size_t i = 0; i < design->varied.count; i++)
        is |= design->varied.items[i].target.variable == variable;
    for (size_t i = 0; i < plan->factors.count; i++)
        for (size_t k = 0; k < plan->factors.items[i].width; k++)
            is |= plan->factors.items[i].settings[k].variable == variable;
    return is;
}

bool names_parameter(const char *text, const Design *design) {
    return !strchr(text, '.') && is_parameter(design, text, strcspn(text, "[("));
}

/* A path such as `DESK[N].mean` or `N*` is a figure's, whatever names are in it. */
static bool mentions_parameter(const char *text, const Design *design) {
    double number;
    bool is_percentage;
    if (parse_number(text, &number, &is_percentage) || *text == '*' ||
        text[strlen(text) - 1] == '*')
        return false;
    for (const char *dot = strchr(text, '.'); dot; dot = strchr(dot + 1, '.'))
        if (!text_is_digit(dot[1]))
            return false;
    if (strchr(text, '@'))
        return false;
    for (const char *end; *text != '\0'; text = end + sign_at(end, NAME_ENDS)) {
        text += strspn(text, " 0123456789.");
        end = find_sign(text, NAME_ENDS);
        if (*end == '(' || *end == '+' || is_parameter(design, text, (size_t)(end - text)))
            return true;
    }
    return false;
}

bool is_constraint(const Comparison *comparison, const Design *design) {
    return mentions_parameter(comparison->left, design) ||
           mentions_parameter(comparison->right, design);
}

Status read_target(const char *option, const char *text, const Program *program, Override *target) {
    Buffer pair = {0};
    buffer_printf(&pair, "%s=", text);
    Status status = take_target(program, option, buffer_text(&pair), target);
    if (status == STATUS_DONE && calendar_of_target(program, target->variable))
        status = complain(&SOLVM,
                          "%s: %s is a calendar, not a number; compare its hours with --scenarios",
                          option, text);
    buffer_free(&pair);
    return status;
}

/* The terms of a sum are added to the constraint as they are read, and scaled once their factor is
 * known. Each rule returns the part that is a plain number. */
typedef struct {
    const Comparison *comparison;
    const Design *design;
    Constraint *constraint;
    const char *next;
    unsigned depth;
    bool has_failed;
} Reader;

static void fail(Reader *r, const char *cause) {
    if (!r->has_failed)
        refuse(r->comparison, cause);
    r->has_failed = true;
    r->next = "";
}

static bool take_sign(Reader *r, const char *signs) {
    r->next += strspn(r->next, " ");
    const size_t length = sign_at(r->next, signs);
    r->next += length;
    return length > 0;
}

static void scale_terms(const Reader *r, size_t first, double factor) {
    for (size_t i = first; i < r->constraint->terms.count; i++)
        r->constraint->terms.items[i].factor *= factor;
}

static void add_elements(Reader *r, uint32_t array) {
    const Plan *plan = r->design->plan;
    const Override last = plan_last_element(plan, array);
    if (last.row == 0)
        fail(r, "sum takes an array parameter of at most 200 elements");
    for (uint32_t row = 1; row <= last.row; row++)
        for (uint32_t column = last.column > 0; column <= last.column; column++)
            ARRAY_PUSH(r->constraint->terms,
                       ((Term){1, {.variable = array, .row = row, .column = column}}));
}

/* name: a parameter, with any subscripts */
static void read_name(Reader *r, bool is_summed) {
    const Plan *plan = r->design->plan;
    const char *end = find_sign(r->next, NAME_ENDS);
    const size_t length = (size_t)(end - r->next);
    if (*end == '[' || *end == '(')
        end += strcspn(end, "])") + (end[strcspn(end, "])")] != '\0');
    Buffer text = {0};
    Buffer problem = {0};
    Override target;
    buffer_add(&text, r->next, (size_t)(end - r->next));
    while (text.length > 0 && text.bytes[text.length - 1] == ' ')
        text.length--;
    r->next = end;
    if (length == 0)
        fail(r, "a parameter or a number is missing");
    else if (read_target(r->comparison->option, buffer_text(&text), &plan->program, &target) !=
                 STATUS_DONE ||
             !is_parameter(r->design, text.bytes, length < text.length ? length : text.length))
        fail(r, "a sum, or a comparison with a parameter, may hold only parameters and numbers; "
                "for more, declare a figure in the model and compare it with a number");
    else if (is_summed && target.row == 0)
        add_elements(r, target.variable);
    else if (plan_has_target(plan, &target, &problem))
        ARRAY_PUSH(r->constraint->terms, ((Term){1, target}));
    else
        fail(r, buffer_text(&problem));
    buffer_free(&text);
    buffer_free(&problem);
}

static double read_sum(Reader *r);

/* factor: number [`%`] | name | `sum` `(` name `)` | `(` sum `)` */
static double read_factor(Reader *r) {
    double number = 0;
    const bool is_bracketed = take_sign(r, "(");
    const char *end = find_sign(r->next, NAME_ENDS);
    char word[8];
    snprintf(word, sizeof word, "%.*s", (int)(end - r->next), r->next);
    if (is_bracketed && ++r->depth > MAX_NESTING) {
        fail(r, "its brackets are nested too deeply");
    } else if (is_bracketed) {
        number = read_sum(r);
        r->depth--;
    } else if (*end == '(' && text_same_name(word, "sum")) {
        r->next = end + 1;
        read_name(r, true);
    } else if (text_is_digit(*r->next) || *r->next == '.') {
        size_t length = strspn(r->next, "0123456789.");
        const char *exponent = r->next + length;
        if (text_upper(*exponent) == 'E' &&
            text_is_digit(exponent[1 + (exponent[1] == '-' || exponent[1] == '+')]))
            length += 2 + strspn(exponent + 2, "0123456789");
        if (!parse_real(r->next, length, &number))
            fail(r, "a number in it is not well formed");
        r->next += r->has_failed ? 0 : length;
        return take_sign(r, "%") ? number / 100 : number;
    } else {
        read_name(r, false);
        return 0;
    }
    if (!take_sign(r, ")"))
        fail(r, "a ')' is missing");
    return number;
}

/* product: factor { [`*` | `/`] factor }, of which at most one holds parameters */
static double read_product(Reader *r) {
    const size_t first = r->constraint->terms.count;
    double number = read_factor(r);
    for (;;) {
        const bool divides = take_sign(r, "/");
        if (!divides && !take_sign(r, TIMES) &&
            (*r->next == '\0' || sign_at(r->next, "+|)|" MINUS) > 0))
            return number;
        const size_t middle = r->constraint->terms.count;
        const double other = read_factor(r);
        const bool has_terms = r->constraint->terms.count > middle;
        if (has_terms && (divides || middle > first))
            fail(r, "parameters may be multiplied or divided only by numbers; for more, declare a "
                    "parameter that works it out");
        else if (divides && other == 0)
            fail(r, "it divides by 0");
        scale_terms(r, first, has_terms ? number : divides ? 1 / other : other);
        number = divides ? number / other : number * other;
    }
}

/* sum: [`+` | `-`] product { (`+` | `-`) product } */
static double read_sum(Reader *r) {
    double number = 0;
    bool subtracts = !take_sign(r, "+") && take_sign(r, MINUS);
    do {
        const size_t first = r->constraint->terms.count;
        number += (subtracts ? -1 : 1) * read_product(r);
        scale_terms(r, first, subtracts ? -1 : 1);
        subtracts = take_sign(r, MINUS);
    } while (subtracts || take_sign(r, "+"));
    return number;
}

static double read_side(Reader *r, const char *text) {
    r->next = r->has_failed ? "" : text;
    const double number = read_sum(r);
    if (*r->next != '\0')
        fail(r, "a ')' has no '('");
    bool is_finite = isfinite(number);
    for (size_t i = 0; i < r->constraint->terms.count; i++)
        is_finite = is_finite && isfinite(r->constraint->terms.items[i].factor);
    if (!is_finite)
        fail(r, "a number in it is too large");
    return number;
}

Status read_constraint(const Comparison *comparison, const Design *design, Constraint *constraint) {
    Reader r = {comparison, design, constraint, "", 0, false};
    const double left = read_side(&r, comparison->left);
    const size_t first = constraint->terms.count;
    const double right = read_side(&r, comparison->right);
    scale_terms(&r, first, -1);
    if (comparison->bounds.share > 0 && constraint->terms.count > first)
        fail(&r, "a percentage needs a plain number before the +-");
    constraint->bounds = bounds_about(comparison->bounds, right);
    constraint->bounds.low -= left;
    constraint->bounds.high -= left;
    Buffer problem = {0};
    if (!r.has_failed && !design_settle_constraint(design, constraint, &problem))
        fail(&r, buffer_text(&problem));
    buffer_free(&problem);
    return r.has_failed ? STATUS_BAD_INPUT : STATUS_DONE;
}
