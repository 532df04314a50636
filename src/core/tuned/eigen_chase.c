/* Chases the bulge of a double shift through a general matrix, a few stages at a time.
 *
 * The plain stages run on a small window around the diagonal, and so meet the same obstacles. Their
 * transformations are noted as combinations of two lines. Those are then applied to the rows above
 * the window and to the columns right of it, in strips that stay in the cache. */
#include "core/tuned/eigen.h"
#include "core/tuned/vector.h"

VECTOR_ALLOW_FUSING

enum {
    STAGES = 6,
    REACH = 3,
    PAIRS = STAGES + 1 + REACH, /* of the window */
    WIDTH = 32,                 /* of a strip */
    MOST_COMBINATIONS = 12 * STAGES
};

/* (line p, line q) := (a p + b q, c p + d q). Line 2i is in the upper half, and 2i+1 in the lower.
 */
typedef struct {
    int p, q;
    double a, b, c, d;
} Combination;

typedef struct {
    Range window, touched;
    int count;
    Combination left[MOST_COMBINATIONS], right[MOST_COMBINATIONS];
} Batch;

/* From the right the lines take the transposed inverse: for a reflector, itself. */
static void note(Batch *batch, Combination m, bool reflector)
{
    batch->left[batch->count] = m;
    batch->right[batch->count++] = reflector ? m : (Combination){m.p, m.q, m.d, -m.c, -m.b, m.a};
}

static Status collect(void *context, const Step *step)
{
    Batch *batch = context;
    const Transform *t = &step->t;
    if (step->notice)
        return SR_OK;
    if (t->last - t->first > 1 || batch->count + 2 > MOST_COMBINATIONS)
        return SR_ABORTED; /* no bulge of a double shift is so wide */
    int k = 2 * (t->first - batch->window.first);
    batch->touched.first = t->first < batch->touched.first ? t->first : batch->touched.first;
    batch->touched.last = t->last > batch->touched.last ? t->last : batch->touched.last;
    if (t->kind == GIVENS) {
        note(batch, (Combination){k, k + 1, t->c, t->s, -t->s, t->c}, false);
    } else if (t->kind == GAUSS) {
        note(batch, (Combination){k, k + 3, t->c, t->s * t->c, 0, 1 / t->c}, false);
        note(batch, (Combination){k + 2, k + 1, t->c, t->s * t->c, 0, 1 / t->c}, false);
    } else {
        double across = -t->c * t->v[1];
        for (int p = k; p <= k + 1; p++)
            note(batch, (Combination){p, p + 2, 1 - t->c, across, across, 1 + across * t->v[1]},
                 true);
    }
    return SR_OK;
}

typedef double Strip[2 * PAIRS][WIDTH];

VECTOR_INLINE void combine(Combination m, double *restrict x, double *restrict y)
{
#pragma GCC unroll 4
    for (int i = 0; i < WIDTH; i++) {
        double xi = x[i];
        x[i] = m.a * xi + m.b * y[i];
        y[i] = m.c * xi + m.d * y[i];
    }
}

/* Copies `width` rows from row i on, in the touched columns, to or from the strip. */
VECTOR_INLINE void move_rows(const Batch *batch, Dense A, int i, int width, Strip strip, bool back)
{
    for (int k = batch->touched.first; k <= batch->touched.last; k++)
        for (int half = 0; half < 2; half++) {
            double *restrict a = &AT(A, i, k + half * (A.rows / 2));
            double *restrict line = strip[2 * (k - batch->window.first) + half];
            if (width == WIDTH)
                memcpy(back ? a : line, back ? line : a, WIDTH * sizeof *a);
            else
                memcpy(back ? a : line, back ? line : a, (size_t)width * sizeof *a);
        }
}

/* Copies `width` columns from column j on, in the touched rows, to or from the strip. */
VECTOR_INLINE void move_columns(const Batch *batch, Dense A, int j, int width, Strip strip,
                                bool back)
{
    for (int k = batch->touched.first; k <= batch->touched.last; k++) {
        double *restrict upper = strip[2 * (k - batch->window.first)];
        double *restrict lower = strip[2 * (k - batch->window.first) + 1];
        double *a = &AT(A, k, j);
        for (int i = 0; i < width; i++, a += A.rows) {
            if (back) {
                a[0] = upper[i];
                a[A.rows / 2] = lower[i];
            } else {
                upper[i] = a[0];
                lower[i] = a[A.rows / 2];
            }
        }
    }
}

/* Applies the batch to the pairs `far`: from the left to their columns, or else to their rows. */
VECTOR_INLINE void update_body(const Batch *batch, Dense A, Range far, bool left)
{
    _Alignas(64) Strip strip = {{0}};
    const Combination *list = left ? batch->left : batch->right;
    for (int offset = 0; offset < A.rows; offset += A.rows / 2)
        for (int i = far.first; i <= far.last; i += WIDTH) {
            int width = far.last - i < WIDTH ? far.last - i + 1 : WIDTH;
            if (left)
                move_columns(batch, A, offset + i, width, strip, false);
            else
                move_rows(batch, A, offset + i, width, strip, false);
            for (int k = 0; k < batch->count; k++)
                combine(list[k], strip[list[k].p], strip[list[k].q]);
            if (left)
                move_columns(batch, A, offset + i, width, strip, true);
            else
                move_rows(batch, A, offset + i, width, strip, true);
        }
}
VECTOR_FUSED(update, (const Batch *batch, Dense A, Range far, bool left), (batch, A, far, left))

Status tuned_chase(Workbench *w, Range active, int j)
{
    Reduction plain = reduction_make(bench_n(w));
    Batch batch;
    Status status = SR_OK;
    w->observe = collect;
    w->context = &batch;
    while (j < active.last && status == SR_OK) {
        int end = j + STAGES < active.last ? j + STAGES : active.last;
        Range window = {j > active.first ? j - 1 : j, end - 1 + REACH};
        window.last = window.last < active.last ? window.last : active.last;
        batch.window = window;
        batch.touched = (Range){window.last, window.first};
        batch.count = 0;
        for (; j < end && status == SR_OK; j++) {
            w->place.window.rows =
                (Range){window.first, j + REACH < window.last ? j + REACH : window.last};
            w->place.window.cols = (Range){j > window.first ? j - 1 : j, window.last};
            status = jhess_stage(w, &plain, j);
        }
        update(&batch, w->A, (Range){active.first, window.first - 1}, false);
        update(&batch, w->A, (Range){window.last + 1, active.last}, true);
    }
    w->observe = NULL;
    w->context = NULL;
    return status;
}
