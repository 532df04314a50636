/* The rows or columns that an index picks: 3, "2:5", "1:2:end", ":", {1, 4} or a vector. */
#ifndef SRLAB_BIND_MATRIX_SELECTION_H
#define SRLAB_BIND_MATRIX_SELECTION_H

#include "bind/matrix/matrix.h"

typedef enum { AXIS_ROWS, AXIS_COLUMNS, AXIS_VECTOR } Axis;

/* Places counted from 0, all in range: those in `list`, or else first, first + step, ... */
typedef struct {
    int count;
    int first, step;
    const int *list;
    bool single; /* the index was one number, not a range or a list of one */
} Selection;

/* The one place that the number at `index` names along an axis of m. */
int selection_place(lua_State *L, int index, const Matrix *m, Axis axis);

/* The places that the value at `index` names. May push memory that the selection needs. */
Selection selection_check(lua_State *L, int index, const Matrix *m, Axis axis);

static inline int selection_at(const Selection *s, int k)
{
    return s->list ? s->list[k] : s->first + k * s->step;
}

#endif
