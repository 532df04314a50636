/* Inverse iteration on a Hessenberg matrix, with no storage for a factorisation.
 *
 * Column operations with pivoting clear the subdiagonal of H - zI from the bottom up. Each finishes
 * one column of the triangular factor, which back substitution uses at once. Only the column in
 * progress and the multipliers are kept. */
#include "core/eigen/basis.h"

#include "core/norm.h"
#include "core/tuned/eigen.h"

#include <float.h>

static inline double complex get(Split x, int i)
{
    return CMPLX(x.re[i], x.im[i]);
}

static inline void put(Split x, int i, double complex value)
{
    x.re[i] = creal(value);
    x.im[i] = cimag(value);
}

/* 1 / pivot, where a pivot of 0, as at an exact eigenvalue, counts as a rounding error. */
static inline double complex reciprocal(double complex pivot)
{
    if (complex_taxicab(pivot) < DBL_EPSILON / 16)
        return 16 / DBL_EPSILON;
    return complex_inverse(pivot);
}

double inverse_step(Dense H, int above, double complex z, double *x, double *work)
{
    int order = H.rows;
    size_t size = (size_t)order;
    Split b = {x, x + size};
    Split w = {work, work + size};
    Split multiplier = {work + 2 * size, work + 3 * size};
    double *swapped = work + 4 * size;
    for (int i = 0; i < order; i++)
        put(w, i, column_of(H, order - 1)[i] - (i == order - 1 ? z : 0));

    for (int k = order - 1; k > 0; k--) {
        const double *h = column_of(H, k - 1);
        bool swap = fabs(h[k]) > complex_taxicab(get(w, k)) && fabs(h[k]) >= DBL_EPSILON / 16;
        double complex inverse = reciprocal(swap ? h[k] : get(w, k));
        double complex m = complex_times(swap ? get(w, k) : h[k], inverse);
        double complex y = complex_times(get(b, k), inverse);
        int top = k - 1 > above ? k - 1 - above : 0;
        tuned_eliminate(swap, top, k, h, m, y, w, b);
        /* The column h lacked its -z. */
        put(w, k - 1, get(w, k - 1) + (swap ? complex_times(m, z) : -z));
        if (swap)
            put(b, k - 1, get(b, k - 1) + complex_times(y, z));
        put(b, k, y);
        put(multiplier, k, m);
        swapped[k] = swap;
    }

    double complex carried = complex_times(get(b, 0), reciprocal(get(w, 0)));
    for (int k = 1; k < order; k++) { /* undo the column operations */
        double complex mixed = get(b, k) - complex_times(get(multiplier, k), carried);
        put(b, k - 1, swapped[k] != 0 ? mixed : carried);
        carried = swapped[k] != 0 ? carried : mixed;
    }
    put(b, order - 1, carried);
    double growth = norm_vector(x, 2 * size);
    cblas_dscal(2 * order, 1 / growth, x, 1);
    return growth;
}

static void unshuffle(int order, const double *x, double *column)
{
    for (int i = 0; i < order; i++)
        column[i / 2 + i % 2 * (order / 2)] = x[i];
}

/* Each value starts from another vector, so that a repeated one gets independent vectors. */
Status inverse_iteration(const Sreig *e, Dense H, Basis *b, double *work)
{
    int order = H.rows;
    int above = e->hamiltonian ? 3 : order;
    double *x = work + INVERSE_VECTORS * (size_t)order;
    Random random = {7};
    for (int j = 0; j < order; j++) {
        if (e->stop && *e->stop)
            return SR_INTERRUPTED;
        if (!basis_leads(b, j))
            continue;
        for (int i = 0; i < order; i++) {
            x[i] = random_uniform(&random) - 0.5;
            x[order + i] = 0;
        }
        for (int step = 0; step < 2; step++)
            inverse_step(H, above, b->values[j], x, work);
        unshuffle(order, x + order, column_of(b->X, b->mate[j]));
        unshuffle(order, x, column_of(b->X, j));
    }
    return SR_OK;
}
