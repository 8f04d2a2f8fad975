/* --unit, --data and --scenarios: opens their files, and scans each as the options for reading
 * say. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "planning.h"
#include "quantities.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/hash.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"
#include "sol/tabular/unit_reader.h"

typedef struct {
    Plan *plan;
    const Request *request;
    ARRAY(ColumnOption) choices;
    bool *is_layout_used; /* for each of the request's */
} Opener;

static Status take_choices(Opener *opener) {
    const Request *request = opener->request;
    for (size_t i = 0; i < request->choices.count; i++) {
        const GivenOption *given = &request->choices.items[i];
        const char *value = strchr(given->value, '=') + 1;
        ColumnOption choice = {.name = arena_copy_text(&opener->plan->storage, given->value,
                                                       (size_t)(value - 1 - given->value))};
        if (given->option == OPTION_COLUMN)
            choice.heading = value;
        else if (!parse_form(value, &choice.form, &choice.unit))
            return complain(
                &SOLVM,
                "--read-as takes h:mm, m:ss, clock, dmy, mdy, ymd, unix, excel or a unit "
                "of time such as seconds, not '%s'",
                value);
        else if (!time_unit_is_physical(opener->plan->program.time_unit))
            return complain(
                &SOLVM,
                "--read-as needs a model that names its unit of time, as with 'time in minutes;'");
        ARRAY_PUSH(opener->choices, choice);
    }
    return STATUS_DONE;
}

/* What is said of one file comes before what is said of all. */
static void apply_layouts(Opener *opener, const char *path, SheetSource *source) {
    for (int is_own = 0; is_own < 2; is_own++)
        for (size_t i = 0; i < opener->request->layouts.count; i++) {
            const LayoutOption *layout = &opener->request->layouts.items[i];
            const char *name = layout->file_length == strlen(path) ? path : file_base_name(path);
            if (is_own ? layout->file_length != strlen(name) ||
                             strncmp(layout->value, name, layout->file_length) != 0
                       : layout->file_length > 0)
                continue;
            opener->is_layout_used[i] = true;
            source->skips_rows |= layout->option == OPTION_SKIP_ROWS;
            if (layout->option == OPTION_SKIP_ROWS)
                source->skipped_rows = layout->rows;
            else
                source->separator = layout->separator;
        }
}

/* Adds the file to the plan, and gives what scanning it needs but for the columns. */
static Status open_file(Opener *opener, SheetKind kind, const char *path, SheetSource *source) {
    Plan *plan = opener->plan;
    InputFile file = {.kind = kind};
    const Status status = read_input(plan, path, &file.text,
                                     kind == SHEET_SCENARIOS ? &file.is_encoding_guessed : NULL);
    *source = (SheetSource){.kind = kind,
                            .path = file_input_name(path),
                            .text = file.text.bytes,
                            .time_unit = plan->program.time_unit,
                            .choices = opener->choices.items,
                            .choice_count = opener->choices.count};
    apply_layouts(opener, path, source);
    ARRAY_PUSH(plan->files, file);
    return status;
}

/* `only` is the parameter of a body. */
static Status open_parameters(Opener *opener, SheetKind kind, const char *path, uint32_t only) {
    Plan *plan = opener->plan;
    const Program *program = &plan->program;
    SheetSource source;
    const Status status = open_file(opener, kind, path, &source);
    if (status != STATUS_DONE)
        return status;
    InputFile *file = &plan->files.items[plan->files.count - 1];
    ARRAY(Column) columns = {0};
    for (uint32_t i = 0; i < program->variables.count; i++)
        if (kind == SHEET_BODY ? i == only
                               : is_settable(&program->variables.items[i]) &&
                                     (kind == SHEET_SCENARIOS ||
                                      program->variables.items[i].storage == STORAGE_PARAMETER)) {
            ARRAY_PUSH(columns, column_for_variable(program, i));
            ARRAY_PUSH(file->variables, i);
        }
    for (size_t i = 0; kind == SHEET_SCENARIOS && i < program->calendars.count; i++) {
        ARRAY_PUSH(columns, ((Column){.name = program->calendars.items[i].name, .is_text = true}));
        ARRAY_PUSH(file->variables, (uint32_t)(program->variables.count + i));
    }
    source.columns = columns.items;
    source.column_count = columns.count;
    file->sheet = sheet_scan(&source);
    free(columns.items);
    return STATUS_DONE;
}

static bool can_be_read(const char *path) {
    Buffer bytes = {0};
    Buffer problem = {0};
    const bool can =
        platform_is_special_file(path) || file_read(path, 0, &bytes, &problem) != STATUS_BAD_INPUT;
    buffer_free(&bytes);
    buffer_free(&problem);
    return can;
}

