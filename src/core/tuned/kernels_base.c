/* The kernels for any machine: vectors of two doubles, as in SSE2 and NEON. */
#define KERNELS kernels_base
#define SMALL_STAGES small_stages_base
#define TARGET
#define LANES 2

#include "core/tuned/small_body.h"

/* Last, because from here on products and sums may be fused. */
#include "core/tuned/kernels_body.h"
