/* The kernels for AVX2 with fused multiply-add. */
#define KERNELS kernels_avx2
#define SMALL_STAGES small_stages_avx2
#define TARGET VECTOR_FOR_AVX2
#define LANES 4

#include "core/tuned/small_body.h"

/* Last, because from here on products and sums may be fused. */
#include "core/tuned/kernels_body.h"
