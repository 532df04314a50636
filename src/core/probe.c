#include "core/probe.h"

#include "core/norm.h"
#include "core/random.h"

#include <cblas.h>

typedef struct {
    Dense A, S, F;
    bool similarity;
    double *p, *q; /* room for two vectors */
} Factors;

/* y := M x, or M'x, for one of the matrices M whose norm is wanted. */
typedef void (*Product)(const Factors *f, bool transposed, const double *x, double *y);

/* y := alpha op(M) x + beta y */
static void times(Dense M, bool transposed, double alpha, const double *x, double beta, double *y)
{
    cblas_dgemv(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, M.rows, M.cols, alpha,
                M.data, M.rows, x, 1, beta, y, 1);
}

/* y := sign J x */
static void times_j(int size, double sign, const double *x, double *y)
{
    int n = size / 2;
    for (int i = 0; i < n; i++) {
        double upper = x[i];
        y[i] = sign * x[n + i];
        y[n + i] = -sign * upper;
    }
}

/* y := S^J x = J'S'J x, or its transpose J'S J x. Overwrites `room`. */
static void times_adjoint(Dense S, bool transposed, const double *x, double *y, double *room)
{
    times_j(transposed ? S.cols : S.rows, 1, x, room);
    times(S, !transposed, 1, room, 0, y);
    times_j(transposed ? S.rows : S.cols, -1, y, y);
}

static void input(const Factors *f, bool transposed, const double *x, double *y)
{
    times(f->A, transposed, 1, x, 0, y);
}

static void residual(const Factors *f, bool transposed, const double *x, double *y)
{
    if (!transposed) {
        if (f->similarity)
            times_adjoint(f->S, false, x, f->p, f->q);
        times(f->F, false, 1, f->similarity ? f->p : x, 0, f->q);
        times(f->S, false, 1, f->q, 0, y);
    } else {
        times(f->S, true, 1, x, 0, f->p);
        times(f->F, true, 1, f->p, 0, f->similarity ? f->q : y);
        if (f->similarity)
            times_adjoint(f->S, true, f->q, y, f->p);
    }
    times(f->A, transposed, 1, x, -1, y);
}

/* J (I - S^J S) = J - S'JS is skew-symmetric, so it serves as its own transpose. */
static void loss(const Factors *f, bool transposed, const double *x, double *y)
{
    (void)transposed;
    times(f->S, false, 1, x, 0, f->p);
    times_j(f->S.rows, 1, f->p, f->p);
    times_j(f->S.cols, 1, x, y);
    times(f->S, true, -1, f->p, 1, y);
}

/* A few steps of the power method on M'M from a fixed start. One step gives about the Frobenius
 * norm over the root of the number of columns. */
static double estimate(const Factors *f, Product M, int rows, int cols, int steps, double *work)
{
    double *x = work;
    double *y = work + f->A.rows;
    Random random = {1};
    for (int i = 0; i < cols; i++)
        x[i] = random_uniform(&random) - 0.5;
    double size = norm_vector(x, (size_t)cols);
    for (int step = 0; step < steps && size > 0 && isfinite(size); step++) {
        bool transposed = step % 2;
        for (int i = 0; i < (transposed ? rows : cols); i++)
            x[i] /= size;
        M(f, transposed, x, y);
        size = norm_vector(y, (size_t)(transposed ? cols : rows));
        double *swap = x;
        x = y;
        y = swap;
    }
    return size;
}

Probe probe_decomposition(Dense A, Dense S, Dense F, bool similarity, double *work)
{
    const double doubt = HALF_THE_DIGITS / 1000;
    Factors f = {A, S, F, similarity, work + 2 * (size_t)A.rows, work + 3 * (size_t)A.rows};
    if (dense_size(A) == 0)
        return (Probe){0};
    Probe probe = {estimate(&f, residual, A.rows, A.cols, 1, work),
                   estimate(&f, loss, S.cols, S.cols, 1, work) * sqrt(S.cols)};
    if (probe.residual != 0)
        probe.residual = probe.residual / norm_vector(A.data, dense_size(A)) * A.cols;
    if (probe.residual > doubt)
        probe.residual = estimate(&f, residual, A.rows, A.cols, 2, work) /
                         estimate(&f, input, A.rows, A.cols, 4, work);
    if (probe.loss > doubt)
        probe.loss = estimate(&f, loss, S.cols, S.cols, 2, work);
    return probe;
}
