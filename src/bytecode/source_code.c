/* Reduces a source to its code. docs/grammar.md has the rules for comments and strings. */
#include "sol/bytecode/source_code.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"
#include "sol/support/text.h"

typedef struct {
    Code code;
    const char *next;
    uint32_t line;
    bool is_atlas;
    size_t phrase;        /* where the code after the last separator and its BEGINs starts */
    size_t open_brackets; /* since then */
    ARRAY(const char *) comment_like_names; /* declared names that start with COMMENT */
} Reducer;

/* Passes one character, and gives the ASCII one that means the same if there is one. */
static uint32_t take_character(const char **cursor, bool is_atlas) {
    const uint32_t c = text_next_character(cursor);
    switch (c) {
    case '\t':
    case '\f':
    case '\v':
    case 0xA0:
    case 0x202F:
    case 0x3000:
    case 0xFEFF: return ' ';
    case '#':
    case 0x3A0: /* pi */
    case 0x3C0: return is_atlas ? ';' : c;
    case 0x2190: return '=';
    case 0xD7: return '*';
    case 0x2013:
    case 0x2212: return '-';
    case 0x2018:
    case 0x2019: return '\'';
    case 0x201C:
    case 0x201D:
    case 0x201E: return '"';
    default: return c >= 0x2000 && c <= 0x200B ? ' ' : c;
    }
}

const char *after_word(const char *text, const char *word) {
    for (; *word != '\0'; word++) {
        if (*word == ' ')
            continue;
        text += strspn(text, " \t");
        if (text_upper(*text++) != text_upper(*word))
            return NULL;
    }
    return text;
}

const char *after_name(const char *text) {
    while ((text_upper(*text) >= 'A' && text_upper(*text) <= 'Z') || text_is_digit(*text) ||
           *text == '_' || (unsigned char)*text >= 0x80)
        text++;
    return text;
}

static bool ends_with_any(const Buffer *text, const char *const *endings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text->length >= strlen(endings[i]) &&
            after_word(text->bytes + text->length - strlen(endings[i]), endings[i]))
            return true;
    return false;
}

static bool at_comment(const Reducer *r) {
    static const char *const leaders[] = {";",    ":",    "(",  ")",        "BEGIN",
                                          "THEN", "ELSE", "DO", "OTHERWISE"};
    const char *end = text_upper(*r->next) == 'C' ? after_word(r->next, "COMMENT") : NULL;
    if (!end ||
        (r->code.text.length > 0 && !ends_with_any(&r->code.text, leaders, COUNT_OF(leaders))))
        return false;
    for (size_t i = 0; i < r->comment_like_names.count; i++)
        if (after_word(r->next, r->comment_like_names.items[i]))
            return false;
    return r->is_atlas || after_name(end) == end || (unsigned char)*end >= 0x80;
}

/* A SOL comment includes its `;`. An Atlas one leaves its separator or line end. */
static void skip_comment(Reducer *r) {
    for (const char *next = r->next; *next != '\0'; r->next = next) {
        const uint32_t c = take_character(&next, r->is_atlas);
        if (c == ';' || (c == '\n' && r->is_atlas)) {
            r->next = r->is_atlas ? r->next : next;
            return;
        }
        r->line += c == '\n';
    }
}

/* Atlas's apostrophe is also the colon of a range. */
static bool opens_string(const Reducer *r, uint32_t c) {
    static const char *const leaders[] = {",", "OUTPUT", "LINE", "DOUBLE", "PAGE"};
    return r->is_atlas ? c == '\'' && ends_with_any(&r->code.text, leaders, COUNT_OF(leaders))
                       : c == '#' || c == '"';
}

static void note_lines(Reducer *r) {
    while (r->code.lines.count < r->code.text.length)
        ARRAY_PUSH(r->code.lines, r->line);
}

static void add_string(Reducer *r, uint32_t mark) {
    buffer_add_char(&r->code.text, '"');
    while (*r->next != '\0' && !(r->is_atlas && *r->next == '\n')) {
        const char *start = r->next;
        const uint32_t c = take_character(&r->next, r->is_atlas);
        if (c == mark)
            break;
        /* Blanks before a line end are neither printed nor kept in the program's lines. */
        if (c == ' ' && r->next[strspn(r->next, " ")] == '\n')
            continue;
        for (; start < r->next; start++)
            buffer_printf(&r->code.text, "%02x", (unsigned char)*start);
        note_lines(r);
        r->line += c == '\n';
    }
    buffer_add_char(&r->code.text, '"');
}

