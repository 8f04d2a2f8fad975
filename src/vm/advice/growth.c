/* Finds queues that were still growing when the run ended, whose waits are understated. */
#include <inttypes.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/explain/postmortem.h"
#include "vm/measure/measure.h"

enum { SHORTEST_GROWING_QUEUE = 10 };

/* A queue that keeps up wanders by about the root of its arrivals, and one that levelled off long
 * ago has a mean near its last length. */
static bool is_growing(const Machine *vm, const WaitingLine *line) {
    const double growth = (double)(line->length - line->first_length);
    const double arrivals = (double)(line->grants + line->timeouts) + growth;
    const double mean =
        ratio_or_undefined(line_area(line, vm->now), (double)(vm->now - vm->statistics_start));
    return growth >= SHORTEST_GROWING_QUEUE && growth * growth >= 4 * arrivals &&
           mean <= (double)line->first_length + 0.75 * growth;
}

/* Of an array, the longest is named. */
static void warn_of_growth(Machine *vm, uint32_t entity) {
    Identity *longest = NULL;
    uint32_t others = 0;
    for (uint32_t i = 0; i < vm->entities[entity].length; i++) {
        Identity *element = entity_element(vm, entity, i);
        if (!is_growing(vm, line_at(vm, element)))
            continue;
        others += longest != NULL;
        if (!longest || line_at(vm, element)->length > line_at(vm, longest)->length)
            longest = element;
    }
    if (!longest)
        return;
    Buffer *message = new_message(vm);
    buffer_add_text(message, "the queue for ");
    add_entity_name(vm, longest, message);
    if (others > 0)
        buffer_printf(message, ", like %" PRIu32 " more,", others);
    buffer_printf(
        message,
        " is still growing at the end: %" PRId64 " wait, and mean_wait leaves them out; "
        "give it more capacity, or end the arrivals and let the run go on until it is empty",
        line_at(vm, longest)->length);
    advise(vm, TOPIC_GROWING_QUEUE, entity, place_of_waiter(vm, line_at(vm, longest)->queue.head));
}

void warn_of_growing_queues(Machine *vm) {
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        if (vm->program->entities.items[entity].kind <= ENTITY_STORE)
            warn_of_growth(vm, entity);
}
