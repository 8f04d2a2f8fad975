/* The nodes that transactions come to, and their steps from one to the next. */
#include <string.h>

#include "names.h"
#include "recorder.h"
#include "sol/support/hash.h"

static uint32_t *no_nodes(Recorder *recorder, size_t count) {
    uint32_t *nodes = arena_allocate(&recorder->storage, count + 1, sizeof *nodes);
    for (size_t i = 0; i < count; i++)
        nodes[i] = NOT_RECORDED;
    return nodes;
}

static const char *copy_name(Recording *recording, const char *name) {
    return arena_copy_text(&recording->names, name, strlen(name));
}

void start_flow(Recorder *recorder) {
    const Program *program = recorder->vm->program;
    Recording *recording = recorder->recording;
    recorder->label_nodes = no_nodes(recorder, program->quads.count);
    recorder->start_nodes = no_nodes(recorder, program->routines.count);
    recorder->end_nodes = no_nodes(recorder, program->routines.count);
    for (size_t i = 0; i < program->routines.count; i++)
        ARRAY_PUSH(recording->processes, copy_name(recording, program->routines.items[i].name));
}

/* Records are used again, so there are only as many travellers as were ever alive together. */
Traveller *traveller_of(Recorder *recorder, const Transaction *transaction) {
    const uint64_t hash = hash_mix((uintptr_t)transaction);
    for (size_t probe = 0, i; hash_index_next(&recorder->traveller_index, hash, &probe, &i);)
        if (recorder->travellers.items[i]->record == transaction)
            return recorder->travellers.items[i];
    Traveller *traveller = arena_allocate(&recorder->storage, 1, sizeof *traveller);
    *traveller = (Traveller){.record = transaction, .node = NOT_RECORDED};
    hash_index_add(&recorder->traveller_index, hash, recorder->travellers.count);
    ARRAY_PUSH(recorder->travellers, traveller);
    return traveller;
}

/* Gives the node that `*known` names, which is made on first use if there is room. */
static uint32_t node_for(Recording *recording, uint32_t *known, FlowNode node) {
    if (*known != NOT_RECORDED)
        return *known;
    if (recording->nodes.count == RECORDING_MOST_NODES) {
        recording->is_partial = true;
        return NOT_RECORDED;
    }
    node.name = copy_name(recording, node.name);
    ARRAY_PUSH(recording->nodes, node);
    return *known = (uint32_t)recording->nodes.count - 1;
}

static uint32_t arrow_for(Recorder *recorder, uint32_t from, uint32_t to, Passage passage) {
    Recording *recording = recorder->recording;
    const uint64_t hash = hash_mix((uint64_t)from << 40 | (uint64_t)to << 8 | passage);
    for (size_t probe = 0, i; hash_index_next(&recorder->arrow_index, hash, &probe, &i);) {
        const FlowArrow *arrow = &recording->arrows.items[i];
        if (arrow->from == from && arrow->to == to && arrow->passage == passage)
            return (uint32_t)i;
    }
    if (recording->arrows.count == RECORDING_MOST_ARROWS) {
        recording->is_partial = true;
        return NOT_RECORDED;
    }
    hash_index_add(&recorder->arrow_index, hash, recording->arrows.count);
    ARRAY_PUSH(recording->arrows, ((FlowArrow){from, to, passage, 0}));
    return (uint32_t)recording->arrows.count - 1;
}

static void step_to(Recorder *recorder, const Transaction *transaction, uint32_t node) {
    if (node == NOT_RECORDED)
        return;
    Traveller *traveller = traveller_of(recorder, transaction);
    const uint32_t arrow = traveller->node == NOT_RECORDED
                               ? NOT_RECORDED
                               : arrow_for(recorder, traveller->node, node, traveller->passage);
    traveller->node = node;
    traveller->passage = PASSAGE_PLAIN;
    if (arrow != NOT_RECORDED && recorder->phase == RECORDER_WITHIN)
        ARRAY_PUSH(recorder->recording->steps,
                   ((FlowStep){recorder->vm->now, transaction->id, transaction->process, arrow}));
}

