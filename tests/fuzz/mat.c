/* Fuzzes our check of a .mat file's framing. What it passes goes to matio, in a child process. */
#include "fuzz.h"

#include "io/mat/library.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Reading r = {.options.max_order = FUZZ_MAX_ORDER};
    const Library *library = library_load(&r);
    fuzz_require(library, "matio loads", r.error);
    Span bytes = fuzz_span(data, size);
    Framing framing;
    if (mat_detect(bytes) && mat_frame(&r, bytes, &framing))
        while (!span_empty(framing.rest))
            mat_is_whole(library, &framing, mat_take_variable(&framing));
    return 0;
}
