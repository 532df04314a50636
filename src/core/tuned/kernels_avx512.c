/* The kernels for AVX-512. */
#define KERNELS kernels_avx512
#define SMALL_STAGES small_stages_avx512
#define TARGET VECTOR_FOR_AVX512
#define LANES 8

#include "core/tuned/small_body.h"

/* Last, because from here on products and sums may be fused. */
#include "core/tuned/kernels_body.h"
