/* Reads the declarations of a source, and matches them in order with those of the program.
 *
 * No keyword is reserved, so a statement such as `REALM ← 1` can look like a declaration. That does
 * no harm: a difference is ignored on the lines that the program holds, which are those with
 * statements, since they are compared as text. */
#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"
#include "sol/support/text.h"
#include "source_reading.h"

enum { ATLAS_SIGNIFICANT_BYTES = 8 };

typedef enum { WATCH_MONITOR, WATCH_ACCUMULATE, WATCH_COUNT } Watch;

static const char *const WATCH_WORDS[WATCH_COUNT] = {"monitor", "accumulate"};

/* A variable or an entity of the program. */
typedef struct {
    const char *name;
    Place place;
    const char *keyword;
    const Variable *variable; /* one of these two is NULL */
    const Entity *entity;
    bool has_watch[WATCH_COUNT];
    bool is_found, is_watch_found[WATCH_COUNT];
} Declared;

typedef struct {
    uint64_t hash;
    Declared *declared; /* NULL for a routine */
} NameEntry;

typedef struct {
    const Code *code;
    const Program *program;
    ARRAY(Declared) declared; /* in the order of the source */
    ARRAY(NameEntry) names;   /* sorted by hash; the last is a sentinel */
    const Quad **setters;     /* see value_difference */
    size_t next_declared, next_routine;
    const Routine *process;  /* whose heading came last */
    bool *is_priority_found; /* for each routine: its `monitor PRIORITY` */
    bool is_time_unit_found;
    uint32_t first_change;
} Reader;

static void note_changed_line(Reader *r, uint32_t line) {
    if (line < r->first_change && !program_source_line(r->program, line))
        r->first_change = line;
}

/* Takes NULL too. What follows the last statement may be an Atlas job's data. */
static void note_change(Reader *r, const char *at) {
    const size_t count = r->program->lines.count;
    if (at && count > 0 && code_line(r->code, at) < r->program->lines.items[count - 1].number)
        note_changed_line(r, code_line(r->code, at));
}

static Slice name_at(const char *text) {
    return (Slice){text, after_name(text)};
}

/* Equal for all spellings of one name. */
static uint64_t hash_name(const Reader *r, Slice name) {
    size_t left = r->program->dialect == DIALECT_ATLAS ? ATLAS_SIGNIFICANT_BYTES : SIZE_MAX;
    uint64_t hash = HASH_START;
    for (; name.start < name.end && left > 0; name.start++)
        if (*name.start != ' ') {
            const char letter = text_upper(*name.start);
            hash = hash_bytes(hash, &letter, 1);
            left--;
        }
    return hash;
}

static uint64_t hash_declared_name(const Reader *r, const char *name) {
    return hash_name(r, (Slice){name, name + strlen(name)});
}

/* The first entry with this hash, or the one that would follow it. */
static const NameEntry *find_name(const Reader *r, uint64_t hash) {
    size_t low = 0;
    for (size_t high = r->names.count - 1; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (r->names.items[middle].hash < hash)
            low = middle + 1;
        else
            high = middle;
    }
    return &r->names.items[low];
}

/* Whether what starts like a declaration is an assignment, a call or a label. */
static bool is_statement(const Reader *r, const char *start) {
    const Slice words = name_at(start);
    const uint64_t hash = hash_name(r, words);
    return *words.end == ')' || (*words.end == ':' && words.end[1] != '=') ||
           find_name(r, hash)->hash == hash;
}

static void note_new_name(Reader *r, const char *declaration, Slice name) {
    if (name.start < name.end && r->first_change == ABSENT &&
        !program_source_line(r->program, code_line(r->code, name.start)) &&
        !is_statement(r, declaration))
        note_change(r, name.start);
}

/* Finds the program's next declaration of this name on this line. With `may_have_prefix` the name
 * may start later, as it does after a named capacity, and `name` is moved there. */
