/* Scenarios from a file that has a row for each and a column for each parameter that they set. */
#ifndef SOL_SCENARIO_READER_H
#define SOL_SCENARIO_READER_H

#include "sol/support/memory.h"
#include "sol/tabular/sheet.h"

typedef struct {
    size_t parameter;     /* an index into the columns of the sheet's source */
    uint32_t row, column; /* the subscripts of `RATE[2]` or `M[1,2]`, from 1; otherwise 0 */
} ScenarioColumn;

typedef struct {
    const char *name; /* NULL in a file without the column `name`; else not empty, and unique */
    size_t line;
    Value *values;      /* one for each column, of its parameter's type */
    const char **texts; /* likewise; NULL but for the columns of text, which have no value */
} ScenarioRow;

typedef struct {
    ScenarioColumn *columns;
    ScenarioRow *rows;
    size_t column_count, row_count; /* neither is 0 */
} ScenarioTable;

/* Leaves it to the caller to hold subscripts against their bounds. Returns false with the file,
 * place, cause and cure in `problem`. The table lives in `storage`. */
bool read_scenarios(const Sheet *sheet, Listener listener, ScenarioTable *table, Arena *storage,
                    Buffer *problem);

#endif
