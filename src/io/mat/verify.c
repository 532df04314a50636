/* Recognises .mat files, and checks the framing of versions 4 to 7. HDF5 checks that of 7.3. */
#include "io/element.h"
#include "io/mat/library.h"

enum { V4_HEADER = 20, V5_HEADER = 128, TAG = 8, V73 = 0x0200 };

static uint64_t word_at(Span s, size_t k, bool big_endian)
{
    return element_bits(s.start + 4 * k, 4, big_endian);
}

/* The length of the version 4 variable that `s` begins with, or 0 if its header is not one.
 * The header is: a code for the byte order and types, rows, columns, complex, name length. */
static uint64_t v4_length(Span s)
{
    static const uint64_t element_sizes[] = {8, 4, 4, 2, 2, 1};
    if (span_size(s) < V4_HEADER)
        return 0;
    bool big = word_at(s, 0, false) > 52;
    uint64_t code = word_at(s, 0, big) - (big ? 1000 : 0);
    uint64_t is_complex = word_at(s, 3, big), name = word_at(s, 4, big);
    if (code > 52 || code % 10 > 2 || is_complex > 1 || name < 2 || name > 4096)
        return 0;
    uint64_t entries = word_at(s, 1, big) * word_at(s, 2, big);
    if (entries > UINT64_MAX / 32)
        return UINT64_MAX;
    return V4_HEADER + name + entries * element_sizes[code / 10] * (1 + is_complex);
}

static bool has_v5_header(Span s)
{
    return span_size(s) >= V5_HEADER &&
           (memcmp(s.start + 124, "\0\1IM", 4) == 0 || memcmp(s.start + 124, "\1\0MI", 4) == 0 ||
            memcmp(s.start + 124, "\0\2IM", 4) == 0 || memcmp(s.start + 124, "\2\0MI", 4) == 0);
}

bool mat_detect(Span bytes)
{
    return has_v5_header(bytes) || v4_length(bytes) > 0 ||
           span_begins(bytes, "MATLAB 5.0 MAT-file") || span_begins(bytes, "MATLAB 7.3 MAT-file");
}

static bool truncated(Reading *r, size_t before)
{
    return READING_FAIL(r, 0, "it is truncated or damaged: the file ends inside variable %zu",
                        before + 1);
}

static bool verify_v4(Reading *r, Span s, size_t *count)
{
    for (; !span_empty(s); ++*count) {
        uint64_t length = v4_length(s);
        if (length == 0)
            return truncated(r, *count);
        bool big = word_at(s, 0, false) > 52;
        if (length > span_size(s))
            return reading_check_size(r, 0, word_at(s, 1, big), word_at(s, 2, big)) &&
                   truncated(r, *count);
        s.start += length;
    }
    return true;
}

/* One variable of version 5, plain or compressed, read as a stream. */
typedef struct {
    const Library *library;
    bool big_endian, is_compressed, failed;
    Span plain;
    z_stream zip;
} Stream;

/* Takes `size` bytes into `out`, or passes over them if that is NULL. */
static void take(Stream *s, char *out, uint64_t size)
{
    if (!s->is_compressed) {
        s->failed |= size > span_size(s->plain);
        if (!s->failed && out)
            memcpy(out, s->plain.start, (size_t)size);
        s->plain.start += s->failed ? 0 : size;
        return;
    }
    char scratch[1 << 15];
    while (size > 0 && !s->failed) {
        uInt step = (uInt)(size < sizeof scratch ? size : sizeof scratch);
        s->zip.next_out = (Bytef *)(out ? out : scratch);
        s->zip.avail_out = step;
        int status = s->library->inflate(&s->zip, Z_NO_FLUSH);
        s->failed = (status != Z_OK && status != Z_STREAM_END) || s->zip.avail_out > 0;
        size -= step;
    }
}

/* A part of a variable, with its first two words. */
typedef struct {
    uint64_t type, size, words[2];
} Part;

/* Takes a part. One of up to four bytes is packed into its tag; others are padded to eight. */
static Part take_part(Stream *s)
{
    char bytes[2 * TAG] = {0};
    Span all = {bytes, bytes + sizeof bytes};
    take(s, bytes, TAG);
    uint64_t first = word_at(all, 0, s->big_endian), second = word_at(all, 1, s->big_endian);
    if (first >> 16)
        return (Part){first & 0xFFFF, first >> 16, {second, 0}};
    if (second > 0) {
        take(s, bytes + TAG, TAG);
        take(s, NULL, (second - 1) / TAG * TAG);
    }
    return (Part){first, second, {word_at(all, 2, s->big_endian), word_at(all, 3, s->big_endian)}};
}

