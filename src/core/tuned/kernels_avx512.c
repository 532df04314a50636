/* The kernels for AVX-512. */
#define KERNELS kernels_avx512
#define TARGET VECTOR_FOR_AVX512
#define LANES 8
#define REGISTERS 32
#include "core/tuned/kernels_body.h"
