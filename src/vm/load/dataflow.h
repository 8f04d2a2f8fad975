/* Where values come from. Rules put marks, which are bits, on the results of some quads, and the
 * marks follow the values through variables, arguments, results, tables and arithmetic, in whatever
 * order the statements run. */
#ifndef SOL_LOAD_DATAFLOW_H
#define SOL_LOAD_DATAFLOW_H

#include "vm/state/machine.h"

typedef uint8_t Marks;

typedef struct {
    /* The marks that a quad's result has whatever its operands are. */
    Marks (*gives)(const void *context, const Quad *quad);
    /* Those that the result of arithmetic takes over from the operand at this position. */
    Marks (*passes)(Opcode opcode, int position);
    const void *context;
    /* A variable has a mark if any value that it is given has it; but these, only if each has it or
     * is a whole constant. */
    Marks unanimous;
} FlowRules;

/* Of the values that one quad reads, position by position. */
typedef struct {
    Marks of[QUAD_OPERANDS];
} OperandMarks;

/* Gives one for each quad. The caller frees them. */
OperandMarks *trace_values(const Machine *vm, FlowRules rules);

#endif
