/* Decides what the commas and full stops inside numbers mean, or refuses to guess. */
#include "io/table/table.h"

static const char decimal_remedy[] = "{decimal=\",\"} or {decimal=\".\"}";
static const char delimiter_remedy[] =
    "{delimiter=\",\"} for separate entries, or {decimal=\",\"} for decimal commas";

/* Refuses the likes of 1,234 alone on every line. Notes the likes of 1,5E-03 and 1.234,5 alone on
 * every line, and of 1,5 on more than two. */
static bool check_pairs(Table *t)
{
    bool all_thousands = true, all_whole = true;
    for (size_t k = t->first_row; k < t->count; k++) {
        Span row = span_trim(t->rows[k].text);
        Number n;
        bool with_point = span_find(row, ',') && cell_parse(t, row, '.', &n);
        bool with_comma = span_find(row, ',') && cell_parse(t, row, ',', &n);
        if ((!with_point && !with_comma) || n.is_complex || *row.start == '"')
            return true;
        const char *comma = span_find(row, ',');
        row.start += is_sign(*row.start);
        size_t whole = span_digits(row), decimals = span_digits((Span){comma + 1, row.end});
        all_whole &= whole + 1 + decimals == span_size(row);
        all_thousands &= all_whole && whole <= 3 && decimals == 3;
    }
    Row first = t->rows[t->first_row];
    if (!all_thousands) {
        if (!all_whole || t->count - t->first_row > 2)
            reading_note(t->reading,
                         "read \"%s\" on line %zu as two entries, not as one number with a decimal "
                         "comma or marked thousands",
                         excerpt(span_trim(first.text)).text, first.line);
        return true;
    }
    t->reading->remedy = delimiter_remedy;
    return READING_FAIL(t->reading, first.line,
                        "\"%s\" is ambiguous: it could be two entries, or one number whose comma "
                        "marks decimals or thousands",
                        excerpt(span_trim(first.text)).text);
}

/* Refuses 1,05 and 1,000: an entry of its own would hardly begin with a needless zero. */
static bool check_leading_zeros(Table *t, Row row)
{
    bool quoted = false;
    for (const char *p = row.text.start + 1; p + 2 < row.text.end; p++) {
        quoted ^= p[-1] == '"';
        if (*p != ',' || p[1] != '0' || !is_digit(p[2]) || !is_digit(p[-1]) || quoted)
            continue;
        t->reading->remedy = delimiter_remedy;
        return READING_FAIL(t->reading, row.line,
                            "\"%s\" is ambiguous: the zero after a comma suggests that the comma "
                            "marks decimals or thousands, and does not separate entries",
                            excerpt(row.text).text);
    }
    return true;
}

/* Checks that commas which we only guessed to be delimiters are not parts of numbers. */
static bool check_comma_delimiter(Table *t)
{
    if (t->delimiter != ',' || !t->commas_separate || t->has_comma_header)
        return true;
    for (size_t k = t->first_row; k < t->count; k++)
        if (!check_leading_zeros(t, t->rows[k]))
            return false;
    return t->width != 2 || check_pairs(t);
}

/* A cell that shows which the decimal mark is, or that leaves it in doubt. */
typedef struct {
    Span cell;
    size_t line;
} Witness;

typedef struct {
    Witness point, comma, doubt, slight_doubt; /* 1.5 and 1,5 and 1,234 and 1.234 */
    bool grouped; /* some cell can only be read with its thousands marked */
} Evidence;

static void weigh(const Table *t, Witness w, Evidence *e)
{
    bool has_comma = span_find(w.cell, ','), has_point = span_find(w.cell, '.');
    bool is_news = (has_comma && !e->comma.line) || (has_point && !e->point.line);
    if (!is_news || span_size(w.cell) == 1 || *w.cell.start == '(')
        return;
    Number with_point, with_comma;
    bool point = cell_parse(t, w.cell, '.', &with_point);
    bool comma = cell_parse(t, w.cell, ',', &with_comma);
    if (!point && !comma)
        return;
    if (point != comma)
        e->grouped |= point ? with_point.grouped : with_comma.grouped;
    Witness *slot = !comma      ? &e->point
                    : !point    ? &e->comma
                    : has_comma ? &e->doubt
                                : &e->slight_doubt;
    if (!slot->line)
        *slot = w;
}

static Evidence gather(const Table *t)
{
    Evidence e = {0};
    for (size_t k = t->first_row; k < t->count; k++) {
        Cells cells = cells_from(t, k, t->first_col);
        for (Span cell; cells_next(&cells, &cell);)
            weigh(t, (Witness){cell, t->rows[k].line}, &e);
    }
    return e;
}

bool marks_detect(Table *t, bool *sure)
{
    Reading *r = t->reading;
    *sure = r->options.decimal != '\0';
    t->style.decimal = (char)(*sure ? r->options.decimal : '.');
    if (!check_comma_delimiter(t))
        return false;
    if (*sure)
        return true;
    Evidence e = gather(t);
    if (e.point.line && e.comma.line)
        return READING_FAIL(
            r, e.comma.line,
            "\"%s\" has a decimal comma, but \"%s\" on line %zu has a decimal point",
            excerpt(e.comma.cell).text, excerpt(e.point.cell).text, e.point.line);
    *sure = e.grouped || (t->delimiter == ',' && e.point.line);
    if (e.comma.line) {
        t->style.decimal = ',';
        if (t->delimiter == ' ')
            reading_note(r, "read the comma in \"%s\" on line %zu as a decimal mark",
                         excerpt(e.comma.cell).text, e.comma.line);
    } else if (e.doubt.line && !*sure) {
        return marks_refuse(t, e.doubt.line, e.doubt.cell);
    } else if (t->delimiter == ';' && e.slight_doubt.line && !e.point.line) {
        reading_note(r,
                     "read the full stop in \"%s\" on line %zu as a decimal point; if it marks "
                     "thousands, give {decimal=\",\"}",
                     excerpt(e.slight_doubt.cell).text, e.slight_doubt.line);
    }
    return true;
}

bool marks_refuse(Table *t, size_t line, Span cell)
{
    t->reading->remedy = decimal_remedy;
    return READING_FAIL(t->reading, line,
                        "\"%s\" is ambiguous: its %s could mark decimals or thousands",
                        excerpt(cell).text, span_find(cell, ',') ? "comma" : "full stop");
}
