#include "tree.h"

#include <string.h>

#include "sol/support/text.h"

enum { MOST_DEPTH = 64 };

typedef struct {
    const char *at;
    const char *fault;
    Arena *arena;
    Buffer string;
} Parser;

static bool refuse(Parser *p, const char *fault) {
    p->fault = *p->at == '\0' ? "the file ends too soon" : fault;
    return false;
}

static bool accept(Parser *p, char symbol) {
    while (*p->at == ' ' || *p->at == '\n' || *p->at == '\t')
        p->at++;
    if (*p->at != symbol || symbol == '\0')
        return false;
    p->at++;
    return true;
}

/* Gives 0, which no string here may hold, if they are not four hexadecimal digits. */
static uint32_t take_code_unit(Parser *p) {
    static const char digits[] = "0123456789ABCDEF";
    uint32_t unit = 0;
    for (int i = 0; i < 4; i++, p->at++) {
        const char *digit = *p->at == '\0' ? NULL : strchr(digits, text_upper(*p->at));
        if (!digit)
            return 0;
        unit = unit * 16 + (uint32_t)(digit - digits);
    }
    return unit;
}

static bool take_escape(Parser *p) {
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    uint32_t character = (uint32_t)meanings[strcspn(letters, (const char[]){*p->at, '\0'})];
    if (character != 0) {
        p->at++;
    } else if (*p->at == 'u') {
        p->at++;
        character = take_code_unit(p);
    }
    if (character >= 0xD800 && character <= 0xDBFF && strncmp(p->at, "\\u", 2) == 0) {
        p->at += 2;
        const uint32_t low = take_code_unit(p);
        character = low >= 0xDC00 && low <= 0xDFFF
                        ? 0x10000 + ((character - 0xD800) << 10) + (low - 0xDC00)
                        : 0;
    }
    if (character == 0 || (character >= 0xD800 && character <= 0xDFFF))
        return refuse(p, "a string holds a NUL or a broken escape");
    text_add_character(&p->string, character);
    return true;
}

static bool parse_string(Parser *p, const char **string) {
    if (!accept(p, '"'))
        return refuse(p, "a key must be a string");
    p->string.length = 0;
    while (*p->at != '"') {
        if ((unsigned char)*p->at < ' ')
            return refuse(p, "a string is not closed");
        if (*p->at++ != '\\')
            buffer_add_char(&p->string, p->at[-1]);
        else if (!take_escape(p))
            return false;
    }
    p->at++;
    *string = arena_copy_text(p->arena, p->string.bytes, p->string.length);
    return true;
}

static bool take_digits(Parser *p) {
    const char *start = p->at;
    while (text_is_digit(*p->at))
        p->at++;
    return p->at > start || refuse(p, "this is no JSON value");
}

static bool parse_number(Parser *p) {
    p->at += *p->at == '-';
    bool is_sound = take_digits(p);
    if (is_sound && *p->at == '.') {
        p->at++;
        is_sound = take_digits(p);
    }
    if (is_sound && text_upper(*p->at) == 'E') {
        p->at += p->at[1] == '+' || p->at[1] == '-' ? 2 : 1;
        is_sound = take_digits(p);
    }
    return is_sound;
}

static bool parse_value(Parser *p, Json *value, unsigned depth);

static bool parse_members(Parser *p, Json *container, unsigned depth) {
    const char closing = container->kind == JSON_OBJECT ? '}' : ']';
    if (depth == MOST_DEPTH)
        return refuse(p, "it is nested too deeply");
    if (accept(p, closing))
        return true;
    Json **slot = &container->as.first;
    do {
        Json *member = *slot = arena_allocate(p->arena, 1, sizeof *member);
        if (container->kind == JSON_OBJECT &&
            !(parse_string(p, &member->key) && (accept(p, ':') || refuse(p, "a ':' is missing"))))
            return false;
        if (!parse_value(p, member, depth + 1))
            return false;
        slot = &member->next;
    } while (accept(p, ','));
    return accept(p, closing) || refuse(p, "a ',' or a closing bracket is missing");
}

static bool parse_value(Parser *p, Json *value, unsigned depth) {
    static const char *const words[] = {"null", "true", "false"};
    accept(p, '\0');
    value->at = p->at;
    if (accept(p, '{') || accept(p, '[')) {
        value->kind = *value->at == '{' ? JSON_OBJECT : JSON_ARRAY;
        return parse_members(p, value, depth);
    }
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (*p->at == words[i][0] && strncmp(p->at, words[i], strlen(words[i])) == 0) {
            value->kind = i == 0 ? JSON_NULL : JSON_BOOLEAN;
            p->at += strlen(words[i]);
            return true;
        }
    value->kind = *p->at == '"' ? JSON_STRING : JSON_NUMBER;
    return value->kind == JSON_STRING ? parse_string(p, &value->as.string) : parse_number(p);
}

void json_add_place(const char *text, const char *at, Buffer *problem) {
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    buffer_printf(problem, "line %zu: ", line);
}

const Json *json_parse(const char *text, Arena *arena, Buffer *problem) {
    Parser p = {.at = text, .arena = arena};
    Json *root = arena_allocate(arena, 1, sizeof *root);
    if (parse_value(&p, root, 0) && !accept(&p, '\0') && *p.at != '\0')
        p.fault = "more follows the end of the value";
    buffer_free(&p.string);
    if (!p.fault)
        return root;
    json_add_place(text, p.at, problem);
    buffer_printf(problem, "this is not the JSON that --format json writes: %s", p.fault);
    return NULL;
}
