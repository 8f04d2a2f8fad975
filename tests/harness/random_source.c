#include "random_source.h"

#include <stdio.h>
#include <string.h>

#include "dice.h"
#include "sol/support/text.h"

#define PICK(w, items) (items)[below(w, COUNT_OF(items))]

typedef struct {
    Dice dice;
    bool is_atlas, is_dense; /* Atlas with no blanks at all */
    bool keeps_line;
    bool is_checked; /* it avoids what the checker would nearly always refuse */
    unsigned labels_placed;
    Buffer *text, *tree;
} Writer;

/* Many begin with a keyword, or hold one. */
static const char *const VARIABLES[] = {
    "A",           "N2",     "END TIME",       "WAIT MAX", "START TIME", "STOP AT",
    "SIZE OF JOB", "FIGURE", "A DURING NIGHT", "N2 BY 2",  "A IS UP"};
static const char *const PROCEDURES[] = {"SERVE", "REPORT DAY", "WAIT A BIT", "DIVERT ALL",
                                         "SUSPEND WORK"};
static const char *const FACILITIES[] = {"DESK", "READ HEAD", "ANY DESK"};
static const char *const STORES[] = {"HALL", "WAIT ROOM"};
static const char *const LABELS[] = {"L",           "TURNED AWAY", "SOMETHING ELSE", "SERVE NEXT",
                                     "REPORT DUE",  "END OF DAY",  "PUT AWAY",       "WHILE OPEN",
                                     "DIVERT CALL", "SET UP",      "GAVE UP 2",      "RESUME A",
                                     "FIND WORK"};
enum { FIRST_LABEL_WITH_KEYWORD = 4 };

/* In the spelling of SOL; `put` makes Atlas of it. */
static const char DECLARATIONS[] =
    "begin time in minutes ; parameter RATE ← [ 1 , 2 ] ; "
    "integer A , N2 , END TIME , WAIT MAX , START TIME , STOP AT , SIZE OF JOB , FIGURE , "
    "A DURING NIGHT , N2 BY 2 , A IS UP ; calendar SHIFT ← #24/7# ; "
    "transaction X ; facility DESK during SHIFT , READ HEAD , ANY DESK , DOCK [ 2 ] ; store 2 HALL "
    ", 1 WAIT ROOM ; table WAITED ; set Q "
    "; "
    "figure LOST ← L . count ; real procedure MEAN GAP ( real M ) ; MEAN GAP ← M ; "
    "procedure SERVE ; stop ; procedure REPORT DAY ; stop ; procedure WAIT A BIT ; stop ; "
    "procedure DIVERT ALL ; stop ; procedure SUSPEND WORK ; stop ; process VEHICLE ; stop ; "
    "process P extends VEHICLE ; begin integer KIND ←";

static unsigned below(Writer *w, size_t count) {
    return (unsigned)dice_below(&w->dice, count);
}

