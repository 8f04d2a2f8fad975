/* Keywords, and the runs of words that names are cut from. */
#include "characters.h"

uint32_t lexer_match(const Lexer *lexer, uint32_t offset, const char *keyword) {
    for (; *keyword != '\0'; keyword++) {
        if (plain_letters[(unsigned char)lexer->text[offset]] == *keyword) {
            offset++;
            continue;
        }
        if (*keyword == ' ') {
            offset = skip_gap(lexer, offset);
            continue;
        }
        offset = skip_atlas_blanks(lexer, offset);
        if (text_upper(lexer->text[offset++]) != *keyword)
            return 0;
    }
    return lexer->dialect == DIALECT_ATLAS || lexer_ends_word(lexer, offset) ? offset : 0;
}

bool lexer_ends_word(const Lexer *lexer, uint32_t offset) {
    return letter_or_digit_length(lexer, lexer->text + offset) == 0;
}

/* Adds the letters of one word, and gives the offset after them. */
static uint32_t add_word(const Lexer *lexer, uint32_t offset, WordRun *run) {
    const char *text = lexer->text;
    const uint32_t may_end_within = lexer->dialect == DIALECT_ATLAS ? UINT32_MAX : 0;
    uint32_t length = run->length;
    for (;;) {
        const unsigned char *from = (const unsigned char *)text + offset;
        char *letters = run->letters + length;
        uint32_t *ends = run->ends + length + 1;
        size_t plain = 0;
        for (char letter;
             (letter = plain_letters[from[plain]]) != 0 && plain < MAX_NAME_BYTES - length;
             plain++) {
            letters[plain] = letter;
            ends[plain] = (offset + (uint32_t)plain + 1) & may_end_within;
        }
        offset += (uint32_t)plain;
        length += (uint32_t)plain;
        uint32_t size = letter_or_digit_length(lexer, text + offset);
        run->is_cut = length + size > MAX_NAME_BYTES;
        if (size == 0 || run->is_cut)
            break;
        for (; size > 0; size--) {
            run->letters[length++] = text[offset++];
            run->ends[length] = size == 1 ? offset & may_end_within : 0;
        }
    }
    if (!run->is_cut)
        run->ends[length] = offset;
    run->end = length > run->length ? offset : run->end;
    run->length = length;
    return offset;
}

void lexer_run(const Lexer *lexer, uint32_t offset, WordRun *run) {
    run->start = run->end = offset;
    run->length = run->first_line_length = 0;
    run->is_cut = false;
    while (!run->is_cut && !lexer_ends_word(lexer, offset)) {
        offset = skip_blanks(lexer->text, add_word(lexer, offset, run));
        if (lexer->text[offset] != '\n')
            continue;
        if (run->first_line_length == 0)
            run->first_line_length = run->length;
        offset = skip_gap(lexer, offset);
    }
    run->letters[run->length] = '\0';
    if (run->first_line_length == 0)
        run->first_line_length = run->length;
}

void lexer_add_spelling(const Lexer *lexer, Span span, Buffer *out) {
    for (uint32_t at = span.start; at < span.end;) {
        uint32_t word_end = at;
        while (word_end < span.end && !lexer_ends_word(lexer, word_end))
            word_end += letter_or_digit_length(lexer, lexer->text + word_end);
        buffer_add(out, lexer->text + at, word_end - at);
        at = skip_gap(lexer, word_end);
        if (at == word_end)
            return;
        if (at < span.end)
            buffer_add_char(out, ' ');
    }
}
