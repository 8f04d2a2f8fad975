#include "advice.h"
#include "faults.h"
#include "sol/support/hash.h"

void advise(Machine *vm, Topic topic, uint64_t detail, Place place) {
    if (!vm->options->advise) {
        send_message(vm, SEVERITY_WARNING, place, NULL);
        return;
    }
    Buffer text = {0};
    render_message(vm, SEVERITY_WARNING, place, NULL, &text);
    const uint64_t where = hash_mix((uint64_t)place.line << 32 | place.column);
    const bool may_be_chance =
        topic == TOPIC_ROUNDING || topic == TOPIC_NEGATIVE_WAITS || topic == TOPIC_GROWING_QUEUE;
    const Advice advice = {hash_mix(hash_mix(where + topic) + detail), may_be_chance,
                           buffer_text(&text)};
    vm->options->advise(vm->options->adviser, &advice);
    buffer_free(&text);
}