/* A path may hold an `=` too, as in `week=3/rates.csv`. */
static Status open_data(Opener *opener, const char *value) {
    Plan *plan = opener->plan;
    const char *equals = strchr(value, '=');
    if (!equals)
        return open_parameters(opener, SHEET_COLUMNS, value, ABSENT);
    const char *name = arena_copy_text(&plan->storage, value, (size_t)(equals - value));
    const uint32_t variable = find_settable(&plan->program, name);
    const bool is_array =
        variable != ABSENT && variable_is_array(&plan->program.variables.items[variable]);
    if (!is_array && (strchr(name, '/') || can_be_read(value)))
        return open_parameters(opener, SHEET_COLUMNS, value, ABSENT);
    if (variable == ABSENT)
        return refuse_name(&plan->program, "--data", name);
    name = plan->program.variables.items[variable].name;
    if (!is_array)
        return complain(&SOLVM,
                        "--data fills array parameters, and %s is one number; use --set %s=VALUE",
                        name, name);
    if (equals[1] == '\0')
        return complain(&SOLVM, "--data %s= needs a file after it", name);
    return open_parameters(opener, SHEET_BODY, equals + 1, variable);
}

static UnitBinding *find_unit(const Plan *plan, uint32_t number) {
    for (size_t i = 0; i < plan->units.count; i++)
        if (plan->units.items[i].number == number)
            return &plan->units.items[i];
    return NULL;
}

static Status list_given_units(Plan *plan, const Request *request) {
    for (size_t i = 0; i < request->units.count; i++) {
        const char *pair = request->units.items[i];
        int64_t number = 0;
        if (!parse_integer(pair, strcspn(pair, "="), &number) || number < 0 ||
            number > MAX_UNIT_NUMBER)
            return complain(
                &SOLVM, "--unit takes a unit's number and its file, as in 1=arrivals.csv, not '%s'",
                pair);
        if (find_unit(plan, (uint32_t)number))
            return complain(&SOLVM, "unit %" PRId64 " is given two files", number);
        ARRAY_PUSH(plan->units,
                   ((UnitBinding){.number = (uint32_t)number, .path = strchr(pair, '=') + 1}));
    }
    return STATUS_DONE;
}

static uint64_t hash_of_name(uint64_t hash, const char *name) {
    for (; *name != '\0'; name++)
        hash = *name == ' ' ? hash : hash_mix(hash + (unsigned char)text_upper(*name));
    return hash_mix(hash + 1);
}

/* Of a unit's text and the options that it is read with. Sums make their order of no account. */
static uint64_t hash_of_unit(uint32_t number, const SheetSource *source) {
    uint64_t hash = hash_bytes(HASH_START + number, source->text, strlen(source->text));
    hash += source->skipped_rows > 0 || source->separator
                ? hash_mix((uint64_t)source->skipped_rows << 8 | (unsigned char)source->separator)
                : 0;
    for (size_t i = 0; i < source->choice_count; i++) {
        const ColumnOption *choice = &source->choices[i];
        hash += hash_of_name(hash_of_name((uint64_t)choice->form << 8 | choice->unit, choice->name),
                             choice->heading ? choice->heading : "");
    }
    return hash_mix(hash);
}

static Status note_use(Opener *opener, const Quad *quad) {
    Plan *plan = opener->plan;
    UnitBinding *unit = find_unit(plan, quad->operands[0]);
    if (!unit && opener->request->shows_data)
        return STATUS_DONE;
    if (!unit)
        return complain(&SOLVM,
                        "line %" PRIu32 " of %s %s unit %" PRIu32
                        ": name its file with --unit %" PRIu32 "=FILE",
                        quad->place.line, plan->program.source_name,
                        quad->opcode == OP_READ ? "reads" : "writes", quad->operands[0],
                        quad->operands[0]);
    unit->is_written |= quad->opcode == OP_WRITE;
    if (quad->opcode == OP_READ && !unit->sheet) {
        SheetSource source;
        const Status status = open_file(opener, SHEET_UNIT, unit->path, &source);
        if (status != STATUS_DONE)
            return status;
        unit->sheet = plan->files.items[plan->files.count - 1].sheet =
            scan_unit_file(&plan->program, unit->number, source);
        plan->provenance.data +=
            is_experiment(opener->request) ? hash_of_unit(unit->number, &source) : 0;
    }
    if (unit->is_written && unit->sheet)
        return complain(&SOLVM, "the model both reads and writes unit %" PRIu32, unit->number);
    return STATUS_DONE;
}

static Status open_units(Opener *opener) {
    Plan *plan = opener->plan;
    Status status = list_given_units(plan, opener->request);
    for (size_t i = 0; i < plan->program.quads.count && status == STATUS_DONE; i++)
        if (plan->program.quads.items[i].opcode == OP_READ ||
            plan->program.quads.items[i].opcode == OP_WRITE)
            status = note_use(opener, &plan->program.quads.items[i]);
    for (size_t i = 0; i < plan->units.count && status == STATUS_DONE; i++)
        if (!plan->units.items[i].is_written && !plan->units.items[i].sheet)
            warn(&SOLVM, "the model neither reads nor writes unit %" PRIu32,
                 plan->units.items[i].number);
    return status;
}

