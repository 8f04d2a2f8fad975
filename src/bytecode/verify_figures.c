/* A declared figure is worked out after the run, when no transaction is moving. This checks that
 * it and all that it calls only compute. */
#include <stdlib.h>

#include "verify.h"

const char *verify_figures(const Program *program, uint32_t *culprit) {
    bool *is_reached = memory_allocate(program->routines.count, sizeof *is_reached);
    ARRAY(uint32_t) pending = {0};
    const char *fault = NULL;
    for (uint32_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].is_figure) {
            is_reached[i] = true;
            ARRAY_PUSH(pending, i);
        }
    while (pending.count > 0 && !fault) {
        const Routine *routine = &program->routines.items[pending.items[--pending.count]];
        for (uint32_t i = 0; i < routine->quad_count && !fault; i++) {
            *culprit = routine->first_quad + i;
            const Quad *quad = &program->quads.items[*culprit];
            if (!opcode_only_computes(quad->opcode))
                fault = "cannot be part of a figure";
            if (quad->opcode == OP_CALL && !is_reached[quad->operands[1]]) {
                is_reached[quad->operands[1]] = true;
                ARRAY_PUSH(pending, quad->operands[1]);
            }
        }
    }
    free(is_reached);
    free(pending.items);
    return fault;
}
