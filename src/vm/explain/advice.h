/* Warnings that a run's figures may mislead. An experiment gives each of them once. */
#ifndef SOL_VM_EXPLAIN_ADVICE_H
#define SOL_VM_EXPLAIN_ADVICE_H

#include "vm/state/machine.h"

typedef enum {
    TOPIC_UNIT_FILE,
    TOPIC_ROUNDING,
    TOPIC_NEGATIVE_WAITS,
    TOPIC_REVERSED_RANGE,
    TOPIC_GROWING_QUEUE,
    TOPIC_UNCLEARED_COUNTER,
    TOPIC_MISSED_WARMUP,
    TOPIC_FIGURE,
    TOPIC_STARVATION,
    TOPIC_OVERFILL,
    TOPIC_COUNT_OVER_TIME,
    TOPIC_EARLY_COUNT,
    TOPIC_ROWS_BEFORE_ZERO,
    TOPIC_LATE_ROWS,
    TOPIC_ROUNDED_MOMENT,
    TOPIC_NO_MEMBER
} Topic;

/* Sends `message`. `detail` tells apart the warnings of one topic at one place. */
void advise(Machine *vm, Topic topic, uint64_t detail, Place place);

#endif