static Status refuse_choice(const Plan *plan, const GivenOption *given,
                            const ColumnOption *choice) {
    Buffer problem = {0};
    NearestName nearest = {.wanted = choice->name};
    buffer_printf(&problem, "%s %s: ", SOLVM.options[given->option].name, given->value);
    if (!choice->is_known)
        buffer_printf(&problem, "'%s' is no local or parameter that one of the files could give",
                      choice->name);
    else if (choice->heading)
        buffer_add_text(&problem, "no file that could give it has such a heading");
    else
        buffer_printf(&problem, "no file has a column for %s; choose one with --column",
                      choice->name);
    for (size_t i = 0; !choice->is_known && i < plan->program.variables.count; i++)
        if (plan->program.variables.items[i].name[0] != '\0' &&
            !text_same_name(plan->program.variables.items[i].name, choice->name))
            nearest_name_consider(&nearest, plan->program.variables.items[i].name);
    if (nearest.best)
        buffer_printf(&problem, "; did you mean '%s'?", nearest.best);
    for (size_t i = 0; choice->is_known && i < plan->files.count; i++) {
        buffer_printf(&problem, "; %s has ", sheet_path(plan->files.items[i].sheet));
        sheet_add_headings(plan->files.items[i].sheet, &problem);
    }
    return complain_of(&SOLVM, &problem);
}

static Status check_options_used(const Opener *opener) {
    const Request *request = opener->request;
    for (size_t i = 0; i < request->layouts.count; i++) {
        const LayoutOption *layout = &request->layouts.items[i];
        if (!opener->is_layout_used[i])
            return complain(&SOLVM, "%s %s: no %sfile is read by --unit, --data or --scenarios",
                            SOLVM.options[layout->option].name, layout->value,
                            layout->file_length > 0 ? "such " : "");
    }
    for (size_t i = 0; i < opener->choices.count; i++)
        if (!opener->choices.items[i].is_used)
            return refuse_choice(opener->plan, &request->choices.items[i],
                                 &opener->choices.items[i]);
    return STATUS_DONE;
}

/* Notes the options that no other file has used, which a command without --scenarios must leave
 * out. */
static Status open_scenarios(Opener *opener) {
    const Request *request = opener->request;
    Texts *own = &opener->plan->scenario_options;
    for (size_t i = 0; i < request->layouts.count; i++)
        if (!opener->is_layout_used[i])
            ARRAY_PUSH(*own, request->layouts.items[i].value);
    for (size_t i = 0; i < opener->choices.count; i++)
        if (!opener->choices.items[i].is_used)
            ARRAY_PUSH(*own, request->choices.items[i].value);
    return open_parameters(opener, SHEET_SCENARIOS, request->scenarios_path, ABSENT);
}

Status open_input_files(Plan *plan, const Request *request) {
    Opener opener = {
        plan, request, {0}, arena_allocate(&plan->storage, request->layouts.count, sizeof(bool))};
    Status status = take_choices(&opener);
    for (size_t i = 0; i < request->data.count && status == STATUS_DONE; i++)
        status = open_data(&opener, request->data.items[i]);
    if (status == STATUS_DONE)
        status = open_units(&opener);
    if (status == STATUS_DONE && request->scenarios_path)
        status = open_scenarios(&opener);
    if (status == STATUS_DONE)
        status = check_options_used(&opener);
    free(opener.choices.items);
    return status;
}

Status show_input_files(const Plan *plan) {
    static const char *const kinds[] = {[SHEET_UNIT] = "unit file",
                                        [SHEET_COLUMNS] = "data file",
                                        [SHEET_BODY] = "data file",
                                        [SHEET_SCENARIOS] = "scenario file"};
    Buffer text = {0};
    Buffer problem = {0};
    bool are_sound = true;
    if (plan->files.count == 0)
        return complain(
            &SOLVM,
            "--show-data has nothing to show: no file is read by --unit, --data or --scenarios");
    for (size_t i = 0; i < plan->files.count; i++) {
        const InputFile *file = &plan->files.items[i];
        buffer_add_text(&text, i > 0 ? "\n" : "");
        text_add_repaired(&text, sheet_path(file->sheet));
        buffer_printf(&text, ", a %s\n", kinds[file->kind]);
        sheet_describe(file->sheet, &text);
    }
    const bool is_written = file_write("-", &text, &problem);
    buffer_free(&text);
    if (!is_written)
        return complain_of(&SOLVM, &problem);
    for (size_t i = 0; i < plan->files.count; i++)
        if (plan->files.items[i].kind == SHEET_UNIT &&
            !check_unit_rows(plan->files.items[i].sheet, WARNINGS, &problem)) {
            complain_of(&SOLVM, &problem);
            problem = (Buffer){0};
            are_sound = false;
        }
    return are_sound ? STATUS_DONE : STATUS_BAD_INPUT;
}
