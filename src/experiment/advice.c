#include "sol/experiment/advice.h"

#include <stdlib.h>

/* What may be chance must come up in one run of so many, and twice if there are several. */
enum { RAREST_TELLING_SHARE = 4 };

/* Runs give their advice in the same order, so the search starts at the last one found. */
static size_t find_topic(AdviceTally *tally, const Plan *plan, const Advice *advice, size_t start) {
    for (size_t i = 0; i < tally->topics.count; i++)
        if (tally->topics.items[(start + i) % tally->topics.count].topic == advice->topic)
            return (start + i) % tally->topics.count;
    const Topic topic = {.topic = advice->topic,
                         .may_be_chance = true,
                         .counts = memory_allocate(plan->scenario_count, sizeof(uint32_t))};
    ARRAY_PUSH(tally->topics, topic);
    tally->bytes += sizeof topic + plan->scenario_count * sizeof *topic.counts;
    return tally->topics.count - 1;
}

void advice_tally_add(AdviceTally *tally, const Plan *plan, const Outcome *outcome) {
    Advice advice;
    for (size_t position = 0, index = 0; outcome_next_advice(outcome, &position, &advice);) {
        index = find_topic(tally, plan, &advice, index);
        Topic *topic = &tally->topics.items[index];
        if (topic->run_count > 0 && topic->last_task == outcome->task)
            continue;
        const uint32_t count = ++topic->counts[scenario_of(plan, outcome->task)];
        if (topic->run_count == 0 ||
            count > topic->counts[scenario_of(plan, topic->example_task)]) {
            topic->text.length = 0;
            buffer_add_text(&topic->text, advice.text);
            topic->example_task = outcome->task;
        }
        topic->may_be_chance &= advice.may_be_chance;
        topic->last_task = outcome->task;
        topic->run_count++;
    }
}

void advice_tally_free(AdviceTally *tally) {
    for (size_t i = 0; i < tally->topics.count; i++) {
        free(tally->topics.items[i].counts);
        buffer_free(&tally->topics.items[i].text);
    }
    free(tally->topics.items);
}

bool topic_applies(const Topic *topic, const Experiment *experiment, size_t scenario) {
    const uint64_t count = topic->counts[scenario];
    const size_t runs = experiment->scenarios.items[scenario].runs.count;
    if (!topic->may_be_chance || runs <= 1)
        return count > 0;
    return count > 1 && count * RAREST_TELLING_SHARE >= runs;
}
