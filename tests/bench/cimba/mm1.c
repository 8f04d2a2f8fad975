/* M/M/1. A customer is only its time of arrival, which stands in the queue in place of a pointer.
 */
#include "models.h"

typedef struct {
    int64_t customers;
    double total_stay;
    struct cmb_objectqueue *queue;
} Shop;

static void *arrive(struct cmb_process *self, void *context) {
    Shop *shop = context;
    cmb_unused(self);
    for (int64_t left = shop->customers; left > 0; left--) {
        cmb_process_hold(cmb_random_exponential(1000 / 0.9));
        cmb_objectqueue_put(shop->queue, (void *)(intptr_t)cmb_time());
    }
    return NULL;
}

static void *serve(struct cmb_process *self, void *context) {
    Shop *shop = context;
    cmb_unused(self);
    for (;;) {
        const intptr_t arrived = (intptr_t)take_first(shop->queue);
        cmb_process_hold(cmb_random_exponential(1000));
        shop->total_stay += cmb_time() - (double)arrived;
    }
    return NULL;
}

double run_mm1(const int64_t *sizes) {
    Shop shop = {.customers = sizes[0], .queue = new_queue(CMB_UNLIMITED)};
    start_process(arrive, &shop);
    start_process(serve, &shop);
    cmb_event_queue_execute();
    return shop.total_stay / (double)shop.customers;
}
