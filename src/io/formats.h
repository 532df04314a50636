/* The matrix file formats that we read and write ourselves. For .mat files, see mat/mat.h. */
#ifndef SRLAB_IO_FORMATS_H
#define SRLAB_IO_FORMATS_H

#include "io/reading.h"

#include <stdio.h>

/* Fills r->array from the contents of a file, in whichever format they are. */
bool formats_read(Reading *r, Span bytes);

#endif
