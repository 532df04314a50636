/* Fuzzes the decoder and the reader of tables. A first byte below 8 marks a second of options. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Reading r = {.options.max_order = FUZZ_MAX_ORDER};
    if (size >= 2 && data[0] < 8) {
        r.options.origin = (Origin)(data[0] % 4);
        r.options.skip = data[0] / 4;
        r.options.delimiter = "\0,;\t "[data[1] % 5];
        r.options.decimal = "\0.,"[data[1] / 5 % 3];
        r.options.header = (Choice)(data[1] / 15 % 3);
        r.options.index = (Choice)(data[1] / 45 % 3);
        data += 2;
        size -= 2;
    }
    return fuzz_finish(&r, formats_read(&r, fuzz_span(data, size)), (Format)(size % 3));
}
