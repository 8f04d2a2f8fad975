/* Three kinds of job on four stations. */
#include "models.h"

enum { KINDS = 3, STATIONS = 4, EXIT = -1 };

static const int ROUTES[KINDS][STATIONS + 1] = {{0, 1, 3, EXIT}, {2, 0, EXIT}, {1, 2, 0, 3, EXIT}};
static const double MEAN_WORK[STATIONS] = {360, 450, 630, 540};

typedef struct {
    double arrived;
    const int *leg; /* in its route */
} Job;

typedef struct {
    int64_t jobs;
    int stations_started;
    double total_stay;
    struct cmb_objectqueue *lines[STATIONS];
    struct cmi_mempool *records;
} Shop;

static void *order(struct cmb_process *self, void *context) {
    Shop *shop = context;
    cmb_unused(self);
    for (int64_t left = shop->jobs; left > 0; left--) {
        cmb_process_hold(cmb_random_exponential(600));
        Job *job = cmi_mempool_alloc(shop->records);
        *job = (Job){cmb_time(), ROUTES[cmb_random_dice(0, KINDS - 1)]};
        cmb_objectqueue_put(shop->lines[*job->leg], job);
    }
    return NULL;
}

static void *work(struct cmb_process *self, void *context) {
    Shop *shop = context;
    const int station = shop->stations_started++;
    cmb_unused(self);
    for (;;) {
        Job *job = take_first(shop->lines[station]);
        cmb_process_hold(cmb_random_exponential(MEAN_WORK[station]));
        if (*++job->leg != EXIT) {
            cmb_objectqueue_put(shop->lines[*job->leg], job);
        } else {
            shop->total_stay += cmb_time() - job->arrived;
            cmi_mempool_free(shop->records, job);
        }
    }
    return NULL;
}

double run_jobs(const int64_t *sizes) {
    Shop shop = {.jobs = sizes[0], .records = new_pool(sizeof(Job))};
    for (int i = 0; i < STATIONS; i++) {
        shop.lines[i] = new_queue(CMB_UNLIMITED);
        start_process(work, &shop);
    }
    start_process(order, &shop);
    cmb_event_queue_execute();
    return shop.total_stay / (double)shop.jobs;
}
