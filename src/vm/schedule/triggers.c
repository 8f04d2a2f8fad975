/* A treap (Seidel and Aragon) for each kind of trigger, ordered by key. Each node also knows the
 * first place in its subtree, so a range of keys gives its first without being walked. */
#include <string.h>

#include "sol/support/hash.h"
#include "triggers.h"

/* A waiter with a copy of its priority and stamp, which spares the tree a visit to each. */
typedef struct {
    Transaction *waiter; /* or NULL */
    int64_t stamp;
    uint32_t priority;
} Turn;

struct TriggerNode {
    TriggerNode *children[2];
    int64_t key;
    uint64_t weight; /* random and unique: it balances the tree */
    uint64_t serial; /* orders equal keys */
    Turn own, first;
    TriggerNode **root;
    TriggerNode *sibling;
};

struct TriggerTree {
    TriggerNode *roots[WHEN_COUNT][2]; /* by `when` and `is_real` */
    const Value *value;
    Type type;
};

void start_triggers(Machine *vm) {
    vm->trigger_nodes = (FreeList){NULL, sizeof(TriggerNode), offsetof(TriggerNode, sibling)};
}

int64_t key_of_value(Value value, bool is_real) {
    /* The bits of a real are its sign and its size, and -0 becomes 0. */
    return is_real && value.integer < 0 ? INT64_MIN - value.integer : value.integer;
}

/* No two that wait until have one stamp. */
static ALWAYS_INLINE Turn earlier(Turn a, Turn b) {
    if (!a.waiter || !b.waiter)
        return a.waiter ? a : b;
    return (a.priority != b.priority ? a.priority > b.priority : a.stamp <= b.stamp) ? a : b;
}

static ALWAYS_INLINE Turn first_of(const TriggerNode *node) {
    return node ? node->first : (Turn){0};
}

static TriggerNode *updated(TriggerNode *node) {
    node->first =
        earlier(node->own, earlier(first_of(node->children[0]), first_of(node->children[1])));
    return node;
}

/* The side of `parent` on which `node` belongs. */
static int side_of(const TriggerNode *node, const TriggerNode *parent) {
    return node->key != parent->key ? node->key > parent->key : node->serial > parent->serial;
}

static TriggerNode *with_node(TriggerNode *root, TriggerNode *node) {
    if (!root)
        return updated(node);
    const int side = side_of(node, root);
    TriggerNode *child = root->children[side] = with_node(root->children[side], node);
    if (child->weight < root->weight) {
        root->first = earlier(root->first, node->own);
        return root;
    }
    root->children[side] = child->children[!side];
    child->children[!side] = updated(root);
    return updated(child);
}

static TriggerNode *joined(TriggerNode *low, TriggerNode *high) {
    if (!low || !high)
        return low ? low : high;
    if (low->weight > high->weight) {
        low->children[1] = joined(low->children[1], high);
        return updated(low);
    }
    high->children[0] = joined(low, high->children[0]);
    return updated(high);
}

static TriggerNode *without_node(TriggerNode *root, const TriggerNode *node) {
    assert(root);
    if (root == node)
        return joined(root->children[0], root->children[1]);
    const int side = side_of(node, root);
    root->children[side] = without_node(root->children[side], node);
    return root->first.waiter == node->own.waiter ? updated(root) : root;
}

static TriggerTree *tree_of(Machine *vm, uint32_t index, uint32_t element) {
    VariableState *variable = &vm->variables[index];
    assert(variable->watchers && variable->notifies && element < variable->length);
    if (!variable->triggers)
        variable->triggers = budget_allocate(&vm->budget, variable->length, sizeof(TriggerTree *));
    variable->always_notifies = true;
    if (!variable->triggers[element]) {
        TriggerTree *tree = variable->triggers[element] =
            budget_allocate(&vm->budget, 1, sizeof *tree);
        tree->value = at_slot(vm, variable->slot) + element;
        tree->type = vm->program->variables.items[index].type;
    }
    return variable->triggers[element];
}

void add_trigger(Machine *vm, Trigger trigger, Transaction *place, TriggerNode **siblings) {
    TriggerNode **root =
        &tree_of(vm, trigger.variable, trigger.element)->roots[trigger.when][trigger.is_real];
    TriggerNode *node = free_list_take(&vm->trigger_nodes, &vm->budget);
    const Turn turn = {place, place->stamp, place->priority};
    const uint64_t serial = ++vm->trigger_serial;
    *node = (TriggerNode){{NULL, NULL}, trigger.key, hash_mix(serial), serial, turn,
                          turn,         root,        *siblings};
    *siblings = node;
    *root = with_node(*root, node);
}

void remove_triggers(Machine *vm, TriggerNode **siblings) {
    while (*siblings) {
        TriggerNode *node = *siblings;
        *siblings = node->sibling;
        *node->root = without_node(*node->root, node);
        free_list_give(&vm->trigger_nodes, node);
    }
}

/* The first place among the keys from `key` to the end of the tree on this side. */
static Turn first_beyond(const TriggerNode *node, int64_t key, int side) {
    Turn first = {0};
    while (node) {
        const bool is_within = side == 0 ? node->key <= key : node->key >= key;
        if (is_within)
            first = earlier(first, earlier(node->own, first_of(node->children[side])));
        node = node->children[is_within ? !side : side];
    }
    return first;
}

static Turn first_equal(const TriggerNode *node, int64_t key) {
    while (node && node->key != key)
        node = node->children[key > node->key];
    return !node ? (Turn){0}
                 : earlier(node->own, earlier(first_beyond(node->children[0], key, 1),
                                              first_beyond(node->children[1], key, 0)));
}

Transaction *first_triggered(const TriggerTree *tree) {
    Turn first = {0};
    for (int is_real = 0; is_real <= 1; is_real++) {
        const int64_t key = key_of_value(
            is_real ? (Value){.real = as_real(tree->type, *tree->value)} : *tree->value, is_real);
        first = earlier(first, first_beyond(tree->roots[WHEN_AT_LEAST][is_real], key, 0));
        first = earlier(first, first_beyond(tree->roots[WHEN_AT_MOST][is_real], key, 1));
        first = earlier(first, first_equal(tree->roots[WHEN_EQUAL][is_real], key));
    }
    return first.waiter;
}
