/* The draws that go by a list of numbers: `discrete` and `interarrival`. */
#include <math.h>

#include "sol/random/sampler.h"

static double number_at(Numbers numbers, size_t index) {
    return numbers.type == TYPE_REAL ? numbers.items[index].real
                                     : (double)numbers.items[index].integer;
}

bool discrete_prepare(Numbers weights, double *sums, Buffer *problem) {
    double largest = 0;
    for (size_t i = 0; i < weights.count; i++) {
        const double weight = number_at(weights, i);
        if (weight < 0) {
            buffer_printf(problem, "discrete needs weights of 0 or more, but weight %zu is %.10g",
                          i + 1, weight);
            return false;
        }
        largest = weight > largest ? weight : largest;
    }
    if (largest == 0) {
        buffer_add_text(problem, "discrete needs a weight above 0, but all are 0");
        return false;
    }
    /* Scaled by the largest, the weights neither overflow nor lose digits by being tiny. */
    double sum = 0;
    for (size_t i = 0; i < weights.count; i++)
        sums[i] = sum += number_at(weights, i) / largest;
    return true;
}

/* Bisects for the first sum above the point, which is below the last. It never picks a weight of 0.
 */
int64_t sample_discrete(Stream *stream, const double *sums, size_t count) {
    const double point = sample_unit(stream) * sums[count - 1];
    size_t first = 0;
    for (; count > 1; count -= count / 2)
        first += sums[first + count / 2 - 1] <= point ? count / 2 : 0;
    return (int64_t)first + 1;
}

static bool refuse_count(Numbers counts, size_t index, Buffer *problem) {
    buffer_printf(problem, "interarrival needs counts of 0 or more, but count %zu is %.10g",
                  index + 1, number_at(counts, index));
    return false;
}

/* By inversion: the arrival comes when the arrivals expected since now reach an exponential draw.
 * Time is counted in periods. */
bool sample_interarrival(Stream *stream, Numbers counts, double period, double now, double *gap,
                         Buffer *problem) {
    if (!(period > 0)) {
        buffer_printf(problem, "interarrival needs a period above 0, not %.10g", period);
        return false;
    }
    /* Beyond 2^53 periods, a double cannot tell in which of them it is. */
    const double position = now / period < 0x1p53 ? now / period : 0;
    size_t index = (size_t)((uint64_t)position % counts.count);
    double left = 1 - (position - (double)(int64_t)position); /* of the period at `index` */
    double wanted = sample_exponential(stream);
    double elapsed = 0;
    double in_cycle = 0;
    for (size_t passed = 0;; passed++) {
        const double expected = number_at(counts, index);
        if (expected < 0)
            return refuse_count(counts, index, problem);
        if (wanted < expected * left) {
            elapsed += wanted / expected;
            break;
        }
        wanted -= expected * left;
        elapsed += left;
        in_cycle += expected;
        left = 1;
        index = index + 1 < counts.count ? index + 1 : 0;
        if (passed + 1 != counts.count)
            continue;
        if (in_cycle == 0) {
            buffer_add_text(problem,
                            "interarrival needs a count above 0: with all of them 0 nobody "
                            "would ever arrive, so test for that before the wait");
            return false;
        }
        /* Skips whole cycles in one step, since tiny counts may need very many. */
        const double rest = fmod(wanted, in_cycle);
        elapsed += floor((wanted - rest) / in_cycle + 0.5) * (double)counts.count;
        wanted = rest;
    }
    *gap = elapsed * period;
    if (!isfinite(*gap))
        buffer_add_text(problem, "interarrival overflows: its counts are too small for its period");
    return isfinite(*gap);
}