/* Whether the code since the last separator is only the keywords that open a declaration. */
static bool is_bare_keyword(Reducer *r) {
    static const char *const keywords[] = {"INTEGER",
                                           "REAL",
                                           "TRANSACTION",
                                           "PARAMETER",
                                           "FIGURE",
                                           "FACILITY",
                                           "STORE",
                                           "TABLE",
                                           "SET",
                                           "PROCESS",
                                           "PROCEDURE",
                                           "INTEGER PROCEDURE",
                                           "REAL PROCEDURE",
                                           "TRANSACTION PROCEDURE",
                                           "MONITOR",
                                           "ACCUMULATE",
                                           "TIME IN"};
    const char *text = buffer_text(&r->code.text);
    while (after_word(text + r->phrase, "BEGIN"))
        r->phrase += strlen("BEGIN");
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (after_word(text + r->phrase, keywords[i]) == text + r->code.text.length)
            return true;
    return false;
}

/* An Atlas line goes on if it cannot end there. */
static bool line_goes_on(Reducer *r) {
    static const char *const endings[] = {",", "=", "+", "-", "*", "/", "'", "."};
    return r->open_brackets > 0 || ends_with_any(&r->code.text, endings, COUNT_OF(endings)) ||
           is_bare_keyword(r);
}

static void add_separator(Reducer *r) {
    Buffer *text = &r->code.text;
    if (text->length > 0 && text->bytes[text->length - 1] != ';')
        buffer_add_char(text, ';');
    r->phrase = text->length;
    r->open_brackets = 0;
}

static void add_character(Reducer *r, uint32_t c) {
    text_add_character(&r->code.text, c);
    r->open_brackets += c == '(';
    r->open_brackets -= c == ')' && r->open_brackets > 0;
}

static void reduce_next(Reducer *r) {
    const uint32_t c = take_character(&r->next, r->is_atlas);
    if (c == '%')
        r->next += strcspn(r->next, "\n");
    else if (c == ';' || (c == '\n' && r->is_atlas && !line_goes_on(r)))
        add_separator(r);
    else if (opens_string(r, c))
        add_string(r, c);
    else if (c != ' ' && c != '\n')
        add_character(r, c);
    note_lines(r);
    r->line += c == '\n';
}

static void note_name(Reducer *r, const char *name) {
    if (after_word(name, "COMMENT"))
        ARRAY_PUSH(r->comment_like_names, name);
}

Code code_of(const Program *program, const char *source) {
    Reducer r = {.code.program = program,
                 .next = source,
                 .line = 1,
                 .is_atlas = program->dialect == DIALECT_ATLAS};
    for (size_t i = 0; i < program->variables.count; i++)
        note_name(&r, program->variables.items[i].name);
    for (size_t i = 0; i < program->routines.count; i++)
        note_name(&r, program->routines.items[i].name);
    for (size_t i = 0; i < program->entities.count; i++)
        note_name(&r, program->entities.items[i].name);
    while (*r.next != '\0')
        if (at_comment(&r))
            skip_comment(&r);
        else
            reduce_next(&r);
    if (r.is_atlas)
        add_separator(&r); /* the last line may lack its line end */
    note_lines(&r);
    ARRAY_PUSH(r.code.lines, r.line);
    buffer_text(&r.code.text);
    free(r.comment_like_names.items);
    return r.code;
}

void code_free(Code *code) {
    buffer_free(&code->text);
    free(code->lines.items);
}

uint32_t code_line(const Code *code, const char *at) {
    assert(at >= code->text.bytes && (size_t)(at - code->text.bytes) < code->lines.count);
    return code->lines.items[at - code->text.bytes];
}

void code_add_digests(const Code *code, Digests *digests) {
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < code->text.length; i++) {
        hash = hash_add(hash, code->text.bytes[i]);
        if (i + 1 == code->text.length || code->lines.items[i + 1] != code->lines.items[i])
            ARRAY_PUSH(*digests, (uint32_t)hash_mix(hash));
    }
}
