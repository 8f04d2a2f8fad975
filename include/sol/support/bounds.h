/* The stated limits; docs/limits.md lists them for users. */
#ifndef SOL_BOUNDS_H
#define SOL_BOUNDS_H

#include <stdint.h>

#define MAX_SOURCE_BYTES (UINT32_C(256) << 20)
#define MAX_FILE_BYTES (UINT32_C(1) << 30) /* bytecode, unit files and result JSON */
#define MAX_NAME_BYTES 255
#define MAX_NESTING 1000
#define MAX_ANCESTORS 32 /* of a process, through `extends` */
#define MAX_INHERITED_ARGUMENTS 255
#define MAX_CALENDARS 10000
#define MAX_JOINED_REQUESTS 255
#define MAX_MESSAGES 1000 /* errors, and warnings, printed for one source */
#define MAX_ARRAY_ELEMENTS 100000000
#define MAX_LISTED_ELEMENTS 200 /* of an array parameter, in a report */
#define MAX_PERIODS 10000
#define MAX_TABLE_ROWS 1000000
#define MAX_CALL_DEPTH 1000000
#define MAX_PRIORITY 1048575 /* strengths too */
#define MAX_UNIT_NUMBER 999999999
#define MAX_REPLICATION 1000000000
#define MAX_SCENARIOS 100000
#define MAX_SWEEPS 16
#define MAX_JOBS 512

#define DEFAULT_MAX_MEMORY (UINT64_C(2) << 30)
#define DEFAULT_MAX_STALL UINT64_C(150000000)
#define DEFAULT_PRECISION_REPLICATIONS 10000

#endif
