/* Fuzzes the reader of Matrix Market files. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Span bytes = fuzz_span(data, size);
    Reading r = {.options = {.max_order = FUZZ_MAX_ORDER}};
    return market_detect(bytes) ? fuzz_finish(&r, market_read(&r, bytes), FORMAT_MARKET) : 0;
}