static Declared *match_declared(Reader *r, Slice *name, bool may_have_prefix) {
    for (size_t i = r->next_declared; i < r->declared.count; i++) {
        Declared *declared = &r->declared.items[i];
        if (declared->place.line > code_line(r->code, name->end))
            break;
        const char *last = may_have_prefix ? name->end : name->start;
        for (const char *start = name->start; start <= last; start++)
            if (code_line(r->code, start) == declared->place.line &&
                after_word(start, declared->name) == name->end) {
                name->start = start;
                declared->is_found = true;
                r->next_declared = i + 1;
                return declared;
            }
    }
    return NULL;
}

static void compare_value(Reader *r, Slice value, uint32_t variable, const char *name) {
    note_change(r, value_difference(r->code, r->setters, value, variable, name));
}

static const char *find_word(Slice text, const char *word) {
    for (; text.start < text.end; text.start++)
        if (after_word(text.start, word))
            return text.start;
    return NULL;
}

/* limits = ( start step step until until ) */
static void compare_limits(Reader *r, Slice limits, const Entity *table, const char *name) {
    if (!limits.start) {
        compare_value(r, limits, table->start, name);
        return;
    }
    const char *step = find_word(limits, "step");
    const char *until = step ? find_word((Slice){step, limits.end}, "until") : NULL;
    /* The words may also be parts of names. */
    if (!until || find_word((Slice){step + 1, limits.end}, "step") ||
        find_word((Slice){until + 1, limits.end}, "until"))
        return;
    compare_value(r, (Slice){limits.start + 1, step}, table->start, name);
    compare_value(r, (Slice){after_word(step, "step"), until}, table->step, name);
    compare_value(r, (Slice){after_word(until, "until"), limits.end - 1}, table->until, name);
}

/* One name of a declaration, with all that is written of it. */
typedef struct {
    const char *keyword, *keyword_at;
    Slice size; /* a store's capacity or a table's limits */
    Slice name, bounds[2], value;
} Item;

/* item = name [bounds] [← value] */
static const char *read_bounds_and_value(Item *item) {
    const char *next = item->name.end;
    const char *end = after_brackets(next);
    item->bounds[0] = item->bounds[1] = item->value = (Slice){0};
    for (size_t i = 0; i < COUNT_OF(item->bounds) && next < end - 1; i++) {
        item->bounds[i] = (Slice){next + 1, after_expression(next + 1)};
        next = item->bounds[i].end;
    }
    const char *value = *end == '=' ? end + 1 : after_word(end, *end == ':' ? ":=" : "<-");
    if (value)
        item->value = (Slice){value, after_expression(value)};
    return value ? item->value.end : end;
}

static void compare_variable(Reader *r, const Item *item, const Variable *variable) {
    const char *name = item->name.start;
    const uint32_t index = (uint32_t)(variable - r->program->variables.items);
    const Quad *setter = r->setters[index];
    if (variable->storage != STORAGE_PARAMETER) {
        compare_value(r, item->bounds[0], variable->bounds[0], name);
        compare_value(r, item->bounds[1], variable->bounds[1], name);
        compare_value(r, item->value, variable->has_initial ? variable->initial : ABSENT, name);
    } else if (setter && setter->opcode == OP_FILL) {
        compare_value(r, item->value, index, name);
    } else if (setter && setter->opcode == OP_MOVE) {
        compare_value(r, item->value, setter->operands[1], name);
    }
}

static void compare_item(Reader *r, const Item *item, const Declared *declared) {
    const Entity *entity = declared->entity;
    const char *name = item->name.start;
    if (strcmp(item->keyword, declared->keyword) != 0) {
        note_change(r, item->keyword_at);
    } else if (!entity) {
        compare_variable(r, item, declared->variable);
    } else {
        compare_value(r, item->bounds[0], entity->bound, name);
        if (entity->kind == ENTITY_STORE)
            compare_value(r, item->size, entity->capacity, name);
        else if (entity->kind == ENTITY_TABLE)
            compare_limits(r, item->size, entity, name);
    }
}

