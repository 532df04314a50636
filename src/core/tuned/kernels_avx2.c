/* The kernels for AVX2 with fused multiply-add. */
#define KERNELS kernels_avx2
#define TARGET VECTOR_FOR_AVX2
#define LANES 4
#define REGISTERS 16
#include "core/tuned/kernels_body.h"
