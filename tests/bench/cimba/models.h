/* The benchmark models for the Cimba library, with the arguments and answers of ../baselines. They
 * follow Cimba's own benchmark: the servers are processes that live for the whole run, and what
 * they serve is a pooled record in a queue. Cimba's headers need C17. */
#ifndef CIMBA_MODELS_H
#define CIMBA_MODELS_H

#include <stdbool.h>

#include <cimba.h>
#include <cmb_priorityqueue.h>
#include <cmi_mempool.h>

/* Each runs its model, and gives the figure that the run is checked by. */
double run_mm1(const int64_t *sizes);
double run_hold(const int64_t *sizes);
double run_terminals(const int64_t *sizes);
double run_calls(const int64_t *sizes);
double run_jobs(const int64_t *sizes);
double run_clinic(const int64_t *sizes);
double run_buffers(const int64_t *sizes);

static inline struct cmb_process *start_process(cmb_process_func *body, void *context) {
    struct cmb_process *process = cmb_process_create();
    cmb_process_initialize(process, "process", body, context, 0);
    cmb_process_start(process);
    return process;
}

static inline struct cmb_objectqueue *new_queue(uint64_t capacity) {
    struct cmb_objectqueue *queue = cmb_objectqueue_create();
    cmb_objectqueue_initialize(queue, "queue", capacity);
    return queue;
}

static inline void *take_first(struct cmb_objectqueue *queue) {
    void *first = NULL;
    cmb_objectqueue_get(queue, &first);
    return first;
}

static inline struct cmi_mempool *new_pool(size_t record_size) {
    struct cmi_mempool *pool = cmi_mempool_create();
    cmi_mempool_initialize(pool, record_size, 512);
    return pool;
}

#endif