/* items = [capacity | limits] item {, [capacity | limits] item}; limits hold until the next. */
static const char *read_items(Reader *r, Item item, const char *next) {
    const bool is_store = strcmp(item.keyword, "store") == 0;
    for (;; next++) {
        const char *start = next;
        const size_t digits = strspn(start, "0123456789");
        item.name = name_at(digits > 0 ? start + digits : after_brackets(start));
        const Declared *declared =
            match_declared(r, &item.name, is_store && item.name.start == start);
        const char *size_end = item.name.start;
        if (!declared && *item.name.end == ';' && r->program->dialect == DIALECT_ATLAS) {
            /* The line may have ended between the capacity, limits or type and the name. */
            Slice wrapped = name_at(item.name.end + 1);
            if ((declared = match_declared(r, &wrapped, false)) != NULL) {
                size_end = item.name.end;
                item.name = wrapped;
            }
        }
        if (size_end > start)
            item.size = (Slice){start, size_end};
        next = read_bounds_and_value(&item);
        if (declared)
            compare_item(r, &item, declared);
        else
            note_new_name(r, item.keyword_at, item.name);
        if (*next != ',')
            return next;
    }
}

static const char *const TYPE_WORDS[] = {
    [TYPE_INTEGER] = "integer", [TYPE_REAL] = "real", [TYPE_REFERENCE] = "transaction"};

/* Passes a type if one starts here. The program does not keep the P of `transaction(P)`. */
static const char *read_type(const char *text, Item *item) {
    for (size_t type = 0; type < COUNT_OF(TYPE_WORDS); type++) {
        const char *end = after_word(text, TYPE_WORDS[type]);
        if (end) {
            item->keyword = TYPE_WORDS[type];
            item->keyword_at = text;
            return after_brackets(end);
        }
    }
    return NULL;
}

/* arguments = ( [type name {(, | ;) [type] name}] ) */
static const char *read_arguments(Reader *r, const char *next) {
    Item item = {.keyword = "", .keyword_at = next};
    do {
        item.name = name_at(++next);
        const Declared *declared = match_declared(r, &item.name, false);
        const char *name = declared ? NULL : read_type(next, &item);
        if (name) {
            item.name = name_at(name);
            declared = match_declared(r, &item.name, false);
        }
        if (declared && declared->variable && declared->variable->is_argument)
            compare_item(r, &item, declared);
        else if (item.name.start < item.name.end)
            note_change(r, item.name.start);
        next = item.name.end;
    } while (*next == ',' || *next == ';');
    return next + (*next == ')');
}

static const Routine *match_routine(Reader *r, Slice name) {
    if (find_name(r, hash_name(r, name))->hash != hash_name(r, name))
        return NULL;
    for (size_t i = r->next_routine; i < r->program->routines.count; i++) {
        const Routine *routine = &r->program->routines.items[i];
        if (!routine->is_figure && after_word(name.start, routine->name) == name.end) {
            r->next_routine = i + 1;
            return routine;
        }
    }
    return NULL;
}

/* heading = name [arguments]. `result` has a function's type. NULL if there is no such routine. */
static const char *read_heading(Reader *r, RoutineKind kind, Item *result, const char *text) {
    Slice name = name_at(text);
    const Routine *routine = match_routine(r, name);
    if (!routine)
        return NULL;
    const bool has_arguments = *name.end == '(';
    const Declared *declared = result ? match_declared(r, &name, false) : NULL;
    if (declared) {
        result->name = name;
        compare_item(r, result, declared);
    }
    if (routine->kind != kind || (routine->result != ABSENT) != (result != NULL) ||
        routine->starts != (kind == ROUTINE_PROCESS && !has_arguments))
        note_change(r, text);
    if (routine->kind == ROUTINE_PROCESS)
        r->process = routine;
    return has_arguments ? read_arguments(r, name.end) : name.end;
}

/* The ends of routines are not followed, so a local procedure stays in scope until the next one. */
static bool may_be_in_scope(const Reader *r, const Declared *declared) {
    const uint32_t owner = declared->variable ? declared->variable->owner : ABSENT;
    return declared->is_found && (owner == ABSENT || owner + 1 == r->next_routine ||
                                  &r->program->routines.items[owner] == r->process);
}

/* Returns whether the name is declared. Any variable or entity of that name may be the one meant.
 */
