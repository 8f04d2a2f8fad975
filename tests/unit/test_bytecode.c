/* The .sqb file: it reads back whole, and no damage gets past the reader and the verifier. */
#include <stdlib.h>
#include <string.h>

#include "harness/model.h"
#include "harness/testing.h"
#include "harness/trial.h"
#include "sol/bytecode/bytecode.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"

static const char *const SAMPLES[] = {"tests/fixtures/format-1/every-opcode.sqb",
                                      "tests/fixtures/format-2/new-opcodes.sqb",
                                      "tests/fixtures/format-1/terminals.sqb"};

/* A format gets its stored files when it is released. Until then it is tried on this model. */
enum { LAST_STORED_FORMAT = 2 };

static const char FORMAT_3_MODEL[] =
    "begin category C ← [U, V], D ← [W, Y, Z]; parameter R[C] ← [1, 2], RULE ← Y, ALL ← sum(R);"
    "integer(C) G[C, D]; transaction T[2]; facility F[D]; monitor G, F; figure E ← elapsed;"
    "process P; begin real N, A[2]; integer(D) X; integer K;"
    "new transaction to M; read 1 to L at N; read 1 to L at N; cancel;"
    "M: wait until sum(G) > 0; dump; cancel;"
    "L: G[U, X] ← V; seize F[RULE]; output X, sum(A); write 2; release F[RULE] end end.";

static const char RESOURCES_MODEL[] =
    "begin time in hours; calendar C ← #Mo-Tu 01:00-02:00#; integer G;"
    "facility F[2] during C, H[2]; store 2 S[2]; table T[2];"
    "process V(real A); begin integer I; seize any F[I] by A; wait 1 during C; release F[I] end;"
    "process W(integer B) extends V; begin transaction(V) X;"
    "enter any S[I], B + 0 where I > 1 overtaking within 1 otherwise cancel;"
    "find X in F where X is W; output F.waiting, F.seizes, C.remaining, T[1].count;"
    "suspend S[I]; wait until C open and S[1] not suspended; resume S[I];"
    "enter S[1] and seize H[1]; release H[1]; leave S[1], 0 end;"
    "process P; begin activate new V(1); activate new W(2, 1) end end.";

static Buffer load(const char *path) {
    Buffer file = {0};
    Buffer problem = {0};
    assert_int_equal(file_read(path, MAX_FILE_BYTES, &file, &problem), STATUS_DONE);
    return file;
}

/* From a block of just that length, so that a sanitizer sees any read past the end. */
static bool reads(const char *bytes, size_t length, Buffer *problem) {
    Program program = {0};
    char *copy = memcpy(memory_allocate(length, 1), bytes, length);
    problem->length = 0;
    const bool does = bytecode_read(copy, length, &program, problem);
    assert_true(does || problem->length > 0);
    if (does)
        run_briefly(&program);
    program_free(&program);
    free(copy);
    return does;
}

static void test_writing_what_was_read_gives_the_same_bytes(void **state) {
    (void)state;
    bool is_seen[OPCODE_COUNT] = {false};
    for (size_t i = 0; i <= COUNT_OF(SAMPLES); i++) {
        Buffer file =
            load(i < COUNT_OF(SAMPLES) ? SAMPLES[i] : "tests/fixtures/format-1/atlas.sqb");
        Buffer again = {0};
        Program program = {0};
        assert_true(bytecode_read(file.bytes, file.length, &program, &again));
        bytecode_write(&program, &again);
        assert_int_equal(again.length, file.length);
        assert_memory_equal(again.bytes, file.bytes, file.length);
        for (size_t quad = 0; quad < program.quads.count; quad++)
            is_seen[program.quads.items[quad].opcode] = true;
        program_free(&program);
        buffer_free(&file);
        buffer_free(&again);
    }
    for (size_t opcode = 0; opcode < OPCODE_COUNT; opcode++)
        if (!is_seen[opcode] && opcode_format((Opcode)opcode) <= LAST_STORED_FORMAT)
            fail_msg("no stored file holds %s, so a change of its number would go unseen",
                     opcode_info[opcode].name);
}

