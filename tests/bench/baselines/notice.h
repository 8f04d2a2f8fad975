/* The place of an event in time. Ties go to the lower stamp, as in solvm. */
#ifndef BASELINES_NOTICE_H
#define BASELINES_NOTICE_H

#include <stdint.h>

typedef struct {
    int64_t time;
    uint64_t stamp;
} Notice;

static inline int is_earlier(const Notice *a, const Notice *b) {
    return a->time < b->time || (a->time == b->time && a->stamp < b->stamp);
}

#endif