static bool compare_watch(Reader *r, Watch watch, Slice name) {
    const uint64_t hash = hash_name(r, name);
    bool is_declared = false;
    bool has_watch = false;
    for (const NameEntry *entry = find_name(r, hash);
         entry < r->names.items + r->names.count && entry->hash == hash; entry++)
        if (entry->declared && may_be_in_scope(r, entry->declared)) {
            is_declared = entry->declared->is_watch_found[watch] = true;
            has_watch |= entry->declared->has_watch[watch];
        }
    if (r->process && hash == hash_declared_name(r, "PRIORITY")) {
        is_declared = r->is_priority_found[r->process - r->program->routines.items] = true;
        has_watch |= r->process->monitors_priority;
    }
    if (is_declared && !has_watch)
        note_change(r, name.start);
    return is_declared;
}

/* watches = name {, name}; the `end` of a block without statements may follow at once. */
static const char *read_watches(Reader *r, Watch watch, const char *next) {
    for (;; next++) {
        const Slice name = name_at(next);
        const char *end = name.end;
        while (!compare_watch(r, watch, (Slice){next, end}) && end - next > 3 &&
               after_word(end - 3, "end"))
            end -= 3;
        next = name.end;
        if (*next != ',')
            return next;
    }
}

static const char *read_time_unit(Reader *r, const char *text) {
    for (int unit = TIME_UNIT_NONE + 1; unit < TIME_UNIT_COUNT; unit++)
        if (after_word(text, time_unit_name((TimeUnit)unit)) == after_name(text)) {
            r->is_time_unit_found = true;
            if ((TimeUnit)unit != r->program->time_unit)
                note_change(r, text);
        }
    return after_name(text);
}

/* Gives the end of the declaration or heading that starts here, or NULL if none does. */
static const char *read_declaration(Reader *r, const char *text) {
    static const char *const keywords[] = {"facility", "store", "table", "set", "parameter"};
    static const char *const headings[] = {
        [ROUTINE_PROCESS] = "process", [ROUTINE_PROCEDURE] = "procedure"};
    Item item = {0};
    const char *rest = read_type(text, &item);
    if (rest) {
        const char *function = after_word(rest, "procedure");
        const char *end = function ? read_heading(r, ROUTINE_PROCEDURE, &item, function) : NULL;
        return end ? end : read_items(r, item, rest);
    }
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if ((rest = after_word(text, keywords[i])) != NULL)
            return read_items(r, (Item){.keyword = keywords[i], .keyword_at = text}, rest);
    for (size_t kind = 0; kind < COUNT_OF(headings); kind++)
        if ((rest = after_word(text, headings[kind])) != NULL) {
            const char *end = read_heading(r, (RoutineKind)kind, NULL, rest);
            if (!end)
                note_new_name(r, text, name_at(rest));
            return end;
        }
    for (int watch = 0; watch < WATCH_COUNT; watch++)
        if ((rest = after_word(text, WATCH_WORDS[watch])) != NULL && !is_statement(r, text))
            return read_watches(r, (Watch)watch, rest);
    rest = after_word(text, "time in");
    return rest && !is_statement(r, text) ? read_time_unit(r, rest) : NULL;
}

static void read_model(Reader *r) {
    for (const char *next = r->code->text.bytes; *next != '\0'; next += *next == ';') {
        const char *end = after_word(next, "begin");
        /* Lines of an Atlas job description, such as STORE 20 BLOCKS, come before a BEGIN. */
        if (end && r->program->dialect == DIALECT_ATLAS && r->next_declared == 0 &&
            r->next_routine == 0 && !r->is_time_unit_found)
            r->first_change = ABSENT;
        if (!end)
            end = read_declaration(r, next);
        next = end ? end : next + strcspn(next, ";");
    }
}

static int compare_places(const void *first, const void *second) {
    const Place a = ((const Declared *)first)->place;
    const Place b = ((const Declared *)second)->place;
    return a.line != b.line ? (a.line > b.line) - (a.line < b.line)
                            : (a.column > b.column) - (a.column < b.column);
}

