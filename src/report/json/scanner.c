#include "scanner.h"

#include <string.h>

#include "sol/support/bounds.h"
#include "sol/support/text.h"

enum { MOST_DEPTH = 64, PIECE_BYTES = 1 << 16, LONGEST_PIECE = 1 << 22, MARK_BYTES = 2 };

void json_fail(JsonScanner *p, size_t line, const char *format, ...) {
    if (p->has_failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    buffer_printf(p->problem, "line %zu: ", line);
    buffer_vprintf(p->problem, format, arguments);
    va_end(arguments);
    p->has_failed = true;
}

static bool refuse(JsonScanner *p, const char *fault) {
    json_fail(p, p->line, "this is not the JSON that --format json writes: %s",
              *p->at == '\0' ? "the file ends too soon" : fault);
    return false;
}

/* A UTF-16 file keeps its byte-order mark at the start of `raw`, so that each piece has one. */
static size_t mark_length(const Buffer *raw) {
    const bool has_mark =
        raw->length >= MARK_BYTES && (memcmp(raw->bytes, "\xFF\xFE", MARK_BYTES) == 0 ||
                                      memcmp(raw->bytes, "\xFE\xFF", MARK_BYTES) == 0);
    return has_mark ? MARK_BYTES : 0;
}

/* Just after the last comma, which can split no character, number or escape; 0 if there is none. */
static size_t find_cut(const Buffer *raw) {
    const size_t step = mark_length(raw) > 0 ? 2 : 1;
    const char *comma = step == 2 && raw->bytes[0] == '\xFE' ? "\0," : ",";
    size_t cut = raw->length - raw->length % step;
    while (cut > 0 && memcmp(raw->bytes + cut - step, comma, step) != 0)
        cut -= step;
    return cut;
}

/* Decodes the next piece of the source. Returns false if there is none. */
static bool refill(JsonScanner *p) {
    size_t cut = 0;
    while (cut == 0 && !p->has_ended) {
        char piece[PIECE_BYTES];
        const size_t length = p->source.read(p->source.origin, piece, sizeof piece);
        buffer_add(&p->raw, piece, length);
        p->has_ended = length == 0;
        cut = p->has_ended || p->raw.length >= LONGEST_PIECE ? p->raw.length : find_cut(&p->raw);
    }
    if (cut == 0 || p->has_failed)
        return false;
    p->text.length = 0;
    p->has_failed = !text_decode(p->raw.bytes, cut, &p->text, p->problem);
    p->text.length = p->has_failed ? 0 : p->text.length;
    p->at = buffer_text(&p->text);
    const size_t mark = mark_length(&p->raw);
    memmove(p->raw.bytes + mark, p->raw.bytes + cut, p->raw.length - cut);
    p->raw.length -= cut - mark;
    p->held += cut;
    if (p->held > MAX_FILE_BYTES)
        json_fail(p, p->line, "one run, or one other value, takes more than 1 GiB");
    return !p->has_failed;
}

/* The next character that is not blank. */
static char peek(JsonScanner *p) {
    for (;;) {
        while (*p->at == ' ' || *p->at == '\n' || *p->at == '\t')
            p->line += *p->at++ == '\n';
        if (*p->at != '\0' || !refill(p))
            return *p->at;
    }
}

static bool accept(JsonScanner *p, char symbol) {
    const bool is_there = peek(p) == symbol;
    p->at += is_there;
    return is_there;
}

/* Gives 0, which no string here may hold, if they are not four hexadecimal digits. */
static uint32_t take_code_unit(JsonScanner *p) {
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

static bool take_escape(JsonScanner *p) {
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

/* Leaves it in `string`. */
static bool parse_string(JsonScanner *p) {
    if (!accept(p, '"'))
        return refuse(p, "a key must be a string");
    p->string.length = 0;
    while (*p->at != '"') {
        if (*p->at == '\0' && refill(p))
            continue;
        if ((unsigned char)*p->at < ' ')
            return refuse(p, "a string is not closed");
        if (*p->at++ != '\\')
            buffer_add_char(&p->string, p->at[-1]);
        else if (!take_escape(p))
            return false;
    }
    p->at++;
    return true;
}

static bool take_digits(JsonScanner *p) {
    const char *start = p->at;
    while (text_is_digit(*p->at))
        p->at++;
    return p->at > start || refuse(p, "this is no JSON value");
}

static bool parse_number(JsonScanner *p) {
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

static const char *keep(Arena *arena, const char *text, size_t length) {
    return arena ? arena_copy_text(arena, text, length) : NULL;
}

static bool parse_value(JsonScanner *p, Json *value, Arena *arena, const JsonDiversion *diversion);

/* With no arena nothing is kept. A diversion is asked about this container's own members only. */
static bool parse_members(JsonScanner *p, Json *container, Arena *arena,
                          const JsonDiversion *diversion) {
    const char closing = container->kind == JSON_OBJECT ? '}' : ']';
    if (accept(p, closing))
        return true;
    Json **slot = &container->as.first;
    do {
        Json member = {0};
        if (container->kind == JSON_OBJECT) {
            if (!parse_string(p) || !(accept(p, ':') || refuse(p, "a ':' is missing")))
                return false;
            member.key = keep(arena, p->string.bytes, p->string.length);
        }
        member.line = p->line;
        if (diversion && diversion->take(diversion->context, member.key))
            member.kind = JSON_DIVERTED;
        else if (!parse_value(p, &member, arena, NULL))
            return false;
        if (arena) {
            *slot = memcpy(arena_allocate(arena, 1, sizeof member), &member, sizeof member);
            slot = &(*slot)->next;
        } else {
            p->held = 0;
        }
    } while (!p->has_failed && accept(p, ','));
    return !p->has_failed &&
           (accept(p, closing) || refuse(p, "a ',' or a closing bracket is missing"));
}

static bool parse_value(JsonScanner *p, Json *value, Arena *arena, const JsonDiversion *diversion) {
    static const char *const words[] = {"null", "false", "true"};
    const char first = peek(p);
    const char *start = p->at;
    value->line = p->line;
    if (accept(p, '{') || accept(p, '[')) {
        value->kind = first == '{' ? JSON_OBJECT : JSON_ARRAY;
        const bool is_sound = ++p->depth > MOST_DEPTH ? refuse(p, "it is nested too deeply")
                                                      : parse_members(p, value, arena, diversion);
        p->depth--;
        return is_sound;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (first == words[i][0] && strncmp(p->at, words[i], strlen(words[i])) == 0) {
            value->kind = (JsonKind)(JSON_NULL + i);
            p->at += strlen(words[i]);
            return true;
        }
    value->kind = first == '"' ? JSON_STRING : JSON_NUMBER;
    const bool is_sound = first == '"' ? parse_string(p) : parse_number(p);
    if (is_sound)
        value->as.text = first == '"' ? keep(arena, p->string.bytes, p->string.length)
                                      : keep(arena, start, (size_t)(p->at - start));
    return is_sound;
}

JsonScanner json_scanner_start(ByteSource source, Buffer *problem) {
    JsonScanner scanner = {.source = source, .problem = problem, .at = "", .line = 1};
    peek(&scanner);
    return scanner;
}

const Json *json_parse(JsonScanner *p, Arena *arena, const JsonDiversion *diversion) {
    Json *value = arena_allocate(arena, 1, sizeof *value);
    if (p->has_failed || !parse_value(p, value, arena, peek(p) == '{' ? diversion : NULL))
        *value = (Json){.kind = JSON_NULL};
    return value;
}

void json_parse_elements(JsonScanner *p, const char *key, JsonDiversion diversion) {
    Json array = {0};
    if (peek(p) == '[')
        parse_value(p, &array, NULL, &diversion);
    else if (*p->at == '\0')
        refuse(p, "");
    else
        json_fail(p, p->line, "\"%s\" must be an array", key);
}

void json_skip(JsonScanner *p) {
    Json value = {0};
    parse_value(p, &value, NULL, NULL);
}

void json_scanner_finish(JsonScanner *p) {
    if (!p->has_failed && peek(p) != '\0')
        refuse(p, "more follows the end of the value");
    buffer_free(&p->raw);
    buffer_free(&p->text);
    buffer_free(&p->string);
}
