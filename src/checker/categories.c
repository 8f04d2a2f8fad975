/* Categories. A member is folded to its number at once, but keeps its category, so that `output`
 * can show it by name and a mix of two categories gets a warning. */
#include <assert.h>

#include "checker.h"

void check_member(Checker *c, Expr *expr) {
    const Symbol *symbol = expr->as.symbol;
    if (symbol->kind == SYMBOL_CATEGORY) {
        report_error(c->messages, expr->span, NULL,
                     "'%s' is a category, which has no value: name one of its members, or write "
                     "'size(%s)' to count them",
                     symbol->spelling, symbol->spelling);
        mark_error(expr);
        return;
    }
    Symbol *category = c->tree->symbols.items[symbol->serial - symbol->index];
    assert(category->kind == SYMBOL_CATEGORY);
    category->is_used = true;
    check_subscripts(c, expr, symbol, expr->first);
    if (expr->kind != EXPR_ERROR)
        replace_expr(expr, &(Expr){.kind = EXPR_NUMBER,
                                   .operation = symbol->category,
                                   .as.value.integer = symbol->index});
}

uint8_t count_members(Checker *c, Expr *expr) {
    if (expr->kind != EXPR_SYMBOL || expr->as.symbol->kind != SYMBOL_CATEGORY || expr->first)
        return 0;
    const uint8_t category = expr->as.symbol->category;
    const uint32_t count = tree_category(c->tree, category)->count;
    replace_expr(expr, &(Expr){.kind = EXPR_NUMBER, .as.value.integer = count});
    if (count == 0) /* its declaration had a syntax error */
        mark_error(expr);
    return category;
}

void warn_of_other_category(Checker *c, Span span, uint8_t given, uint8_t wanted) {
    if (given != 0 && wanted != 0 && given != wanted)
        report_warning(c->messages, span,
                       "this is of category %s, where one of %s is expected; add 0 to it if its "
                       "number is meant",
                       tree_category(c->tree, given)->name, tree_category(c->tree, wanted)->name);
}

void check_in_category(Checker *c, Expr *expr, uint8_t wanted) {
    const bool is_bare_name = expr->kind == EXPR_UNKNOWN && !expr->first;
    const size_t errors = c->messages->errors;
    check_expr(c, expr);
    if (wanted == 0)
        return;
    warn_of_other_category(c, expr->span, category_of(expr), wanted);
    if (is_bare_name && c->messages->errors > errors && tree_category(c->tree, wanted)->count > 0) {
        Buffer members = {0};
        category_add_members(tree_category(c->tree, wanted), &members);
        report_note(c->messages, expr->span, "%s", buffer_text(&members));
        buffer_free(&members);
    }
}
