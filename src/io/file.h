/* Reads matrix files by name. */
#ifndef SRLAB_IO_FILE_H
#define SRLAB_IO_FILE_H

#include "io/mat/mat.h"

/* Fills r->array from a file in any of the formats. */
bool file_read_matrix(Reading *r, const char *path);

/* Reads every variable of a .mat file. The caller frees the list, also after a failure. */
bool file_read_variables(Reading *r, const char *path, MatList *list);

#endif