/* The number of elements in a part of numbers, or UINT64_MAX if it holds something else. */
static uint64_t count_numbers(Part part)
{
    static const uint64_t sizes[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
    return part.type <= MAT_T_UINT64 && sizes[part.type] ? part.size / sizes[part.type]
                                                         : UINT64_MAX;
}

/* Checks that a numeric or sparse variable has the parts, and the entries, that it promises. */
static bool verify_parts(Reading *r, Stream *s)
{
    uint64_t flags = take_part(s).words[0], class = flags & 0xFF;
    if (class < MAT_C_CHAR || class > MAT_C_UINT64)
        return true;
    Part dimensions = take_part(s);
    uint64_t entries = dimensions.words[0] * dimensions.words[1];
    take_part(s); /* the name */
    for (int k = 0; k < 2 && class == MAT_C_SPARSE; k++)
        take_part(s); /* the row indices and the starts of the columns */
    bool is_full = class >= MAT_C_DOUBLE && dimensions.size == 8;
    for (int k = 0; k < (flags & MAT_F_COMPLEX ? 2 : 1) && entries > 0 && !s->failed; k++) {
        if (count_numbers(take_part(s)) != entries && is_full)
            s->failed = true;
    }
    return !s->failed || reading_check_size(r, 0, dimensions.words[0], dimensions.words[1]);
}

/* Inflates the rest of a stream, since only its end has the checksum. */
static bool reaches_end(Stream *s)
{
    char scratch[1 << 15];
    int status = Z_OK;
    while (status == Z_OK) {
        s->zip.next_out = (Bytef *)scratch;
        s->zip.avail_out = sizeof scratch;
        status = s->library->inflate(&s->zip, Z_NO_FLUSH);
    }
    return status == Z_STREAM_END;
}

static bool verify_variable(Reading *r, Stream *s, size_t before)
{
    const Library *library = s->library;
    if (s->is_compressed) {
        s->zip.next_in = (Bytef *)s->plain.start;
        s->zip.avail_in = (uInt)span_size(s->plain);
        if (!library->inflate ||
            library->inflateInit_(&s->zip, ZLIB_VERSION, sizeof s->zip) != Z_OK)
            return READING_FAIL(r, 0, "it is compressed, and zlib is not available");
        take(s, NULL, TAG);
    }
    bool within_limit = verify_parts(r, s);
    if (s->is_compressed) {
        s->failed = s->failed || !reaches_end(s);
        library->inflateEnd(&s->zip);
    }
    return within_limit &&
           (!s->failed ||
            READING_FAIL(
                r, 0,
                "it is damaged: the entries of variable %zu do not match its size or its checksum",
                before + 1));
}

static bool verify_v5(Reading *r, const Library *library, Span file, size_t *count)
{
    bool big = file.start[126] == 'M';
    if (element_bits(file.start + 124, 2, big) == V73) {
        *count = SIZE_MAX;
        return true;
    }
    for (Span s = {file.start + V5_HEADER, file.end}; !span_empty(s); ++*count) {
        if (span_size(s) < TAG || word_at(s, 1, big) > span_size(s) - TAG)
            return truncated(r, *count);
        uint64_t type = word_at(s, 0, big);
        Span body = {s.start + TAG, s.start + TAG + word_at(s, 1, big)};
        if (type != MAT_T_MATRIX && type != MAT_T_COMPRESSED)
            return READING_FAIL(r, 0, "it is damaged: variable %zu is of no known kind",
                                *count + 1);
        Stream stream = {.library = library,
                         .big_endian = big,
                         .is_compressed = type == MAT_T_COMPRESSED,
                         .plain = body};
        if (!verify_variable(r, &stream, *count))
            return false;
        s.start = body.end;
    }
    return true;
}

bool mat_verify(Reading *r, const Library *library, Span bytes, size_t *count)
{
    *count = 0;
    if (has_v5_header(bytes))
        return verify_v5(r, library, bytes, count);
    if (v4_length(bytes) > 0)
        return verify_v4(r, bytes, count);
    return READING_FAIL(r, 0, "it is truncated or damaged: its .mat header is not whole");
}
