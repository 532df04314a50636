/* Fuzzes the reader of .npy files. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Span bytes = fuzz_span(data, size);
    Reading r = {.options = {.max_order = FUZZ_MAX_ORDER}};
    return npy_detect(bytes) ? fuzz_finish(&r, npy_read(&r, bytes), FORMAT_NPY) : 0;
}
