/* Patients of two urgencies pass three pools of staff. */
#include <math.h>

#include "models.h"

enum { NURSES = 2, DOCTORS = 5, BEDS = 3 };

typedef struct {
    double arrived;
    int64_t priority;
    bool is_triaged;
} Patient;

typedef struct {
    int64_t patients;
    double total_stay;
    struct cmb_priorityqueue *for_nurse, *for_doctor, *for_bed;
    struct cmi_mempool *records;
} Clinic;

static void join(struct cmb_priorityqueue *line, Patient *patient) {
    uint64_t handle;
    cmb_priorityqueue_put(line, patient, patient->priority, &handle);
}

static Patient *most_urgent(struct cmb_priorityqueue *line) {
    void *patient = NULL;
    cmb_priorityqueue_get(line, &patient);
    return patient;
}

static void *admit(struct cmb_process *self, void *context) {
    Clinic *clinic = context;
    cmb_unused(self);
    for (int64_t left = clinic->patients; left > 0; left--) {
        cmb_process_hold(cmb_random_exponential(300));
        Patient *patient = cmi_mempool_alloc(clinic->records);
        *patient = (Patient){.arrived = cmb_time()};
        join(clinic->for_nurse, patient);
    }
    return NULL;
}

static void *nurse(struct cmb_process *self, void *context) {
    Clinic *clinic = context;
    /* A lognormal whose deviation is half its mean. */
    const double sigma = sqrt(log(1.25)), mu = -sigma * sigma / 2;
    cmb_unused(self);
    for (;;) {
        Patient *patient = most_urgent(clinic->for_nurse);
        cmb_process_hold((patient->is_triaged ? 180 : 240) * cmb_random_lognormal(mu, sigma));
        if (patient->is_triaged) {
            clinic->total_stay += cmb_time() - patient->arrived;
            cmi_mempool_free(clinic->records, patient);
        } else {
            patient->is_triaged = true;
            patient->priority = cmb_random_bernoulli(0.2);
            join(clinic->for_doctor, patient);
        }
    }
    return NULL;
}

static void *doctor(struct cmb_process *self, void *context) {
    Clinic *clinic = context;
    cmb_unused(self);
    for (;;) {
        Patient *patient = most_urgent(clinic->for_doctor);
        cmb_process_hold(cmb_random_triangular(600, 1000, 2000));
        join(cmb_random_bernoulli(0.3) ? clinic->for_bed : clinic->for_nurse, patient);
    }
    return NULL;
}

static void *bed(struct cmb_process *self, void *context) {
    Clinic *clinic = context;
    cmb_unused(self);
    for (;;) {
        Patient *patient = most_urgent(clinic->for_bed);
        const double rest = cmb_random_normal(2000, 400);
        cmb_process_hold(rest > 0 ? rest : 0);
        join(clinic->for_nurse, patient);
    }
    return NULL;
}

static struct cmb_priorityqueue *staffed_line(Clinic *clinic, cmb_process_func *member, int count) {
    struct cmb_priorityqueue *line = cmb_priorityqueue_create();
    cmb_priorityqueue_initialize(line, "line", CMB_UNLIMITED);
    for (int i = 0; i < count; i++)
        start_process(member, clinic);
    return line;
}

double run_clinic(const int64_t *sizes) {
    Clinic clinic = {.patients = sizes[0], .records = new_pool(sizeof(Patient))};
    clinic.for_nurse = staffed_line(&clinic, nurse, NURSES);
    clinic.for_doctor = staffed_line(&clinic, doctor, DOCTORS);
    clinic.for_bed = staffed_line(&clinic, bed, BEDS);
    start_process(admit, &clinic);
    cmb_event_queue_execute();
    return clinic.total_stay / (double)clinic.patients;
}
