/* Fuzzes the reader of Octave's text format. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Span bytes = fuzz_span(data, size);
    Reading r = {.options = {.max_order = FUZZ_MAX_ORDER, .name = size % 2 ? "A" : NULL}};
    return octave_detect(bytes) ? fuzz_finish(&r, octave_read(&r, bytes), FORMAT_OCTAVE) : 0;
}
