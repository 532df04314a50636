/* The option syntax: f<key=value> becomes f:with{key=value}. */
#ifndef SRLAB_SHELL_REWRITE_H
#define SRLAB_SHELL_REWRITE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t length; /* of the rewritten text */
    bool changed;  /* the source uses the option syntax */
    bool unclosed; /* the source ends before the > of some options */
    size_t stray;  /* the offset of a bracket that came where a > was due, or 0 */
} Rewrite;

/* Writes the rewritten source to `out`, or only measures it if `out` is NULL.
 * Valid Lua is copied byte for byte, and every token stays on its line. */
Rewrite rewrite_options(const char *source, size_t length, char *out);

#endif
