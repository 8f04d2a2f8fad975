#include "advice.h"
#include "faults.h"
#include "sol/support/hash.h"

void advise(Machine *vm, Topic topic, uint64_t detail, Place place) {
    Buffer text = {0};
    render_message(vm, topic == TOPIC_ROWS_BEFORE_ZERO ? SEVERITY_NOTE : SEVERITY_WARNING, place,
                   NULL, &text);
    const bool may_be_chance = topic == TOPIC_ROUNDING || topic == TOPIC_NEGATIVE_WAITS ||
                               topic == TOPIC_GROWING_QUEUE || topic == TOPIC_STARVATION;
    deliver_message(vm,
                    (RunMessage){.cause = cause_at(place, hash_mix(hash_mix(topic + 1U) + detail)),
                                 .kind = may_be_chance ? MESSAGE_CHANCE_WARNING : MESSAGE_WARNING,
                                 .place = place},
                    &text);
}