static const char *in_atlas(const char *word, size_t length) {
    static const char *const pairs[][2] = {{"←", "="},
                                           {"[", "("},
                                           {"]", ")"},
                                           {":", "'"},
                                           {"=", ".EQ."},
                                           {"<", ".LT."},
                                           {"and", ".AND."},
                                           {"or", ".OR."},
                                           {"not", ".NOT."},
                                           {"busy", ".BUSY"},
                                           {"#24/7#", "'24/7'"},
                                           {"open", ".OPEN"},
                                           {"suspended", ".SUSPENDED"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (strlen(pairs[i][0]) == length && strncmp(pairs[i][0], word, length) == 0)
            return pairs[i][1];
    return NULL;
}

/* Appends words and symbols that stand a blank apart, with any gaps that mean the same. */
static void put(Writer *w, const char *words) {
    for (size_t length; *words != '\0'; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        const char *atlas = w->is_atlas ? in_atlas(words, length) : NULL;
        if (w->is_atlas && words[0] == ';' && below(w, 2))
            atlas = "\n";
        if (w->is_atlas && strncmp(words, "else", 4) == 0 && below(w, 4) == 0)
            buffer_add_char(w->text, '\n');
        if (atlas)
            buffer_add_text(w->text, atlas);
        for (size_t i = 0; i < length && !atlas; i++)
            buffer_add_char(w->text, (char)(w->is_atlas ? text_upper(words[i]) : words[i]));
        const bool may_break =
            !w->is_atlas || strchr(",+", words[0]) || strncmp(words, "then", 4) == 0;
        if (may_break && !w->keeps_line && below(w, 6) == 0)
            buffer_add_text(w->text, "\n");
        else if (!w->is_dense)
            buffer_add_char(w->text, ' ');
    }
}

/* Writes the words, and opens a node whose head is `head` without its blanks. */
static void open_node(Writer *w, const char *words, const char *head) {
    put(w, words);
    buffer_add_text(w->tree, " (");
    for (; *head != '\0'; head++)
        if (*head != ' ')
            buffer_add_char(w->tree, text_upper(*head));
}

static void close_node(Writer *w, const char *words) {
    put(w, words);
    buffer_add_char(w->tree, ')');
}

static void leaf(Writer *w, const char *words, const char *head) {
    open_node(w, words, head);
    close_node(w, "");
}

static void name(Writer *w, const char *spelling) {
    leaf(w, spelling, spelling);
}

static void field(Writer *w, const char *holder, const char *key) {
    char head[32];
    snprintf(head, sizeof head, ".%s", key);
    open_node(w, "", head);
    name(w, holder);
    put(w, ".");
    close_node(w, key);
}

static void expression(Writer *w, int depth);
static void relation(Writer *w, int depth);

static void applied(Writer *w, const char *function, const char *head, int depth) {
    open_node(w, function, head);
    put(w, "(");
    expression(w, depth - 1);
    close_node(w, ")");
}

static void primary(Writer *w, int depth) {
    switch (below(w, depth > 0 ? 16 : 10)) {
    case 0: name(w, "20"); break;
    case 1: leaf(w, "time", "TIME"); break;
    case 2: field(w, PICK(w, FACILITIES), below(w, 2) ? "waiting" : "wait_p95"); break;
    case 3: field(w, PICK(w, LABELS), "count"); break;
    case 4: field(w, "X", "KIND"); break;
    case 5: name(w, "LOST"); break;
    case 10: applied(w, "", "CHOICE", depth); break;
    case 11: applied(w, "MEAN GAP", "MEAN GAP", depth); break;
    case 12: applied(w, "discrete", "DISCRETE", depth); break;
    case 13: applied(w, w->is_checked ? "abs" : "size", "SIZE", depth); break;
    case 14:
        open_node(w, "RATE [", "RATE");
        expression(w, depth - 1);
        close_node(w, "]");
        break;
    default: name(w, PICK(w, VARIABLES)); break;
    }
}

static void pair(Writer *w, const char *head, const char *infix, void part(Writer *, int),
                 int depth) {
    open_node(w, "", head);
    part(w, depth - 1);
    put(w, infix);
    part(w, depth - 1);
    close_node(w, "");
}

static void sum(Writer *w, int depth) {
    const unsigned choice = below(w, 6);
    if (choice < 2)
        pair(w, choice == 0 ? "ADD_INT" : "MOD_INT", choice == 0 ? "+" : "mod", primary, depth);
    else
        primary(w, depth);
}

static void expression(Writer *w, int depth) {
    const unsigned choice = below(w, 10);
    if (choice == 0 && depth > 0) {
        open_node(w, "if", "CONDITIONAL");
        relation(w, depth - 1);
        put(w, "then");
        sum(w, depth - 1);
        put(w, "else");
        sum(w, depth - 1);
        close_node(w, "");
    } else if (choice < 4) {
        pair(w, "RANGE", ":", sum, depth);
    } else {
        sum(w, depth);
    }
}

static void comparison(Writer *w, int depth) {
    switch (below(w, 9)) {
    case 2:
        open_node(w, "", "OPEN");
        name(w, "SHIFT");
        close_node(w, "open");
        break;
    case 3:
        open_node(w, "", "SUSPENDED");
        name(w, PICK(w, STORES));
        close_node(w, "suspended");
        break;
    case 4:
        open_node(w, "", "IS");
        name(w, "X");
        close_node(w, "is VEHICLE");
        break;
    case 0: leaf(w, "true", "TRUTH"); break;
    case 1:
        open_node(w, "", "BUSY");
        name(w, PICK(w, FACILITIES));
        close_node(w, "busy");
        break;
    default: pair(w, "COMPARISON", below(w, 2) ? "=" : "<", sum, depth); break;
    }
}

static void relation(Writer *w, int depth) {
    const unsigned choice = below(w, 8);
    if (choice == 0) {
        open_node(w, "not", "NOT");
        comparison(w, depth);
        close_node(w, "");
    } else if (choice < 3) {
        pair(w, choice == 1 ? "AND" : "OR", choice == 1 ? "and" : "or", comparison, depth);
    } else {
        comparison(w, depth);
    }
}

/* If it `meets_else`, it must not end in an `if` that would take that. */
static void statement(Writer *w, int depth, bool meets_else);

static void dependent(Writer *w, const char *word, const char *head, int depth, bool meets_else) {
    open_node(w, word, head);
    statement(w, depth - 1, meets_else);
    close_node(w, "");
}

static void time_out(Writer *w, int depth, bool meets_else) {
    if (depth <= 0 || below(w, 2))
        return;
    open_node(w, "within", "WITHIN");
    expression(w, 1);
    close_node(w, "");
    dependent(w, "otherwise", "OTHERWISE", depth, meets_else);
}

/* A label that begins with a keyword has to stay on one line. */
static void open_label(Writer *w) {
    open_node(w, "", "LABEL");
    w->keeps_line = w->labels_placed >= FIRST_LABEL_WITH_KEYWORD;
    name(w, LABELS[w->labels_placed++]);
    w->keeps_line = false;
    put(w, w->is_atlas ? ")" : ":");
}

static void operand_after(Writer *w, const char *words, const char *head, const char *operand) {
    open_node(w, words, head);
    name(w, operand);
}

static void choosing_part(Writer *w) {
    open_node(w, "seize any", "SEIZE");
    leaf(w, "", "ANY");
    open_node(w, "DOCK [", "DOCK");
    name(w, "KIND");
    close_node(w, "] ,");
    sum(w, 1);
    if (below(w, 2)) {
        put(w, "where");
        relation(w, 1);
    }
    close_node(w, "");
}

static void joint_parts(Writer *w) {
    operand_after(w, "enter", "ENTER", PICK(w, STORES));
    put(w, ",");
    sum(w, 1);
    close_node(w, "and");
    operand_after(w, "seize", "SEIZE", PICK(w, FACILITIES));
    leaf(w, "", w->is_atlas ? "1" : "0");
    close_node(w, "");
}

/* The tree has the parts of a request after its rank and time-out, so they are held back. */
static void request(Writer *w, int depth, bool meets_else) {
    Buffer *tree = w->tree;
    Buffer parts = {0};
    w->tree = &parts;
    open_node(w, "", "BODY");
    const bool chooses = below(w, 2);
    (chooses ? choosing_part : joint_parts)(w);
    close_node(w, "");
    w->tree = tree;
    open_node(w, "", "REQUEST");
    const bool overtakes = below(w, 2) && !(w->is_checked && chooses);
    if (overtakes)
        leaf(w, "", "OVERTAKING");
    if (below(w, 2)) {
        put(w, "by");
        expression(w, 1);
    }
    put(w, overtakes ? "overtaking" : "");
    const bool gives_up = depth > 0 && below(w, 2);
    if (gives_up) {
        open_node(w, "within", "WITHIN");
        expression(w, 1);
        close_node(w, "");
    }
    buffer_add(tree, parts.bytes, parts.length);
    buffer_free(&parts);
    if (gives_up)
        dependent(w, "otherwise", "OTHERWISE", depth, meets_else);
}

/* These two leave their node open. */
static void simple_statement(Writer *w, int depth, bool meets_else) {
    switch (below(w, 22)) {
    case 16:
    case 17: request(w, depth, meets_else); return;
    case 18: operand_after(w, "suspend", "SUSPEND", PICK(w, FACILITIES)); return;
    case 19: operand_after(w, "resume", "RESUME", PICK(w, STORES)); return;
    case 20:
        operand_after(w, "find", "FIND", "X");
        put(w, "in");
        name(w, below(w, 2) ? "Q" : PICK(w, FACILITIES));
        put(w, "where");
        relation(w, 1);
        return;
    case 21:
        open_node(w, "wait", "WAIT_DURING");
        expression(w, 2);
        put(w, "during");
        name(w, "SHIFT");
        return;
    case 0: open_node(w, "stop", "STOP"); return;
    case 1: open_node(w, "reset", "RESET"); return;
    case 2:
    case 3: operand_after(w, "", "CALL", PICK(w, PROCEDURES)); return;
    case 4: operand_after(w, "go to", "JUMP", PICK(w, LABELS)); return;
    case 5: operand_after(w, "new transaction to", "SPAWN", PICK(w, LABELS)); return;
    case 6: operand_after(w, "release", "RELEASE", PICK(w, FACILITIES)); return;
    case 7: operand_after(w, "remove", "REMOVE", "X"); return;
    case 8:
        operand_after(w, "divert", "DIVERT", "X");
        put(w, "to");
        name(w, PICK(w, LABELS));
        return;
    case 9:
        operand_after(w, "enter", "ENTER", PICK(w, STORES));
        leaf(w, "", "1");
        time_out(w, depth, meets_else);
        return;
    case 10:
        open_node(w, "wait until", "UNTIL");
        if (w->is_checked)
            put(w, "SHIFT open");
        else
            relation(w, 1);
        time_out(w, depth, meets_else);
        return;
    case 11: open_node(w, "wait", "WAIT"); break;
    case 12: open_node(w, "output", "OUTPUT"); break;
    case 13:
        operand_after(w, "activate", "ACTIVATE_AT", "X");
        put(w, below(w, 2) ? "delay" : "at");
        break;
    default:
        open_node(w, "", "ASSIGN");
        if (below(w, 3) == 0)
            field(w, PICK(w, STORES), "capacity");
        else
            name(w, PICK(w, VARIABLES));
        put(w, "←");
    }
    expression(w, 2);
}

static void compound_statement(Writer *w, int depth, bool meets_else) {
    const unsigned choice = below(w, 8);
    if (choice < 2) {
        open_node(w, choice == 0 ? "begin" : "(", "BLOCK");
        open_node(w, "", "BODY");
        for (unsigned more = below(w, 3);; more--) {
            statement(w, depth - 1, false);
            if (more == 0)
                break;
            put(w, ";");
        }
        close_node(w, choice == 0 ? "end" : ")");
    } else if (choice == 2) {
        open_node(w, "while", "WHILE");
        relation(w, 1);
        dependent(w, "do", "BODY", depth, meets_else);
    } else if (choice == 3) {
        static const char *const leaders[] = {"←", "step", "until"};
        operand_after(w, "for", "FOR", PICK(w, VARIABLES));
        for (size_t i = 0; i < COUNT_OF(leaders); i++) {
            put(w, leaders[i]);
            sum(w, 1);
        }
        dependent(w, "do", "BODY", depth, meets_else);
    } else {
        const bool has_else = meets_else || below(w, 4) > 0;
        open_node(w, "if", "IF");
        relation(w, 1);
        dependent(w, "then", "BODY", depth, has_else);
        if (has_else)
            dependent(w, "else", "OTHERWISE", depth, meets_else);
    }
}

static void statement(Writer *w, int depth, bool meets_else) {
    if (w->labels_placed < COUNT_OF(LABELS) && below(w, 3) == 0) {
        open_label(w);
        dependent(w, "", "BODY", depth + 1, meets_else);
    } else {
        (depth > 0 && below(w, 2) ? compound_statement : simple_statement)(w, depth, meets_else);
    }
    close_node(w, "");
}

void write_random_source(uint64_t seed, Dialect dialect, Buffer *text, Buffer *tree) {
    Buffer unwanted = {0};
    Writer w = {.dice = {seed},
                .is_atlas = dialect == DIALECT_ATLAS,
                .is_checked = !tree,
                .text = text,
                .tree = tree ? tree : &unwanted};
    w.is_dense = w.is_atlas && below(&w, 2);
    w.keeps_line = true;
    put(&w, DECLARATIONS);
    w.keeps_line = false;
    if (w.is_checked)
        put(&w, "1");
    else
        sum(&w, 1);
    open_node(&w, "", "BLOCK");
    open_node(&w, "", "BODY");
    while (w.labels_placed < COUNT_OF(LABELS)) {
        put(&w, ";");
        statement(&w, 3, false);
    }
    close_node(&w, "end");
    close_node(&w, "; end");
    buffer_free(&unwanted);
}

static const char OPENING[] = "begin parameter N ← 2 ; integer G ;";

/* Each needs only what OPENING declares. None needs format 3. */
static const char *const LOOSE_DECLARATIONS[] = {
    "time in hours",
    "integer I1 , I2 [ 3 ] , I3 [ 2 , N ] ← 2 * 4 , I4 ← N , I5 ← - 1",
    "real R1 ← 1.5 + 2 , R2 [ N + 1 ] , R3 ← ( N )",
    "parameter P1 ← 7 div 2 , P2 ← [ 1 , N , 3 ] , P3 ← [ [ 1 , 2 ] , [ 3 , 4 ] ] , P4 ← N mod 2",
    "parameter P5 ← N * ( N - 1 ) , P6 ← 8 / 4 ; monitor G",
    "comment integer Z , ( Y",
    "facility F1 , F2 [ N ] ; monitor F1 , F2",
    "store 2 E1 , N E2 , ( N + 1 ) E3 [ 2 ] , 4 STORE ROOM",
    "table ( 0 step 5 until 15 ) T1 , T2 [ 2 ] , ( - 1 step N until 2 * 10 ) T3",
    "table T4 , T5",
    "set Q1 , SET UP",
    "transaction X1 , X2 [ 2 ]",
    "transaction ( P ) X3",
    "monitor G ; accumulate G",
    "figure TWICE ← 2 * G , THRICE ← 3 * G",
    "procedure A1 ( integer K , L ; real M ) ; G ← K + L + M",
    "real procedure A2 ( real M , integer K ) ; begin integer J ; A2 ← M + K + J end",
    "transaction ( P ) procedure A3 ; A3 ← none",
    "process B1 ( integer K ) ; begin real Y ← 2 ; monitor Y , PRIORITY ; wait K end"};

/* A line may end after any word or symbol, though Atlas SOL does not allow all of these. */
static void put_wrapped(Writer *w, const char *words) {
    for (size_t length; *words != '\0'; words += length + (words[length] == ' ')) {
        char word[16];
        length = strcspn(words, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, words);
        put(w, word);
        if (below(w, 12) == 0)
            buffer_add_text(w->text, below(w, 4) ? "\n" : "% a remark\n\n");
    }
}

void write_random_declarations(uint64_t seed, Dialect dialect, Buffer *text) {
    Writer w = {
        .dice = {seed}, .is_atlas = dialect == DIALECT_ATLAS, .keeps_line = true, .text = text};
    w.is_dense = w.is_atlas && below(&w, 2);
    buffer_add_text(text, w.is_atlas ? "COMPILER SOL\n" : "");
    put(&w, OPENING);
    for (size_t i = 0; i < COUNT_OF(LOOSE_DECLARATIONS); i++)
        if (below(&w, w.is_atlas ? 8 : 3) == 0) {
            put_wrapped(&w, LOOSE_DECLARATIONS[i]);
            put(&w, ";");
        }
    buffer_add_char(text, '\n');
    put(&w, "process P ; G ← N end");
}
