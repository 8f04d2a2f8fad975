/* Four machines in a line, with Cimba's buffers between them: no relation is tested. */
#include "models.h"

enum { MACHINES = 4, BUFFER_SIZE = 3 };

typedef struct {
    int64_t parts;
    struct cmb_buffer *before, *after; /* NULL at the ends of the line */
} Machine;

static void *work(struct cmb_process *self, void *context) {
    const Machine *machine = context;
    cmb_unused(self);
    for (int64_t left = machine->parts; left > 0; left--) {
        if (machine->before)
            cmb_buffer_get(machine->before, &(uint64_t){1});
        cmb_process_hold(cmb_random_exponential(100));
        if (machine->after)
            cmb_buffer_put(machine->after, &(uint64_t){1});
    }
    return NULL;
}

double run_buffers(const int64_t *sizes) {
    Machine machines[MACHINES] = {{0}};
    for (int i = 0; i < MACHINES; i++) {
        machines[i].parts = sizes[0];
        if (i + 1 < MACHINES) {
            machines[i].after = machines[i + 1].before = cmb_buffer_create();
            cmb_buffer_initialize(machines[i].after, "buffer", BUFFER_SIZE);
        }
        start_process(work, &machines[i]);
    }
    cmb_event_queue_execute();
    return cmb_time();
}
