/* Patients of two urgencies pass three pools of staff. */
#include <stdbool.h>

#include "arguments.h"
#include "calendar.h"
#include "random.h"

enum { DOOR, TRIAGE, DOCTOR, BED, DISCHARGE };
enum { ROUTINE, URGENT, URGENCIES };
enum { MEAN_GAP = 300 };

typedef struct {
    int idle;
    Line lines[URGENCIES];
} Staff;

typedef struct {
    Random random;
    bool has_spare_normal;
    double spare_normal;
    Calendar calendar;
} Clinic;

/* Marsaglia's polar method, which makes two at a time. */
static inline double standard_normal(Clinic *clinic) {
    clinic->has_spare_normal = !clinic->has_spare_normal;
    if (!clinic->has_spare_normal)
        return clinic->spare_normal;
    double x, y, square;
    do {
        x = 2 * uniform(&clinic->random) - 1;
        y = 2 * uniform(&clinic->random) - 1;
        square = x * x + y * y;
    } while (square >= 1);
    const double scale = sqrt(-2 * log(square) / square);
    clinic->spare_normal = y * scale;
    return x * scale;
}

static inline double triangular(Random *random, double low, double mode, double high) {
    const double share = uniform(random), width = high - low;
    return share < (mode - low) / width ? low + sqrt(share * (width * (mode - low)))
                                        : high - sqrt((1 - share) * (width * (high - mode)));
}

static inline double duration_of(Clinic *clinic, int step) {
    if (step == DOCTOR)
        return triangular(&clinic->random, 600, 1000, 2000);
    if (step == BED) {
        const double rest = 2000 + 400 * standard_normal(clinic);
        return rest > 0 ? rest : 0;
    }
    /* A lognormal whose deviation is half its mean. */
    const double sigma = sqrt(log(1.25));
    return (step == TRIAGE ? 240 : 180) * exp(sigma * standard_normal(clinic) - sigma * sigma / 2);
}

static inline void treat(Clinic *clinic, Transaction *patient, int step) {
    schedule(&clinic->calendar, patient, step, nearest_tick(duration_of(clinic, step)));
}

static inline void enter(Clinic *clinic, Staff *staff, Transaction *patient, int step) {
    if (staff->idle > 0) {
        staff->idle--;
        treat(clinic, patient, step);
    } else {
        patient->step = step;
        join(&staff->lines[patient->kind], patient);
    }
}

static inline void leave(Clinic *clinic, Staff *staff) {
    Transaction *waiter = take_first(&staff->lines[URGENT]);
    if (waiter || (waiter = take_first(&staff->lines[ROUTINE])))
        treat(clinic, waiter, waiter->step);
    else
        staff->idle++;
}

static double mean_stay(int64_t patients) {
    Clinic clinic = {.random = seeded_random()};
    Calendar *calendar = &clinic.calendar;
    Staff nurses = {.idle = 2}, doctors = {.idle = 5}, beds = {.idle = 3};
    Transaction source, *pool = NULL;
    int64_t to_come = patients, total_stay = 0;
    schedule(calendar, &source, DOOR, exponential(&clinic.random, MEAN_GAP));
    while (calendar->pending > 0) {
        Transaction *mover = next_mover(calendar);
        switch (mover->step) {
        case DOOR:
            enter(&clinic, &nurses, create(&pool, calendar->now), TRIAGE);
            if (--to_come > 0)
                schedule(calendar, &source, DOOR, exponential(&clinic.random, MEAN_GAP));
            break;
        case TRIAGE:
            leave(&clinic, &nurses);
            mover->kind = uniform(&clinic.random) < 0.2 ? URGENT : ROUTINE;
            enter(&clinic, &doctors, mover, DOCTOR);
            break;
        case DOCTOR:
            leave(&clinic, &doctors);
            if (uniform(&clinic.random) < 0.3)
                enter(&clinic, &beds, mover, BED);
            else
                enter(&clinic, &nurses, mover, DISCHARGE);
            break;
        case BED:
            leave(&clinic, &beds);
            enter(&clinic, &nurses, mover, DISCHARGE);
            break;
        case DISCHARGE:
            leave(&clinic, &nurses);
            total_stay += calendar->now - mover->arrived;
            recycle(&pool, mover);
        }
    }
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): when nothing is pending, the lines are empty */
    free_pool(pool);
    return (double)total_stay / (double)patients;
}

int main(int argc, char **argv) {
    printf("%f\n", mean_stay(size_argument(argc, argv, 1, "patients")));
    return 0;
}
