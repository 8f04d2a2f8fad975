/* Tabulating. */
#include "resources.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/state/distribution.h"

void tabulate(Machine *vm, Table *table, double value) {
    if (value > table->most) {
        buffer_printf(new_message(vm), "%.10g is above %.10g, the last limit of table ", value,
                      table->rows.limits[table->rows.row_count - 2]);
        add_entity_name(vm, &table->identity, &vm->message);
        fault_with_message(vm, "TABULATE OUT OF RANGE");
    }
    tell_old_state(vm, &table->identity);
    table_add(table, value);
    if (table->entries)
        distribution_add(table->entries, value);
    announce_change(vm, &table->identity);
}
