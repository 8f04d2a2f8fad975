#include "sol/tree/habits.h"

#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/text.h"

typedef struct {
    const char *words; /* in capitals, each with a blank after it */
    const char *cure;
} Habit;

static const Habit TYPES[] = {
    {"INT LONG ", "write 'integer'"},
    {"FLOAT DOUBLE ", "write 'real'"},
    {"BOOL BOOLEAN ", "use an 'integer' that holds 0 or 1"},
    {"VAR LET ", "declare it as 'integer' or 'real'"},
    {"CONST CONSTANT ", "declare a 'parameter'"},
    {"ARRAY ", "write the type, the name and its bound, as in 'integer A[3]'"},
    {"RESOURCE ", "declare a 'facility' for one server, or a 'store' for several"},
    {"FUNCTION DEF ", "declare a 'procedure', or a 'real procedure' to give a value"}};

static const Habit OTHERS[] = {
    {"PRINT PRINTF PRINTLN WRITELN ECHO PUTS ",
     "write 'output' and its items, without parentheses"},
    {"BREAK ", "'go to' a label after the loop"},
    {"CONTINUE ", "'go to' a label at the end of the loop's body"},
    {"RETURN ", "assign a function's value to its name; to leave early, 'go to' a label at the end "
                "of the body"},
    {"EXIT TERMINATE ", "'cancel' ends a transaction, and 'stop' the run"},
    {"ELIF ELSIF ELSEIF ", "write 'else if', with no ';' before it"},
    {"ENDIF FI ENDWHILE ENDFOR ", "leave it out; 'begin' and 'end' group several statements"},
    {"HOLD SLEEP TIMEOUT ADVANCE YIELD ", "write 'wait' and the duration"},
    {"REQUEST ACQUIRE ", "'seize' a facility, or 'enter' a store"},
    {"NOW ", "the clock is 'time'"},
    {"LOG ", "the natural logarithm is 'ln'"},
    {"LOG10 ", "write 'ln(X) / ln(10)'"},
    {"POW ", "write 'X ** Y'"},
    {"FLOOR ", "write 'entier'"},
    {"CEIL CEILING ", "write '-entier(-X)'"},
    {"ROUND ", "write 'entier(X + 0.5)'"},
    {"LEN LENGTH ", "an array has a 'size', a set a 'cardinal' and a queue its '.waiting'"},
    {"RAND ", "'random' lies between 0 and 1"},
    {"RANDINT ", "'1:6' is a random integer from 1 to 6"}};

static bool has_word(const char *words, const char *word, size_t length) {
    for (; *words != '\0'; words = strchr(words, ' ') + 1) {
        size_t same = 0;
        while (same < length && words[same] != ' ' && words[same] == text_upper(word[same]))
            same++;
        if (same == length && words[same] == ' ')
            return true;
    }
    return false;
}

static const char *find_cure(const Habit *habits, size_t count, const char *word, size_t length) {
    for (size_t i = 0; i < count; i++)
        if (has_word(habits[i].words, word, length))
            return habits[i].cure;
    return NULL;
}

const char *type_habit_cure(const char *word, size_t length) {
    return find_cure(TYPES, COUNT_OF(TYPES), word, length);
}

const char *habit_cure(const char *word, size_t length) {
    const char *cure = type_habit_cure(word, length);
    return cure ? cure : find_cure(OTHERS, COUNT_OF(OTHERS), word, length);
}
