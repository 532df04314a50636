/* A view of a real matrix stored by columns, and the status that core functions return. */
#ifndef SRLAB_CORE_DENSE_H
#define SRLAB_CORE_DENSE_H

#include <stddef.h>

/* The view does not own its entries. Columns follow each other with no gap. */
typedef struct {
    int rows, cols;
    double *data;
} Dense;

/* Entry (i, j), counted from 1 as in the paper. */
#define AT(m, i, j) ((m).data[(size_t)((j)-1) * (size_t)(m).rows + (size_t)((i)-1)])

typedef enum {
    SR_OK,
    SR_BREAKDOWN,
    SR_NO_CONVERGENCE,
    SR_NO_SOLUTION,
    SR_OVERFLOW, /* the result does not fit in double precision */
    SR_NO_MEMORY,
    SR_INTERRUPTED, /* the stop flag was raised */
    SR_ABORTED      /* the observer asked to stop */
} Status;

/* Returns from the calling function with any status but SR_OK. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status try_status = (call);                                                                \
        if (try_status != SR_OK)                                                                   \
            return try_status;                                                                     \
    } while (0)

static inline size_t dense_size(Dense m)
{
    return (size_t)m.rows * (size_t)m.cols;
}

#endif
