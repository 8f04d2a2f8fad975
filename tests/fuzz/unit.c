/* Any unit file gives finite numbers, or is refused with a message. */
#include <math.h>

#include "sol/support/memory.h"
#include "sol/tabular/unit_reader.h"
#include "target.h"

static const Column COLUMNS[] = {{"ARRIVAL", TYPE_INTEGER},
                                 {"SERVICE", TYPE_REAL},
                                 {"M[1,2]", TYPE_INTEGER},
                                 {"N", TYPE_REAL},
                                 {"PRIORITY", TYPE_INTEGER}};

/* Readers from `first` on take turns, as several processes may read one unit. */
static void read_all(const char *text, Dialect dialect, size_t first, size_t readers) {
    UnitReader *reader = unit_reader_open("unit.csv", text, dialect);
    Buffer problem = {0};
    RowOutcome outcome = ROW_READ;
    for (size_t row = 0; outcome == ROW_READ; row++) {
        const size_t skipped = first + row % readers;
        Value values[COUNT_OF(COLUMNS)];
        problem.length = 0;
        outcome = unit_reader_next(reader, COLUMNS + skipped, COUNT_OF(COLUMNS) - skipped, values,
                                   &problem);
        for (size_t i = skipped; outcome == ROW_READ && i < COUNT_OF(COLUMNS); i++)
            require(COLUMNS[i].type != TYPE_REAL || isfinite(values[i - skipped].real), &problem);
    }
    require(outcome == ROW_NONE_LEFT || problem.length > 0, &problem);
    unit_reader_close(reader);
    buffer_free(&problem);
}

static void try_unit(Buffer *text) {
    read_all(buffer_text(text), DIALECT_SOL, 0, 1);
    read_all(buffer_text(text), DIALECT_ATLAS, 3, 1);
    read_all(buffer_text(text), DIALECT_SOL, 0, COUNT_OF(COLUMNS));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return decode_and_try(data, size, try_unit);
}
