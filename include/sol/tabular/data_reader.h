/* The values of array parameters from a data file. These functions return false with the file,
 * place, cause and cure in `problem`. What they give lives in `storage`. */
#ifndef SOL_DATA_READER_H
#define SOL_DATA_READER_H

#include "sol/support/memory.h"
#include "sol/tabular/table_file.h"

typedef struct {
    Value *values;        /* by rows, of the parameter's type; NULL if the file does not set it */
    size_t rows, columns; /* `columns` is 0 for one dimension */
} DataArray;

/* Fills an array for each of the model's parameters that a column is named after. A file that
 * sets nothing is refused. */
bool read_data_columns(const TableFile *file, const Column *parameters, size_t count,
                       DataArray *arrays, Arena *storage, Buffer *problem);
/* The file's whole body, less headings and row labels, for a parameter of 1 or 2 dimensions. */
bool read_data_body(const TableFile *file, const Column *parameter, DataArray *array,
                    Arena *storage, Buffer *problem);

#endif
