/* The values of array parameters from the sheet of a data file. */
#ifndef SOL_DATA_READER_H
#define SOL_DATA_READER_H

#include "sol/support/memory.h"
#include "sol/tabular/sheet.h"

typedef struct {
    Value *values;        /* by rows, of the parameter's type; NULL if the file does not set it */
    size_t rows, columns; /* `columns` is 0 for one dimension */
} DataArray;

/* Fills an array for each column of the sheet's source, in `storage`. Returns false with the file,
 * place, cause and cure in `problem`. A file that sets nothing is refused. */
bool read_data(const Sheet *sheet, Listener listener, DataArray *arrays, Arena *storage,
               Buffer *problem);

#endif
