/* The future-events heap and the queues, against searching an array. */
#include <stdlib.h>

#include "harness/dice.h"
#include "harness/testing.h"
#include "sol/support/memory.h"
#include "vm/state/future.h"
#include "vm/state/queue.h"

enum { ITEMS = 700, STEPS = 60000 };

static void never_runs_out(void *owner, bool is_limit) {
    fail_msg("the budget at %p ran out (%d)", owner, is_limit);
}

static bool count_event(void *count, Event event) {
    *(size_t *)count += event.transaction != NULL;
    return false;
}

/* `spread` is the most bits of a delay, so small ones make floods of ties. */
static void exercise_future(uint64_t spread) {
    Budget budget = {.most = UINT32_MAX, .run_out = never_runs_out};
    Future *future = memory_allocate(1, sizeof *future);
    Transaction *pending = memory_allocate(ITEMS, sizeof *pending);
    Dice dice = {spread};
    uint64_t now = 0;
    size_t count = 0;
    future_start(future, &budget);
    for (int step = 0; step < STEPS; step++) {
        Transaction *item = &pending[dice_below(&dice, ITEMS)];
        const bool is_filling = step / 5000 % 2 == 0;
        if (item->due == 0 && dice_below(&dice, 10) < (is_filling ? 10U : 1U)) {
            item->due = (int64_t)(now + 1 +
                                  dice_below(&dice, UINT64_C(1) << dice_below(&dice, spread + 1)));
            future_add(future, (Event){(uint64_t)item->due, item});
            count++;
        } else if (count > 0 && dice_below(&dice, 10) < 3) {
            int64_t earliest = INT64_MAX;
            for (const Transaction *other = pending; other < pending + ITEMS; other++)
                earliest = other->due > 0 && other->due < earliest ? other->due : earliest;
            Event event = {0, &future->nobody};
            assert_false(future_take(future, (uint64_t)earliest - 1, &event));
            assert_true(future_take(future, INT64_MAX, &event));
            assert_true(event.time == (uint64_t)earliest && event.transaction->due == earliest);
            event.transaction->due = 0;
            now = event.time;
            count--;
        }
    }
    size_t visited = 0;
    future_visit(future, 0, count_event, &visited);
    assert_int_equal(visited, count);
    budget_free(&budget);
    free(future);
    free(pending);
}

static void test_events_come_out_in_order_of_time(void **state) {
    (void)state;
    exercise_future(1);
    exercise_future(9);
    exercise_future(24);
    exercise_future(50);
}

static void test_a_queue_gives_its_first_whatever_was_removed(void **state) {
    (void)state;
    Budget budget = {.most = UINT32_MAX, .run_out = never_runs_out};
    Transaction *items = memory_allocate(ITEMS, sizeof *items);
    Queue queue = {0};
    Dice dice = {1};
    for (int step = 1; step < STEPS / 4; step++) {
        Transaction *item = &items[dice_below(&dice, ITEMS)];
        if (item->id == 0) {
            *item = (Transaction){.id = step,
                                  .stamp = step - (int64_t)dice_below(&dice, 50),
                                  .priority = (uint32_t)dice_below(&dice, 3)};
            queue_insert(&queue, item, BY_PRIORITY, &budget);
        } else if (step % 2 == 1 && queue.head) {
            queue_pop(&queue, BY_PRIORITY)->id = 0;
        } else {
            queue_remove(&queue, item, BY_PRIORITY);
            item->id = 0;
        }
        const Transaction *first = NULL;
        for (const Transaction *other = items; other < items + ITEMS; other++)
            first = other->id != 0 && (!first || moves_before(other, first)) ? other : first;
        assert_ptr_equal(queue.head, first);
    }
    budget_free(&budget);
    free(items);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_events_come_out_in_order_of_time),
        cmocka_unit_test(test_a_queue_gives_its_first_whatever_was_removed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
