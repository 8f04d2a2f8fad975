/* Keywords, and the runs of words that names are cut from. */
#include "characters.h"

uint32_t lexer_match(const Lexer *lexer, uint32_t offset, const char *keyword) {
    for (; *keyword != '\0'; keyword++) {
        if (*keyword == ' ') {
            offset = skip_gap(lexer, offset);
            continue;
        }
        offset = skip_atlas_blanks(lexer, offset);
        if (text_upper(lexer->text[offset]) != *keyword)
            return 0;
        offset++;
    }
    return lexer->dialect == DIALECT_ATLAS || lexer_ends_word(lexer, offset) ? offset : 0;
}

bool lexer_ends_word(const Lexer *lexer, uint32_t offset) {
    return letter_or_digit_length(lexer, lexer->text + offset) == 0;
}

void lexer_run(const Lexer *lexer, uint32_t offset, Run *run) {
    const char *text = lexer->text;
    uint32_t length = 0;
    uint32_t first_line_length = 0;
    run->end = offset;
    run->is_cut = false;
    for (uint32_t size = letter_or_digit_length(lexer, text + offset); size > 0;) {
        if (length + size > MAX_NAME_BYTES) {
            run->is_cut = true;
            break;
        }
        for (; size > 0; size--) {
            run->letters[length++] = text_upper(text[offset++]);
            run->ends[length] = 0;
        }
        run->end = offset;
        size = letter_or_digit_length(lexer, text + offset);
        if (size == 0 || lexer->dialect == DIALECT_ATLAS)
            run->ends[length] = offset;
        if (size > 0)
            continue;
        offset = skip_blanks(text, offset);
        if (text[offset] == '\n' && first_line_length == 0)
            first_line_length = length;
        offset = skip_gap(lexer, offset);
        size = letter_or_digit_length(lexer, text + offset);
    }
    run->letters[length] = '\0';
    run->length = length;
    run->first_line_length = first_line_length > 0 ? first_line_length : length;
}

void lexer_add_spelling(const Lexer *lexer, Span span, Buffer *out) {
    for (uint32_t at = span.start; at < span.end;) {
        const uint32_t after_gap = skip_gap(lexer, at);
        buffer_add_char(out, (char)(after_gap > at ? ' ' : lexer->text[at]));
        if (after_gap > at) {
            at = after_gap;
            continue;
        }
        for (at++; (lexer->text[at] & 0xC0) == 0x80; at++)
            buffer_add_char(out, lexer->text[at]);
    }
}