static void list_declared(Reader *r) {
    const Program *program = r->program;
    for (size_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        const Declared declared = {.name = variable->name,
                                   .place = variable->place,
                                   .keyword = variable->storage == STORAGE_PARAMETER
                                                  ? "parameter"
                                                  : TYPE_WORDS[variable->type],
                                   .variable = variable,
                                   .has_watch = {[WATCH_MONITOR] = variable->is_monitored,
                                                 [WATCH_ACCUMULATE] = variable->is_accumulated}};
        if (variable->name[0] != '\0' && variable->place.line > 0)
            ARRAY_PUSH(r->declared, declared);
    }
    for (size_t i = 0; i < program->entities.count; i++) {
        const Entity *entity = &program->entities.items[i];
        const Declared declared = {.name = entity->name,
                                   .place = entity->place,
                                   .keyword = entity_kind_name(entity->kind),
                                   .entity = entity,
                                   .has_watch[WATCH_MONITOR] = entity->is_monitored};
        ARRAY_PUSH(r->declared, declared);
    }
    if (r->declared.count > 0)
        qsort(r->declared.items, r->declared.count, sizeof(Declared), compare_places);
    for (size_t i = 0; i < program->setup_count; i++)
        if (program->quads.items[i].opcode == OP_MOVE || program->quads.items[i].opcode == OP_FILL)
            r->setters[program->quads.items[i].operands[0]] = &program->quads.items[i];
}

static int compare_hashes(const void *first, const void *second) {
    const uint64_t a = ((const NameEntry *)first)->hash;
    const uint64_t b = ((const NameEntry *)second)->hash;
    return (a > b) - (a < b);
}

static void index_names(Reader *r) {
    for (size_t i = 0; i < r->declared.count; i++)
        ARRAY_PUSH(r->names, ((NameEntry){hash_declared_name(r, r->declared.items[i].name),
                                          &r->declared.items[i]}));
    for (size_t i = 0; i < r->program->routines.count; i++)
        ARRAY_PUSH(r->names,
                   ((NameEntry){hash_declared_name(r, r->program->routines.items[i].name), NULL}));
    ARRAY_PUSH(r->names, ((NameEntry){UINT64_MAX, NULL}));
    qsort(r->names.items, r->names.count, sizeof(NameEntry), compare_hashes);
}

/* Whether the name still stands on its line. If so, the reading lost its way before it. */
static bool is_still_written(const Reader *r, const Declared *declared) {
    const Code *code = r->code;
    size_t at = 0;
    for (size_t end = code->text.length; at < end;) {
        const size_t middle = at + (end - at) / 2;
        if (code->lines.items[middle] < declared->place.line)
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < code->text.length && code->lines.items[at] == declared->place.line; at++)
        if (after_word(code->text.bytes + at, declared->name))
            return true;
    return false;
}

static void find_missing(Reader *r, Buffer *missing) {
    const Program *program = r->program;
    if (program->time_unit != TIME_UNIT_NONE && !r->is_time_unit_found)
        buffer_printf(missing, "'time in %s'", time_unit_name(program->time_unit));
    for (size_t i = 0; i < r->declared.count; i++) {
        const Declared *declared = &r->declared.items[i];
        if (!declared->is_found) {
            if (declared->place.line < r->first_change &&
                !program_source_line(program, declared->place.line) &&
                !is_still_written(r, declared))
                r->first_change = declared->place.line;
            continue;
        }
        for (int watch = 0; watch < WATCH_COUNT && missing->length == 0; watch++)
            if (declared->has_watch[watch] && !declared->is_watch_found[watch])
                buffer_printf(missing, "'%s %s'", WATCH_WORDS[watch], declared->name);
    }
    for (size_t i = 0; i < program->routines.count && missing->length == 0; i++)
        if (program->routines.items[i].monitors_priority && !r->is_priority_found[i])
            buffer_add_text(missing, "'monitor PRIORITY'");
}

uint32_t find_changed_declaration(const Code *code, Buffer *missing) {
    const Program *program = code->program;
    Reader r = {.code = code,
                .program = program,
                .setters = memory_allocate(program->variables.count, sizeof(const Quad *)),
                .is_priority_found = memory_allocate(program->routines.count, sizeof(bool)),
                .first_change = ABSENT};
    list_declared(&r);
    index_names(&r);
    read_model(&r);
    find_missing(&r, missing);
    free(r.declared.items);
    free(r.names.items);
    free(r.setters);
    free(r.is_priority_found);
    return r.first_change;
}