static void test_every_truncation_is_refused_even_when_sealed_again(void **state) {
    (void)state;
    Buffer problem = {0};
    for (size_t i = 0; i < COUNT_OF(SAMPLES); i++) {
        Buffer file = load(SAMPLES[i]);
        for (size_t length = file.length; length-- > 0;) {
            assert_false(reads(file.bytes, length, &problem));
            if (length < BYTECODE_HEADER_BYTES)
                continue;
            bytecode_seal(file.bytes, length);
            assert_false(reads(file.bytes, length, &problem));
        }
        buffer_free(&file);
    }
    buffer_free(&problem);
}

static void test_every_change_of_one_byte_is_refused(void **state) {
    (void)state;
    Buffer file = load("tests/fixtures/format-1/atlas.sqb");
    Buffer problem = {0};
    for (size_t at = 0; at < file.length; at++)
        for (int added = 1; added <= 256; added++) {
            file.bytes[at] = (char)((unsigned char)file.bytes[at] + 1U);
            assert_int_equal(reads(file.bytes, file.length, &problem), added == 256);
        }
    buffer_free(&file);
    buffer_free(&problem);
}

static Buffer compiled(const char *source) {
    Model model;
    Buffer file = {0};
    model_compile(&model, source);
    bytecode_write(&model.program, &file);
    model_free(&model);
    return file;
}

static void check_changes_under_a_right_checksum(Buffer file) {
    static const unsigned changes[] = {1, 255, 128};
    Buffer problem = {0};
    size_t refused = 0;
    for (size_t at = BYTECODE_HEADER_BYTES; at < file.length; at++)
        for (size_t i = 0; i < COUNT_OF(changes); i++) {
            const char original = file.bytes[at];
            file.bytes[at] = (char)((unsigned char)original + changes[i]);
            bytecode_seal(file.bytes, file.length);
            refused += !reads(file.bytes, file.length, &problem);
            file.bytes[at] = original;
        }
    assert_true(refused > file.length && refused < COUNT_OF(changes) * file.length);
    buffer_free(&file);
    buffer_free(&problem);
}

static void test_a_change_under_a_right_checksum_is_refused_or_runs_safely(void **state) {
    (void)state;
    check_changes_under_a_right_checksum(load(SAMPLES[0]));
    check_changes_under_a_right_checksum(load(SAMPLES[1]));
    check_changes_under_a_right_checksum(compiled(FORMAT_3_MODEL));
    check_changes_under_a_right_checksum(compiled(RESOURCES_MODEL));
}

static void test_two_tables_with_one_name_are_refused(void **state) {
    (void)state;
    Model model;
    Buffer problem = {0};
    model_compile(&model, "begin table (0 step 1 until 2) A, B; process P; tabulate 1 in B end.");
    model.program.entities.items[1].name = model.program.entities.items[0].name;
    assert_false(bytecode_verify(&model.program, &problem));
    assert_contains(buffer_text(&problem), "entity 1 has the name of an earlier one");
    model_free(&model);
    buffer_free(&problem);
}

static void check_version(const char *declarations, const char *statement, uint32_t version) {
    Buffer source = {0};
    Model model;
    buffer_printf(&source, "begin integer X; %s process P; %s end.", declarations, statement);
    model_compile(&model, buffer_text(&source));
    assert_int_equal(model.program.version, version);
    model_free(&model);
    buffer_free(&source);
}

