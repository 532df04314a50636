/* The choice of shifts. */
#include "core/eigen/iterate.h"

#include <math.h>

Shifts shifts_of_block(double a, double d, double bc)
{
    double half = (a - d) / 2;
    double discriminant = half * half + bc;
    if (discriminant < 0) {
        double complex z = CMPLX(d + half, sqrt(-discriminant));
        return (Shifts){{z, conj(z)}};
    }
    double far = half + copysign(sqrt(discriminant), half);
    return (Shifts){{far == 0 ? d : d - bc / far, d + far}};
}

/* The quadruple comes from the last two rows of K, whose eigenvalues are the squares. */
static Shifts hamiltonian_shifts(Dense H, int k)
{
    Shifts s =
        shifts_of_block(square_diagonal(H, k - 1), square_diagonal(H, k), square_across(H, k - 1));
    return (Shifts){{csqrt(s.z[0]), csqrt(s.z[1])}};
}

static bool is_real(double complex z, double size)
{
    return fabs(cimag(z)) <= 0x1p-24 * size;
}

/* In a large window the last few pairs give a complex shift that is as good, for much less. */
static bool from_tail(Hyman p, double complex *z)
{
    enum { TAIL = 20 };
    if (p.on.last - p.on.first < 2 * TAIL)
        return false;
    p.on.first = p.on.last - TAIL;
    p.odd = false;
    for (int k = 0; k < 3; k++) { /* a real root is put off, since it may sink alone */
        double complex root = k ? CMPLX(creal(*z), k * fmax(cabs(*z), 0.1) / 4) : *z;
        if (hyman_root(&p, NULL, &root) && !is_real(root, p.size)) {
            *z = root;
            return true;
        }
    }
    return false;
}

/* The shifts are true eigenvalues, found from those of the last pair. A real one that converges
 * alone splits the matrix inside a pair, where nothing can be deflated. So real ones go two at a
 * time; and once one has sunk to the bottom, only another real one can join it. */
static bool general_shifts(Iteration *it, Shifts *s)
{
    Dense H = it->w->A;
    int n = H.rows / 2;
    int k = it->active.last;
    double size = iterate_size(it, k);
    Hyman p = {H, {it->top, k}, it->odd, size, it->work};
    bool sunk = fabs(AT(H, n + k, k)) <= 0x1p-24 * size;
    if (it->idle % PERSISTENCE == 0)
        *s = shifts_of_block(AT(H, k, k), AT(H, n + k, n + k), AT(H, k, n + k) * AT(H, n + k, k));
    double complex z = sunk ? AT(H, n + k, n + k) : s->z[0];
    if (!sunk && from_tail(p, &z)) {
        *s = (Shifts){{z, conj(z)}};
        return true;
    }
    if (!hyman_root(&p, NULL, &z))
        return true;
    if (sunk || is_real(z, size)) {
        double first = creal(z);
        z = creal(s->z[cabs(s->z[0] - first) < cabs(s->z[1] - first)]);
        bool found = hyman_root(&p, &first, &z);
        if (sunk && !(found && is_real(z, size)) && !hyman_real_root(&p, first, &z))
            return false;
        if (!found && !sunk)
            return true;
        if (is_real(z, size)) {
            *s = (Shifts){{first, creal(z)}};
            return true;
        }
    }
    *s = (Shifts){{z, conj(z)}};
    return true;
}

bool shifts_choose(Iteration *it)
{
    if (!it->e->hamiltonian)
        return general_shifts(it, &it->shifts);
    it->shifts = hamiltonian_shifts(it->w->A, it->active.last);
    return true;
}

Shifts shifts_perturb(Shifts s, Random *random, double amount, double least)
{
    double size = amount * fmax(cabs(s.z[0]), least);
    double re = 2 * random_uniform(random) - 1;
    double im = 2 * random_uniform(random) - 1;
    if (s.z[1] != conj(s.z[0]) && amount < 0.5) { /* each stays on its axis */
        for (int i = 0; i < 2; i++)
            s.z[i] += size * (i ? im : re) * (cimag(s.z[i]) == 0 ? 1 : I);
        return s;
    }
    double complex z = s.z[0] + size * CMPLX(re, im);
    return (Shifts){{z, conj(z)}};
}
