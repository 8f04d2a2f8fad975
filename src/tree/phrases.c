#include "phrases.h"

#include "sol/support/memory.h"

#define ARROW "←|<-|:=|="
#define WAIT "write 'wait' and the duration"
#define GIVE_UP                                                                                  \
    "to give up after a time, write 'seize F within T otherwise' and a statement; likewise for " \
    "'enter' and 'wait until'"
#define DIVERT "'divert X to L' takes transaction X out of its wait, and sends it to its label L"

const Phrase PHRASES[] = {
    /* Comments and text come first, since any words may stand in them. */
    {"^ #|\"\"", "a comment starts with '%' and runs to the end of its line"},
    {"^ <text>", "to print a text, write 'output' before it; a comment starts with '%'"},
    {"print ( f <text>", "write the text and the values as items: 'output #done#, N'"},

    /* The outline of a model */
    {"^ import", "leave it out; all that SOL has is built in"},
    {"^ from ... import", "leave it out; all that SOL has is built in"},
    {"^ class <any> ( <any>",
     "declare a 'process'; with 'extends' it has the parameters and locals of an earlier one"},
    {"^ class <any>", "declare a 'process'; its locals are the attributes of each transaction"},
    {"Environment (",
     "leave it out; there is one clock, 'time', and a process without parameters starts by itself"},
    {"Resource|PriorityResource|PreemptiveResource (",
     "declare 'facility F' for one server, or 'store 3 S' for several"},
    {"Container (", "declare a store, as in 'store 100 TANK'; its free room is the level, which "
                    "'enter' lowers and 'leave' raises"},
    {"FilterStore (",
     "declare a 'set', and choose from it with 'find X in Q where' and a relation"},
    {"Store|PriorityStore (",
     "declare a 'set', which holds transactions; a 'store' only counts units"},
    {"(|, capacity = <any> )",
     "a facility serves one; for several, declare a store with its capacity first: 'store 3 S'"},
    {"^ process|procedure <any> ( ... ) :",
     "a heading ends with ';', and 'begin' and 'end' enclose the body"},

    {"^ list <any>",
     "a 'table' gathers values, a 'set' holds transactions, and 'real A[10]' is an array"},
    {ARROW " [ ]",
     "a 'table' gathers values, a 'set' holds transactions, and 'real A[10]' is an array"},
    {"^ queue <any>",
     "each facility and store has its own queue; a 'set' is one that the model keeps itself"},
    {"^ event <any>", "declare an 'integer' for the event, and 'wait until' it is set"},
    {"^ global|nonlocal", "leave it out; what is declared before the first process is global"},

    /* Time and processes */
    {"^ yield ... <or>", GIVE_UP},
    {"^ seize|enter <datum> timeout", GIVE_UP},
    {". timeout (", WAIT},
    {"^ yield timeout", WAIT},
    {". now", "the clock is 'time'"},
    {". active_process", "the transaction that is moving is 'current'"},
    {". run (",
     "leave it out, and give solvm the length of the run with --until; 'stop' ends it sooner"},
    {". exit (", "'cancel' ends a transaction, and 'stop' the run"},
    {"^ yield <any> . process (",
     "write 'X ← new P; activate X; wait until X terminated', or make P a procedure and call it"},
    {". process (", "start a transaction of process P with 'activate new P' and its arguments"},
    {"^ yield from", "declare a 'procedure', which may wait, and call it by its name"},
    {"^ yield <reference> $", "write 'wait until @ terminated'"},
    {"timedelta (", "a duration is a plain number, in the unit of 'time in'"},
    {"^ wait forever", "'passivate' waits until another transaction activates this one"},
    {"^ start|spawn|run <process>", "start a transaction with 'activate new @' and its arguments"},
    {"^ kill|cancel <reference>",
     "a transaction can only cancel itself: 'divert @ to L' sends it to a label where it does"},
    {"^ resume|wake <reference>", "write 'activate @'"},
    {"^ <process> (", "start a transaction with 'activate new @' and its arguments"},
    {"^ divert <process>", "'divert' takes one transaction and a label: declare 'transaction X', "
                           "set it with 'X ← new @' or 'X ← F.holder', and write 'divert X to L'"},
    {". interrupt (", DIVERT},
    {"^ interrupt", DIVERT},
    {"^ raise", "'go to' a label; " DIVERT},
    {". succeed|event (", "'activate X' wakes a transaction that did 'passivate'; or set a "
                          "variable, and 'wait until' it is set"},
    {". is_alive", "write 'X not terminated'"},
    {". triggered|processed", "write 'X terminated'"},
    {"AnyOf|AllOf|any_of|all_of (",
     "'wait until' takes 'and' and 'or'; to give up after a time, add 'within T otherwise'; for "
     "resources, write 'seize any F[I]' or 'seize F and enter S'"},

    /* Resources */
    {"<facility> . request|acquire (", "write 'seize @', and 'release @' when done"},
    {"<facility> . release (", "write 'release @'"},
    {"<store> . request|acquire|get (",
     "write 'enter @', or 'enter @, N' to take N units, and 'leave' to give them back"},
    {"<store> . release|put (", "write 'leave @', or 'leave @, N' to give back N units"},
    {". request|acquire (", "'seize' a facility, or 'enter' a store"},
    {". release (", "'release' a facility, or 'leave' a store"},
    {"<set> . append|put|add (", "write 'put X into @', where X is a transaction"},
    {"<set> . get ( lambda|filter",
     "write 'find X in @ where' and a relation, and then 'remove X'"},
    {"<set> . get|popleft (", "write 'wait until @ not empty; X ← first(@); remove X'"},
    {"<set> . pop (", "write 'X ← first(@)' or 'X ← last(@)', and then 'remove X'"},
    {"<set> . remove (", "write 'remove X'; a transaction is in one set at most"},
    {"<set> . clear (", "write 'clear @'"},
    {"^ preempt <facility>", "write 'seize @, 1'; a greater strength interrupts the holder"},
    {"<store> . is_full", "write '@ full'"},
    {"<store>|<set> . is_empty", "write '@ empty'"},
    {"<facility> . is_busy", "write '@ busy'"},
    {"percentile|quantile (",
     "a table has percentiles such as '.p95', and a facility or store '.wait_p95'"},
    {"<table> . append|add|record (", "write 'tabulate X in @'"},
    {". append (", "'tabulate' a value in a table, or 'put' a transaction into a set"},
    {"^ put <any> in <set>", "write 'put X into @'"},
    {"if|while|until|and|or <any> in <set>",
     "to look for a transaction in a set, write 'find X in @ where' and a relation"},
    {"len ( <facility>|<store> . queue", "write '@.waiting'"},
    {", priority =", "write 'by' and a rank, of which the lowest goes first; or assign 'PRIORITY' "
                     "before the request, where the highest does"},
    {"<table>|<facility>|<store>|<set> . mean|max|min|sum|count ( )",
     "a figure takes no parentheses"},

    /* Random values, where the arguments differ, and arithmetic */
    {". seed (", "leave it out, and give solvm the seed with --seed"},
    {". random (", "'random', without parentheses, lies between 0 and 1"},
    {". triangular (", "write 'triangular(LOW, MODE, HIGH)', with the mode in the middle"},
    {". lognormal (", "'lognormal' takes the mean and deviation of the value itself; for those of "
                      "its logarithm, write 'exp(normal(MU, SIGMA))'"},
    {". geometric (", "'geometric' takes the mean: write 'geometric(1 / P)'"},
    {". weibull (", "write 'weibull(SHAPE, 1)'; the second argument is the scale"},
    {". randint (", "'1:6' is a random integer from 1 to 6, both included"},
    {"choice|choices|sample (",
     "'(A, B, C)' is one of these at random, and 'discrete(3, 5, 2)' is 1, 2 or 3 by weight"},
    {"random|math|np|numpy|rng . <builtin> (", "write '@' alone; the functions are built in"},
    {"random|math|np|numpy|rng|time . <habit> (", NULL},
    {"exponential ( rate|lambd =",
     "'exponential' takes the mean, not the rate: write 'exponential(1 / RATE)'"},
    {"(|, scale|loc|mu|sigma =", "arguments have no names; give them in their order"},
    {"pi", "declare 'parameter PI ← 4 × arctan(1)'"},
    {"inf", "write a large number, such as 1e9; 'passivate' waits without end"},
    {"int (", "'entier(X)' rounds down to an integer"},
    {"str|format (", "'output' prints numbers as they are, as in 'output #at#, N'"},
    {"<array> . length|size", "write 'size(@)'"},
    {"max|min ( <array> )", "'max' and 'min' take numbers: go through @ in a 'for' loop"},
    {"float (", "leave it out; an integer becomes a real where one is needed"},
    {"mean|average (", "'tabulate' the values in a table, and read its '.mean'"},
    {"/ / <number>|<datum> $|)",
     "'entier(A / B)' divides and rounds down, and a comment starts with '%'"},
    {"<number> : <number> :",
     "a time is a plain number, in the unit of 'time in'; 'a:b' is a random integer"},

    /* Statements and relations */
    {"^ for <any> in", "write 'for I ← 1 step 1 until N do'; a subscript starts at 1"},
    {"is not None|none", "write 'X ≠ none'"},
    {"is None|none", "write 'X = none'"},
    {"else :", "write 'else' without the ':', and with no ';' before it"},
    {"^ if ... : <word> ... $",
     "write 'then' for the ':', and 'begin' and 'end' round several statements"},
    {"^ while ... : <word> ... $",
     "write 'do' for the ':', and 'begin' and 'end' round several statements"},
    {ARROW " <any> ... if ... else", "the relation comes first: 'if N > 0 then A else B'"},
    {"^ <datum> , <datum> " ARROW, "assign to one variable at a time"},
    {"^ pass", "leave it out, or write 'begin end'"},
    {"^ assert", "write 'if not (RELATION) then begin output #why#; stop end'"},
    {"^ del", "'cancel' ends a transaction; one that has ended needs no deleting"},
    {"self .", "a process names its own locals without a prefix"},
    {"^ yield",
     "leave it out; 'wait', 'wait until', 'seize' and 'enter' stop the transaction by themselves"}};

const size_t PHRASE_COUNT = COUNT_OF(PHRASES);
