/* The hold model: the first notice of a binary heap is replaced, over and over. */
#include "arguments.h"
#include "notice.h"
#include "random.h"

static void replace_first(Notice *heap, int64_t pending, Notice notice) {
    int64_t at = 0;
    for (int64_t child; (child = 2 * at + 1) < pending; at = child) {
        if (child + 1 < pending)
            child += is_earlier(&heap[child + 1], &heap[child]);
        if (!is_earlier(&heap[child], &notice))
            break;
        heap[at] = heap[child];
    }
    heap[at] = notice;
}

int main(int argc, char **argv) {
    const int64_t pending = size_argument(argc, argv, 1, "pending events");
    const int64_t events = size_argument(argc, argv, 2, "events in all");
    Notice *heap = calloc((size_t)pending, sizeof *heap);
    if (!heap)
        abort();
    Random random = seeded_random();
    uint64_t stamps = 0;
    for (int64_t i = 0; i < pending; i++)
        heap[i].stamp = stamps++;
    for (int64_t left = events; left > 0; left--)
        replace_first(heap, pending, (Notice){heap[0].time + exponential(&random, 1e6), stamps++});
    printf("%f\n", (double)heap[0].time);
    free(heap);
    return 0;
}
