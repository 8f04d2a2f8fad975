#include "sol/bytecode/opcodes.h"

const OpcodeInfo opcode_info[OPCODE_COUNT] = {
#define X(name, effect, control, a, b, c) \
    {#name, EFFECT_##effect, CONTROL_##control, {ROLE_##a, ROLE_##b, ROLE_##c}},
    SOL_OPCODES(X)
#undef X
};
