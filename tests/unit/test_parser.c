/* Random trees, printed with names of several words, labels everywhere and any line breaks, must
 * parse back to themselves. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "harness/random_source.h"
#include "harness/testing.h"
#include "sol/parser/parse.h"
#include "sol/tree/dictionary.h"

enum { MODELS = 3000 };

static void add_head(Buffer *out, const Expr *expr) {
    static const char *const heads[] = {[EXPR_TRUTH] = "TRUTH",
                                        [EXPR_SIZE] = "SIZE",
                                        [EXPR_CHOICE] = "CHOICE",
                                        [EXPR_CONDITIONAL] = "CONDITIONAL",
                                        [EXPR_COMPARISON] = "COMPARISON",
                                        [EXPR_AND] = "AND",
                                        [EXPR_OR] = "OR",
                                        [EXPR_NOT] = "NOT",
                                        [EXPR_BREAK] = "BREAK"};
    switch (expr->kind) {
    case EXPR_NUMBER: buffer_printf(out, "%" PRId64, expr->as.value.integer); break;
    case EXPR_SYMBOL: buffer_add_text(out, expr->as.symbol->name->letters); break;
    case EXPR_UNKNOWN: buffer_add_text(out, expr->as.name->letters); break;
    case EXPR_FIELD: buffer_printf(out, ".%s", expr->as.name->letters); break;
    case EXPR_BUILTIN:
    case EXPR_TEST: buffer_add_text(out, opcode_info[expr->operation].name); break;
    case EXPR_CHAIN: buffer_add_text(out, opcode_info[expr->first->next->infix].name); break;
    default: buffer_add_text(out, heads[expr->kind] ? heads[expr->kind] : "?"); break;
    }
}

static void add_exprs(Buffer *out, const Expr *expr) {
    for (; expr; expr = expr->next) {
        buffer_add_text(out, " (");
        add_head(out, expr);
        add_exprs(out, expr->first);
        buffer_add_char(out, ')');
    }
}

static void add_statements(Buffer *out, const Stmt *stmt);

static void add_part(Buffer *out, const char *head, const Expr *expr, const Stmt *list) {
    if (!expr && !list)
        return;
    buffer_printf(out, " (%s", head);
    add_exprs(out, expr);
    add_statements(out, list);
    buffer_add_char(out, ')');
}

static void add_statements(Buffer *out, const Stmt *stmt) {
    static const char *const heads[] = {
        [STMT_ASSIGN] = "ASSIGN",   [STMT_CALL] = "CALL",   [STMT_LABEL] = "LABEL",
        [STMT_BLOCK] = "BLOCK",     [STMT_IF] = "IF",       [STMT_WHILE] = "WHILE",
        [STMT_FOR] = "FOR",         [STMT_UNTIL] = "UNTIL", [STMT_OUTPUT] = "OUTPUT",
        [STMT_REQUEST] = "REQUEST", [STMT_FIND] = "FIND"};
    for (; stmt; stmt = stmt->next) {
        buffer_printf(out, " (%s",
                      stmt->kind == STMT_SIMPLE ? opcode_info[stmt->opcode].name
                                                : heads[stmt->kind]);
        const bool is_part = is_simple(stmt, OP_SEIZE) || is_simple(stmt, OP_ENTER);
        if (stmt->immediate && (is_part || stmt->kind == STMT_REQUEST))
            buffer_add_text(out, is_part ? " (ANY)" : " (OVERTAKING)");
        add_exprs(out, stmt->operands);
        add_part(out, "WITHIN", stmt->time_out, NULL);
        add_part(out, "BODY", NULL, stmt->body);
        add_part(out, "OTHERWISE", NULL, stmt->otherwise);
        buffer_add_char(out, ')');
    }
}

static void check_round_trip(uint64_t seed, Dialect dialect) {
    Buffer text = {0};
    Buffer expected = {0};
    Buffer got = {0};
    Tree tree = {0};
    Messages messages = {0};
    write_random_source(seed, dialect, &text, &expected);
    Source source = source_open("random.sol", buffer_text(&text), text.length);
    tree_parse(&tree, &source, dialect, false, &messages);
    if (messages.errors > 0) {
        messages_render(&messages, &source, FATAL_NONE, false, &got);
    } else {
        const Definition *process = tree.routines.items[tree.routines.count - 1]->definition;
        add_exprs(&got, process->members->declaration->initial);
        add_statements(&got, process->body);
    }
    if (strcmp(buffer_text(&got), buffer_text(&expected)) != 0) {
        printf("%s\n\nexpected:%s\n\ngot:%s\n", text.bytes, expected.bytes, got.bytes);
        fail_msg("seed %" PRIu64 " does not parse back", seed);
    }
    tree_free(&tree);
    messages_free(&messages);
    source_close(&source);
    buffer_free(&text);
    buffer_free(&expected);
    buffer_free(&got);
}

static void test_random_sol_parses_back(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= MODELS; seed++)
        check_round_trip(seed, DIALECT_SOL);
}

static void test_random_atlas_parses_back(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= MODELS; seed++)
        check_round_trip(seed, DIALECT_ATLAS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_sol_parses_back),
        cmocka_unit_test(test_random_atlas_parses_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