static void test_a_format_is_written_only_for_what_needs_it(void **state) {
    (void)state;
    check_version("store 1 S[2]; table (0 step 1 until 2) A, B;", "while true do wait size(S)", 1);
    check_version("time in days;", "X ← 1", 2);
    check_version("integer Y ← 1;", "X ← Y", 2);
    check_version("parameter A ← [1];", "X ← A[1]", 2);
    check_version("store 0 S;", "X ← S", 2);
    check_version("table T;", "tabulate X in T", 2);
    check_version("figure F ← X;", "X ← 1", 2);
    check_version("", "X ← discrete(1, 2)", 2);
    check_version("integer ELAPSED, SUM, CATEGORY;", "X ← elapsed + sum + category", 1);
    check_version("category C ← [A];", "X ← A", 3);
    check_version("", "X ← elapsed", 3);
    check_version("integer A[2];", "X ← sum(A)", 3);
    check_version("", "begin real T; read 1 to L at T; L: X ← T end", 3);
    check_version("facility F during DAY, ANY DOCK;",
                  "begin seize F during DAY; seize ANY DOCK end", 1);
    check_version("time in days; calendar C ← #24/7#;", "X ← 1", 3);
    check_version("facility F;", "seize F by X", 3);
    check_version("process A; stop; process B extends A; stop;", "X ← 1", 3);
}

static void test_a_newer_version_is_refused_by_name(void **state) {
    (void)state;
    Buffer file = load(SAMPLES[0]);
    Buffer problem = {0};
    file.bytes[8] = 4;
    assert_false(reads(file.bytes, file.length, &problem));
    assert_contains(buffer_text(&problem), "format version 4, and this release reads 1 to 3");
    buffer_free(&file);
    buffer_free(&problem);
}

static Quad *first_quad(Program *program, Opcode opcode) {
    Quad *quad = program->quads.items;
    while (quad->opcode != opcode)
        quad++;
    return quad;
}

static void check_refusal(Model *model, Opcode opcode, int position, uint32_t value,
                          const char *cause) {
    Buffer problem = {0};
    Quad *quad = first_quad(&model->program, opcode);
    const Quad original = *quad;
    if (position < QUAD_OPERANDS)
        quad->operands[position] = value;
    else
        quad->opcode = (Opcode)value;
    assert_false(bytecode_verify(&model->program, &problem));
    assert_contains(buffer_text(&problem), cause);
    *quad = original;
    buffer_free(&problem);
}

static void test_the_verifier_checks_types_scopes_and_jumps(void **state) {
    (void)state;
    enum { X, R, SEVEN, OPCODE = QUAD_OPERANDS };
    Model model;
    model_compile(&model,
                  "begin integer X; real R; integer A[7]; facility F; store 1 S;"
                  "process P; begin integer MINE; L: X ← X + MINE; wait until X > 0; seize F; "
                  "release F; enter S;"
                  "R ← A[X]; go to L end; process Q; begin integer OTHER; wait OTHER end end.");
    Program *program = &model.program;
    const uint32_t array = first_quad(program, OP_LOAD)->operands[1];
    const uint32_t until = (uint32_t)(first_quad(program, OP_UNTIL) - program->quads.items);
    check_refusal(&model, OP_ADD_INT, 1, R, "bad second operand");
    check_refusal(&model, OP_ADD_INT, 0, SEVEN, "bad first operand");
    check_refusal(&model, OP_ADD_INT, 2, array, "bad third operand");
    check_refusal(&model, OP_ADD_INT, 2, first_quad(program, OP_WAIT)->operands[0],
                  "bad third operand");
    check_refusal(&model, OP_ADD_INT, 2, (uint32_t)program->variables.count, "bad third operand");
    check_refusal(&model, OP_SEIZE, 0, first_quad(program, OP_ENTER)->operands[0],
                  "bad first operand");
    check_refusal(&model, OP_SEIZE, 1, X, "bad second operand");
    check_refusal(&model, OP_JUMP, 0, program->routines.items[1].first_quad, "bad first operand");
    check_refusal(&model, OP_JUMP, 0, until + 1, "bad first operand");
    check_refusal(&model, OP_IF_LT_INT, 2, until + 1, "bad third operand");
    check_refusal(&model, OP_BLOCK, OPCODE, OP_STOP, "cannot stand in a relation");
    check_refusal(&model, OP_RELEASE, OPCODE, OP_RETURN, "cannot stand where it does");
    check_refusal(&model, OP_CANCEL, OPCODE, OP_STOP, "does not end properly");
    model_free(&model);
}

