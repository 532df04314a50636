/* Chases the bulge of a double shift through a general matrix, a few stages at a time.
 *
 * The plain stages run on a small window around the diagonal, and so meet the same obstacles. Their
 * transformations are gathered into one small matrix U. That is then applied to the columns right
 * of the window, and its inverse to the rows above it. */
#include "core/tuned/eigen.h"
#include "core/tuned/vector.h"

VECTOR_ALLOW_FUSING

enum {
    PAIRS = 8,          /* that U acts on: one vector in each half */
    STAGES = PAIRS - 2, /* stage j acts on the pairs j to j+2 */
    REACH = 3,
    ORDER = 2 * PAIRS,
    GROUP = 4 /* the columns that are worked on together */
};

typedef double Line
    __attribute__((vector_size(PAIRS * sizeof(double)), aligned(sizeof(double)), may_alias));

typedef struct {
    int first; /* pair */
    /* S = U^-1, as the workbench would keep it. Each item is a column. */
    _Alignas(64) double S[ORDER][ORDER];
} Batch;

static Status collect(void *context, const Step *step)
{
    Batch *batch = context;
    Transform t = step->t;
    if (step->notice)
        return SR_OK;
    t.first -= batch->first - 1;
    t.last -= batch->first - 1;
    if (t.first < 1 || t.last > PAIRS)
        return SR_ABORTED; /* no bulge of a double shift is so wide */
    transform_right(&t, (Dense){ORDER, ORDER, batch->S[0]}, (Range){1, ORDER});
    return SR_OK;
}

/* Where index k of the batch lies in a row or a column of order 2n, from its first pair on. */
VECTOR_INLINE size_t offset_of(int k, int n)
{
    return (size_t)(k < PAIRS ? k : n + k - PAIRS);
}

/* Multiplies `count` columns by U. Each begins at the batch's first row. */
VECTOR_INLINE void multiply_columns(double U[ORDER][ORDER], double *a, int n, size_t count)
{
    Line sum[GROUP][2] = {0};
#pragma GCC unroll 16
    for (int k = 0; k < ORDER; k++)
#pragma GCC unroll 4
        for (size_t c = 0; c < count; c++) {
            double entry = a[2 * c * n + offset_of(k, n)];
            sum[c][0] += entry * *(Line *)U[k];
            sum[c][1] += entry * *(Line *)(U[k] + PAIRS);
        }
#pragma GCC unroll 4
    for (size_t c = 0; c < count; c++) {
        *(Line *)(a + 2 * c * n) = sum[c][0];
        *(Line *)(a + (2 * c + 1) * n) = sum[c][1];
    }
}

VECTOR_INLINE void update_columns_body(const Batch *batch, Dense A, Range far)
{
    int n = A.rows / 2;
    _Alignas(64) double U[ORDER][ORDER]; /* S^J */
    for (int j = 0; j < ORDER; j++)
        for (int i = 0; i < ORDER; i++)
            U[j][i] = ((i ^ j) & PAIRS ? -1 : 1) * batch->S[i ^ PAIRS][j ^ PAIRS];
    for (int half = 0; half <= n; half += n) {
        int j = far.first;
        for (; j + GROUP - 1 <= far.last; j += GROUP)
            multiply_columns(U, &AT(A, batch->first, half + j), n, GROUP);
        for (; j <= far.last; j++)
            multiply_columns(U, &AT(A, batch->first, half + j), n, 1);
    }
}
VECTOR_FUSED(update_columns, (const Batch *batch, Dense A, Range far), (batch, A, far))

/* Multiplies PAIRS rows by S, and stores those in `kept`, counted from 0. They begin at the batch's
 * first column. */
VECTOR_INLINE void multiply_strip(const Batch *batch, double *a, int n, Range kept)
{
    Line sum[ORDER] = {0};
#pragma GCC unroll 1
    for (int k = 0; k < ORDER; k++) {
        Line column = *(Line *)(a + offset_of(k, n) * 2 * n);
#pragma GCC unroll 16
        for (int j = 0; j < ORDER; j++)
            sum[j] += batch->S[j][k] * column;
    }
#pragma GCC unroll 16
    for (int j = 0; j < ORDER; j++) {
        Line *to = (Line *)(a + offset_of(j, n) * 2 * n);
        if (kept.last - kept.first == PAIRS - 1)
            *to = sum[j];
        else
            for (int i = kept.first; i <= kept.last; i++)
                (*to)[i] = sum[j][i];
    }
}

VECTOR_INLINE void update_rows_body(const Batch *batch, Dense A, Range far)
{
    int n = A.rows / 2;
    for (int half = 0; half <= n; half += n) {
        int i = far.first;
        for (; i + PAIRS - 1 <= far.last; i += PAIRS)
            multiply_strip(batch, &AT(A, half + i, batch->first), n, (Range){0, PAIRS - 1});
        int top = i + PAIRS - 1 <= n ? i : n - PAIRS + 1; /* the rest stays inside its half */
        if (i <= far.last)
            multiply_strip(batch, &AT(A, half + top, batch->first), n,
                           (Range){i - top, far.last - top});
    }
}
VECTOR_FUSED(update_rows, (const Batch *batch, Dense A, Range far), (batch, A, far))

Status tuned_chase(Workbench *w, Range active, int j)
{
    int n = bench_n(w);
    Reduction plain = reduction_make(n);
    Batch batch;
    Status status = SR_OK;
    w->observe = collect;
    w->context = &batch;
    while (j < active.last && status == SR_OK) {
        int end = j + STAGES < active.last ? j + STAGES : active.last;
        Range window = {j > active.first ? j - 1 : j, end - 1 + REACH};
        window.last = window.last < active.last ? window.last : active.last;
        batch.first = j + PAIRS - 1 <= n ? j : n - PAIRS + 1;
        dense_set_identity((Dense){ORDER, ORDER, batch.S[0]});
        for (; j < end && status == SR_OK; j++) {
            w->place.window.rows =
                (Range){window.first, j + REACH < window.last ? j + REACH : window.last};
            w->place.window.cols = (Range){j > window.first ? j - 1 : j, window.last};
            status = jhess_stage(w, &plain, j);
        }
        update_rows(&batch, w->A, (Range){active.first, window.first - 1});
        update_columns(&batch, w->A, (Range){window.last + 1, active.last});
    }
    w->observe = NULL;
    w->context = NULL;
    return status;
}