/* It sets out from where its maker is. */
void record_creation(Recorder *recorder, const Transaction *transaction) {
    Recording *recording = recorder->recording;
    const Transaction *maker = recorder->vm->has_started ? current(recorder->vm) : NULL;
    const uint32_t process = transaction->process;
    const uint32_t origin = maker ? traveller_of(recorder, maker)->node : NOT_RECORDED;
    const uint32_t start = node_for(recording, &recorder->start_nodes[process],
                                    (FlowNode){.kind = NODE_START,
                                               .name = recording->processes.items[process],
                                               .process = process});
    Traveller *traveller = traveller_of(recorder, transaction);
    traveller->node = origin;
    traveller->passage = origin == start ? PASSAGE_PLAIN : PASSAGE_CREATED;
    if (!maker || maker->process != process)
        step_to(recorder, transaction, start);
}

void record_label(Recorder *recorder, const Transaction *transaction, uint32_t quad) {
    const FlowNode node = {.kind = NODE_LABEL, .name = label_name(recorder->vm, quad)};
    step_to(recorder, transaction,
            node_for(recorder->recording, &recorder->label_nodes[quad], node));
}

void record_end(Recorder *recorder, const Transaction *transaction) {
    const FlowNode node = {.kind = NODE_END, .name = "end", .process = transaction->process};
    step_to(recorder, transaction,
            node_for(recorder->recording, &recorder->end_nodes[node.process], node));
}

/* Results list the elements of each kind of entity in the order of their declarations. */
static size_t first_result_of(const Machine *vm, const Identity *entity) {
    size_t first = 0;
    for (uint32_t i = 0; i < entity->entity; i++)
        if (vm->program->entities.items[i].kind == entity->kind)
            first += vm->entities[i].count;
    return first;
}

static const char *subscripts_of(Recorder *recorder, uint32_t entity) {
    const Program *program = recorder->vm->program;
    const Category *category =
        program_category(program, program->entities.items[entity].bound_category);
    Buffer range = {0};
    buffer_add_char(&range, '[');
    category_add_value(category, 1, &range);
    buffer_add_text(&range, "..");
    category_add_value(category, recorder->vm->entities[entity].length, &range);
    buffer_add_char(&range, ']');
    const char *kept = keep_recorded_name(recorder->recording, &range);
    buffer_free(&range);
    return kept;
}

static void add_entity_node(Recorder *recorder, const Identity *entity, Site *site) {
    const Machine *vm = recorder->vm;
    const EntityState *state = &vm->entities[entity->entity];
    const bool is_pool = state->count > state->length;
    const bool is_folded = is_pool || state->length > LONGEST_ARRAY_OF_NODES;
    const FlowNode node = {
        .kind = NODE_ENTITY,
        .name = is_folded ? vm->program->entities.items[entity->entity].name : site->name,
        .subject = (Subject)entity->kind,
        .first_result = first_result_of(vm, entity) + (is_pool     ? state->length
                                                       : is_folded ? 0
                                                                   : entity->element),
        .result_count = is_folded && !is_pool ? state->length : 1,
        .folded = is_folded ? state->length : 0};
    if (node_for(recorder->recording, &site->node, node) == NOT_RECORDED || !is_folded)
        return;
    recorder->recording->nodes.items[site->node].subscripts =
        subscripts_of(recorder, entity->entity);
    for (uint32_t i = 0; site->kind != SITE_ARRAY && i < state->count; i++)
        recorder->recording->sites.items[recorder->elements[entity->entity][i].site].node =
            site->node;
}

void record_visit(Recorder *recorder, const Transaction *transaction, const Identity *entity) {
    Site *site =
        &recorder->recording->sites.items[recorder->elements[entity->entity][entity->element].site];
    if (site->node == NOT_RECORDED)
        add_entity_node(recorder, entity, site);
    step_to(recorder, transaction, site->node);
}