static void test_the_verifier_checks_what_format_2_adds(void **state) {
    (void)state;
    enum { OPCODE = QUAD_OPERANDS };
    Model model;
    Buffer problem = {0};
    model_compile(
        &model,
        "begin parameter R ← [1, 2]; integer A[2], X ← 1; facility F; table T; figure G ← time + X;"
        "process P; begin L: A[1] ← R[X] + F.waiting + discrete(A); wait until T.count > 0; X ← "
        "F.seizes; divert current to L end end.");
    Program *program = &model.program;
    const uint32_t parameter = first_quad(program, OP_FILL)->operands[0];
    const uint32_t array = first_quad(program, OP_STORE)->operands[1];
    const uint32_t scalar = (uint32_t)(FIND(program->variables, "X") - program->variables.items);
    check_refusal(&model, OP_STORE, 1, parameter, "bad second operand");
    check_refusal(&model, OP_FILL, 0, array, "bad first operand");
    check_refusal(&model, OP_DISCRETE_OF, 2, scalar, "bad third operand");
    check_refusal(&model, OP_WAITING, 1, 1, "bad second operand");
    check_refusal(&model, OP_STATISTIC, 1, 1, "bad second operand");
    check_refusal(&model, OP_STATISTIC, 2, scalar, "bad third operand");
    check_refusal(&model, OP_TIME, OPCODE, OP_PRIORITY, "cannot be part of a figure");
    check_refusal(&model, OP_FLOAT, OPCODE, OP_FROM_TICKS, "cannot stand where it does");
    program->lists.items[first_quad(program, OP_DIVERT)->operands[1] + 1]++;
    assert_false(bytecode_verify(program, &problem));
    program->statistics.items[0].key = "mean_wait";
    assert_false(bytecode_verify(program, &problem));
    assert_contains(buffer_text(&problem), "has a bad key");
    program->variables.items[scalar].initial = parameter;
    assert_false(bytecode_verify(program, &problem));
    assert_contains(buffer_text(&problem), "has a bad starting value");
    buffer_free(&problem);
    model_free(&model);
}

static void check_declaration_refusal(Program *program, uint32_t *field, uint32_t value,
                                      const char *cause) {
    Buffer problem = {0};
    const uint32_t original = *field;
    *field = value;
    assert_false(bytecode_verify(program, &problem));
    assert_contains(buffer_text(&problem), cause);
    *field = original;
    buffer_free(&problem);
}

static uint32_t variable_named(Program *program, const char *name) {
    return (uint32_t)(FIND(program->variables, name) - program->variables.items);
}

static void test_the_verifier_checks_what_format_3_adds(void **state) {
    (void)state;
    Model model;
    Buffer problem = {0};
    model_compile(&model, FORMAT_3_MODEL);
    Program *program = &model.program;
    Variable *variables = program->variables.items;
    check_refusal(&model, OP_SUM, 1, variable_named(program, "G"), "bad second operand");
    check_refusal(&model, OP_SUM, 1, variable_named(program, "RULE"), "bad second operand");
    check_refusal(&model, OP_PRINT_MEMBER, 1, 0, "bad second operand");
    check_refusal(&model, OP_PRINT_MEMBER, 1, 3, "bad second operand");
    check_refusal(&model, OP_AWAIT_ROW, 1, variable_named(program, "A"), "bad second operand");
    check_refusal(&model, OP_AWAIT_ROW, 1, variable_named(program, "ALL"), "bad second operand");
    check_refusal(&model, OP_AWAIT_ROW, 1, variable_named(program, "K"), "a second order");
    check_declaration_refusal(program, &variables[variable_named(program, "X")].category, 3,
                              "categor");
    check_declaration_refusal(program, &variables[variable_named(program, "N")].category, 1,
                              "categor");
    check_declaration_refusal(program, &variables[variable_named(program, "K")].bound_categories[0],
                              1, "categor");
    check_declaration_refusal(program, &variables[variable_named(program, "G")].bound_categories[1],
                              1, "categor");
    check_declaration_refusal(program, &program->entities.items[0].bound_category, 1, "categor");
    check_declaration_refusal(program, &program->categories.items[0].count, 0, "categor");
    static const char *const bad_members[] = {"U", "", "2", "A,B", "A]"};
    for (size_t i = 0; i < COUNT_OF(bad_members); i++) {
        program->categories.items[0].members[1] = bad_members[i];
        problem.length = 0;
        assert_false(bytecode_verify(program, &problem));
        assert_contains(buffer_text(&problem), "category 0 has a member");
    }
    model_free(&model);

    /* A sum of references would be a made-up one. */
    model_compile(&model, "begin transaction T[2], X; process P; X ← T[1] end.");
    check_refusal(&model, OP_LOAD, QUAD_OPERANDS, OP_SUM, "bad second operand");
    model_free(&model);
    buffer_free(&problem);
}

