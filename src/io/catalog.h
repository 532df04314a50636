/* Picks the wanted variable from a file that may hold several. */
#ifndef SRLAB_IO_CATALOG_H
#define SRLAB_IO_CATALOG_H

#include "io/reading.h"

/* Starts as all zeros. */
typedef struct {
    size_t count, matches, listed;
    char list[400];
} Catalog;

/* Enters a variable, with a few words on what it is. Says whether it is the one to read. */
bool catalog_add(Catalog *c, const Reading *r, Span name, const char *what);

/* Fails, listing the variables, unless exactly one was the one to read. */
bool catalog_check(const Catalog *c, Reading *r);

#endif
