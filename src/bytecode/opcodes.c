#include "sol/bytecode/opcodes.h"

const OpcodeInfo opcode_info[OPCODE_COUNT] = {
#define X(name, effect, control, traits, a, b, c) \
    {#name, EFFECT_##effect, CONTROL_##control, TRAIT_##traits, {ROLE_##a, ROLE_##b, ROLE_##c}},
    SOL_OPCODES(X)
#undef X
};