static void test_the_verifier_checks_calendars_pools_and_parents(void **state) {
    (void)state;
    enum { F, H, S, T, V = 0, W, P };
    Model model;
    Buffer problem = {0};
    model_compile(&model, RESOURCES_MODEL);
    Program *program = &model.program;
    Entity *entities = program->entities.items;
    Routine *routines = program->routines.items;
    assert_true(entities[F].is_pool && entities[F].calendar == 0 && routines[W].parent == V);
    assert_true(!entities[H].is_pool && entities[H].calendar == ABSENT);
    check_refusal(&model, OP_OPEN, 1, 1, "bad second operand");
    check_refusal(&model, OP_ACQUIRE_ANY, 0, variable_named(program, "G"), "bad first operand");
    check_refusal(&model, OP_ACQUIRE_ANY, 0, variable_named(program, "B"), "bad first operand");
    check_refusal(&model, OP_ACQUIRE_ONE, 1, H, "bad second operand");
    check_refusal(&model, OP_NEXT_WAITER, 1, H, "bad third operand");
    check_refusal(&model, OP_CLAIM, 1, ABSENT, "bad second operand");
    check_refusal(&model, OP_SUSPEND, 1, ABSENT, "bad second operand");
    check_refusal(&model, OP_WAITING, QUAD_OPERANDS, OP_BUSY, "bad third operand");
    check_refusal(&model, OP_OPEN, QUAD_OPERANDS, OP_REMAINING, "cannot stand in a relation");
    check_declaration_refusal(program, &entities[S].calendar, 1, "bad calendar");
    check_declaration_refusal(program, &entities[T].calendar, 0, "bad calendar");
    check_declaration_refusal(program, &entities[F].bound, ABSENT, "cannot be a pool");
    check_declaration_refusal(program, &routines[W].parent, W, "no earlier process");
    check_declaration_refusal(program, &routines[W].parent, P, "no earlier process");
    check_declaration_refusal(program, &routines[W].parent, ABSENT, "operand");
    program->calendars.items[0].hours = "off";
    assert_false(bytecode_verify(program, &problem));
    assert_contains(buffer_text(&problem), "calendar 0 has bad hours");
    program->time_unit = TIME_UNIT_NANOSECONDS;
    assert_false(bytecode_verify(program, &problem));
    assert_contains(buffer_text(&problem), "does not suit the unit of time");
    model_free(&model);
    buffer_free(&problem);
}

static void test_a_request_that_was_never_begun_is_an_error(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin store 2 S[64]; facility G; process P; begin integer I; "
                          "enter any S[I]; leave S[I]; seize G by 1; release G end end.");
    Quad *request = first_quad(&model.program, OP_CLAIM) - 1;
    assert_int_equal(request->opcode, OP_REQUEST);
    request->opcode = OP_ACQUIRE;
    assert_int_equal(model_run(&model), STATUS_MODEL_ERROR);
    assert_contains(buffer_text(&model.diagnostics), "names no resource");
    model_free(&model);
}

