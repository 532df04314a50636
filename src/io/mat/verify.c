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

static bool frame_v4(Reading *r, Span s, size_t *count)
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

/* Fails the stream unless a numeric or sparse variable has the parts that it promises. */
static void verify_parts(Stream *s)
{
    uint64_t flags = take_part(s).words[0], class = flags & 0xFF;
    if (class < MAT_C_CHAR || class > MAT_C_UINT64)
        return;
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

bool mat_is_whole(const Library *library, const Framing *framing, Span variable)
{
    if (span_empty(variable))
        return true;
    Stream s = {.library = library,
                .big_endian = framing->big_endian,
                .plain = {variable.start + TAG, variable.end}};
    s.is_compressed = word_at(variable, 0, s.big_endian) == MAT_T_COMPRESSED;
    if (!s.is_compressed) {
        verify_parts(&s);
        return !s.failed;
    }
    s.zip.next_in = (Bytef *)s.plain.start;
    s.zip.avail_in = (uInt)span_size(s.plain);
    if (!library->inflate || library->inflateInit_(&s.zip, ZLIB_VERSION, sizeof s.zip) != Z_OK)
        return false;
    take(&s, NULL, TAG);
    verify_parts(&s);
    bool is_whole = !s.failed && reaches_end(&s);
    library->inflateEnd(&s.zip);
    return is_whole;
}

Span mat_take_variable(Framing *framing)
{
    Span *rest = &framing->rest;
    const char *start = rest->start;
    if (!span_empty(*rest))
        rest->start += TAG + word_at(*rest, 1, framing->big_endian);
    return (Span){start, rest->start};
}

static bool frame_v5(Reading *r, Span file, Framing *framing)
{
    bool big = framing->big_endian = file.start[126] == 'M';
    if (element_bits(file.start + 124, 2, big) == V73) {
        framing->count = SIZE_MAX;
        return true;
    }
    framing->rest.start = file.start + V5_HEADER;
    for (Framing ahead = *framing; !span_empty(ahead.rest); framing->count++) {
        Span s = ahead.rest;
        if (span_size(s) < TAG || word_at(s, 1, big) > span_size(s) - TAG)
            return truncated(r, framing->count);
        uint64_t type = word_at(mat_take_variable(&ahead), 0, big);
        if (type != MAT_T_MATRIX && type != MAT_T_COMPRESSED)
            return READING_FAIL(r, 0, "it is damaged: variable %zu is of no known kind",
                                framing->count + 1);
    }
    return true;
}

bool mat_frame(Reading *r, Span bytes, Framing *framing)
{
    *framing = (Framing){.rest = {bytes.end, bytes.end}};
    if (has_v5_header(bytes))
        return frame_v5(r, bytes, framing);
    if (v4_length(bytes) > 0)
        return frame_v4(r, bytes, &framing->count);
    return READING_FAIL(r, 0, "it is truncated or damaged: its .mat header is not whole");
}
