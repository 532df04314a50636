/* A walk along the lines of text that counts them, and passes over the blank ones. */
#ifndef SRLAB_IO_LINES_H
#define SRLAB_IO_LINES_H

#include "io/span.h"

typedef struct {
    Span rest;
    size_t number; /* of the line last taken */
} Lines;

/* Takes the next line that is not blank, trimmed. */
static inline bool lines_next(Lines *lines, Span *line)
{
    for (size_t number = lines->number + 1; !span_empty(lines->rest); number++) {
        *line = span_trim(span_take_line(&lines->rest));
        if (!span_empty(*line)) {
            lines->number = number;
            return true;
        }
    }
    return false;
}

#endif