/* The forged quads read a folded temporary twice, which solc never does. */
static void test_folding_makes_no_reference_of_a_number(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin process P; begin transaction A, B; integer K;"
                          "A ← none; K ← 2000000000; B ← none; K ← (1, 2);"
                          "if B idle then A ← suc(current) end end.");
    Quad *moves = first_quad(&model.program, OP_MOVE);
    Quad *pick = first_quad(&model.program, OP_PICK);
    assert_ptr_equal(pick, moves + 3);
    const uint32_t temporary = first_quad(&model.program, OP_CURRENT)->operands[0];
    moves[0].operands[0] = moves[2].operands[1] = temporary;
    pick->operands[0] = moves[2].operands[0];
    uint32_t *choices = &model.program.lists.items[pick->operands[2] + 1];
    choices[0] = choices[1] = temporary;
    moves[0].resume = moves[1].resume = moves[2].resume = pick->resume;
    Buffer problem = {0};
    assert_true(bytecode_verify(&model.program, &problem));
    assert_int_equal(model_run(&model), STATUS_MODEL_ERROR);
    assert_contains(buffer_text(&model.diagnostics), "the reference is 'none'");
    model_free(&model);
}

static void test_inherited_arguments_come_first(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin process A(real X); stop; process B(real Y); stop;"
                          "process C(real Z) extends A; stop; process D extends C; stop end.");
    ArgumentIndex index = argument_index_build(&model.program);
    const Operands arguments = argument_index_find(&index, 3);
    assert_int_equal(arguments.count, 2);
    assert_int_equal(arguments.items[0], variable_named(&model.program, "X"));
    assert_int_equal(arguments.items[1], variable_named(&model.program, "Z"));
    assert_true(program_is_a(&model.program, 3, 0) && !program_is_a(&model.program, 3, 1));
    assert_false(model.program.routines.items[3].starts);
    argument_index_free(&index);
    model_free(&model);
}

static void test_the_ancestors_of_a_process_are_limited(void **state) {
    (void)state;
    Model model;
    Buffer text = {0};
    buffer_add_text(&text, "begin process P0; stop;");
    for (int i = 1; i <= MAX_ANCESTORS; i++)
        buffer_printf(&text, "process P%d extends P%d; stop;", i, i - 1);
    buffer_add_text(&text, "process Q; stop end.");
    model_compile(&model, buffer_text(&text));
    check_declaration_refusal(&model.program,
                              &model.program.routines.items[MAX_ANCESTORS + 1].parent,
                              MAX_ANCESTORS, "inherits too much");
    model_free(&model);
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_writing_what_was_read_gives_the_same_bytes),
        cmocka_unit_test(test_every_truncation_is_refused_even_when_sealed_again),
        cmocka_unit_test(test_every_change_of_one_byte_is_refused),
        cmocka_unit_test(test_a_change_under_a_right_checksum_is_refused_or_runs_safely),
        cmocka_unit_test(test_a_newer_version_is_refused_by_name),
        cmocka_unit_test(test_the_verifier_checks_types_scopes_and_jumps),
        cmocka_unit_test(test_two_tables_with_one_name_are_refused),
        cmocka_unit_test(test_a_format_is_written_only_for_what_needs_it),
        cmocka_unit_test(test_the_verifier_checks_what_format_2_adds),
        cmocka_unit_test(test_the_verifier_checks_what_format_3_adds),
        cmocka_unit_test(test_the_verifier_checks_calendars_pools_and_parents),
        cmocka_unit_test(test_a_request_that_was_never_begun_is_an_error),
        cmocka_unit_test(test_folding_makes_no_reference_of_a_number),
        cmocka_unit_test(test_inherited_arguments_come_first),
        cmocka_unit_test(test_the_ancestors_of_a_process_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
