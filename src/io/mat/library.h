/* What the files of this folder share. matio needs dozens of other libraries, which would slow
 * every start, so it is loaded at its first use. */
#ifndef SRLAB_IO_MAT_LIBRARY_H
#define SRLAB_IO_MAT_LIBRARY_H

#include "io/mat/mat.h"

#include <matio.h>
#include <zlib.h>

#define FILE_FUNCTIONS(X) X(Mat_Open) X(Mat_CreateVer) X(Mat_Close) X(Mat_LogInitFunc)
#define READ_FUNCTIONS(X) X(Mat_VarReadNextInfo) X(Mat_VarReadDataAll) X(Mat_VarFree)
#define WRITE_FUNCTIONS(X) X(Mat_VarCreate) X(Mat_VarWrite)
#define MATIO_FUNCTIONS(X) FILE_FUNCTIONS(X) READ_FUNCTIONS(X) WRITE_FUNCTIONS(X)

/* These come from the zlib that matio loads, and are NULL if it was built without. */
#define ZLIB_FUNCTIONS(X) X(inflateInit_) X(inflate) X(inflateEnd)

#define DECLARE_POINTER(name) __typeof__(name) *(name);

typedef struct {
    MATIO_FUNCTIONS(DECLARE_POINTER)
    ZLIB_FUNCTIONS(DECLARE_POINTER)
} Library;

/* Loads matio, or gives NULL and an error. */
const Library *library_load(Reading *r);

/* The first error that matio has logged since it was last asked for, or "". */
const char *library_complaint(void);

/* matio trusts the lengths in a file and skips its checksums, so it would give zeros or stray bytes
 * for missing entries. We check them first. HDF5 does that for version 7.3. */
typedef struct {
    size_t count; /* of variables, or SIZE_MAX if it is not known */
    bool big_endian;
    Span rest; /* the variables not yet taken; empty but in versions 5 to 7 */
} Framing;

/* Checks that the variables fill the file exactly. */
bool mat_frame(Reading *r, Span bytes, Framing *framing);

/* Takes the bytes of the next variable. */
Span mat_take_variable(Framing *framing);

/* Whether a variable so taken has the entries that its size promises, and the right checksum. */
bool mat_is_whole(const Library *library, const Framing *framing, Span variable);

/* A few words on a variable, such as "3x5" or "struct". */
Excerpt mat_describe(const matvar_t *variable);

/* Checks, before its data is read, that a variable is a numeric matrix within the limit. */
bool mat_check_matrix(Reading *r, const matvar_t *variable);

/* Fills r->array from a checked variable whose data has been read. */
bool mat_to_array(Reading *r, const matvar_t *variable);

/* Whether a variable is one row of characters. */
bool mat_is_text(const matvar_t *variable);

/* Converts text, or a single integer or logical value, to a value that owns its data.
 * Gives false for any other variable. */
bool mat_to_scalar(const matvar_t *variable, MatValue *value);

#endif
