#include "io/formats.h"

#include "io/table/table.h"

#include <stdlib.h>

bool formats_read(Reading *r, Span bytes)
{
    Text text = {0};
    bool ok = text_decode(r, bytes, &text) && table_read(r, text);
    free(text.data);
    return ok;
}
