/* Warns where the line breaks and indentation suggest another structure than the one parsed. */
#include <string.h>

#include "lint.h"
#include "sol/tree/habits.h"

enum { TAB_STOP = 8 };

static bool starts_line(const char *text, uint32_t offset) {
    while (offset > 0 && (text[offset - 1] == ' ' || text[offset - 1] == '\t'))
        offset--;
    return offset == 0 || text[offset - 1] == '\n';
}

static size_t column_of(const char *text, uint32_t offset) {
    const char *cursor = text + offset;
    while (cursor > text && cursor[-1] != '\n')
        cursor--;
    size_t column = 0;
    while (cursor < text + offset) {
        const uint32_t character = text_next_character(&cursor);
        column +=
            character == '\t' ? TAB_STOP - column % TAB_STOP : text_character_width(character);
    }
    return column;
}

/* The statement after the last `then`, `else`, `do` or `otherwise` of this one. */
static const Stmt *last_substatement(const Stmt *stmt) {
    const Stmt *dependent = NULL;
    while (stmt && stmt->kind != STMT_BLOCK) {
        const bool has_body = stmt->kind == STMT_LABEL || stmt->kind == STMT_IF ||
                              stmt->kind == STMT_WHILE || stmt->kind == STMT_FOR;
        if (!has_body && !stmt->otherwise)
            return dependent;
        const bool is_label = stmt->kind == STMT_LABEL;
        stmt = stmt->otherwise ? stmt->otherwise : stmt->body;
        dependent = is_label ? dependent : stmt;
    }
    return NULL;
}

static bool looks_nested(const char *text, const Stmt *stmt, const Stmt *dependent, uint32_t next) {
    const uint32_t inner = dependent->span.start;
    while (stmt->kind == STMT_LABEL)
        stmt = stmt->body;
    const uint32_t outer = stmt->span.start;
    if (!starts_line(text, next))
        return starts_line(text, inner) && !memchr(text + inner, '\n', next - inner) &&
               column_of(text, inner) > column_of(text, outer);
    const size_t column = column_of(text, next);
    return column > column_of(text, outer) &&
           (starts_line(text, outer) || column == column_of(text, inner));
}

void warn_of_misleading_layout(const Tree *tree, const Stmt *stmt, Messages *messages) {
    const Stmt *next = stmt->next;
    const Stmt *dependent = next && next->kind != STMT_LABEL ? last_substatement(stmt) : NULL;
    if (dependent && looks_nested(tree->text, stmt, dependent, next->span.start))
        report_extra_warning(messages, next->span,
                             "this looks like part of the statement above, but 'then', 'else', "
                             "'do' and 'otherwise' take one statement; put 'begin' and 'end' round "
                             "the two, or move this to the left if it stands alone");
}

static bool has_inner_word(const char *spelling, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = spelling; (at = strchr(at, ' ')) != NULL;) {
        size_t same = 0;
        for (at++; same < length && text_upper(at[same]) == word[same];)
            same++;
        if (same == length && at[length] == ' ')
            return true;
    }
    return false;
}

void warn_of_swallowing_label(const Tree *tree, const Symbol *label, Messages *messages) {
    const bool is_wrapped =
        memchr(tree->text + label->span.start, '\n', label->span.end - label->span.start);
    const bool reads_as_loop = strncmp(label->name->letters, "WHILE", strlen("WHILE")) == 0 &&
                               has_inner_word(label->spelling, "DO");
    const char *cure = is_wrapped || reads_as_loop ? NULL : label_habit_cure(label->spelling);
    if (cure)
        report_extra_warning(messages, label->span,
                             "'%s:' is only a label, which nothing jumps to: %s; write it in "
                             "capitals if a label is meant",
                             label->spelling, cure);
    else if (is_wrapped || reads_as_loop || has_inner_word(label->spelling, "ELSE"))
        report_extra_warning(messages, label->span,
                             "all of '%s' is one label, which nothing jumps to; %s, or join its "
                             "words with '_' if it is meant",
                             label->spelling,
                             is_wrapped ? "put a ';' at the end of its first line"
                                        : "check that the names in it are declared");
}
