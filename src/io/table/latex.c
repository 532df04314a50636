/* Cuts a LaTeX matrix into rows, and respells its entries as plain numbers, in place. */
#include "io/table/table.h"

bool latex_detect(Span text)
{
    if (!span_find(text, '\\') && !span_find(text, '&'))
        return false;
    bool found = false; /* on the last line, since a title may hold anything */
    while (!span_empty(text)) {
        Span line = span_trim(span_take_line(&text));
        if (span_empty(line) || table_is_comment(line))
            continue;
        if (span_search(line, "\\begin{") || span_search(line, "\\end{") ||
            span_search(line, "\\hline"))
            return true;
        const char *mark = span_find(line, '&');
        bool in_words = mark && is_letter(span_at(span_trim((Span){mark + 1, line.end}), 0));
        found = (mark && !in_words) || span_search(line, "\\\\");
    }
    return found;
}

/* Takes {...}, or [...] for that opening, and gives what is inside. */
static bool take_group(Span *s, char open, Span *inside)
{
    char close = open == '{' ? '}' : ']';
    if (span_at(*s, 0) != open)
        return false;
    int depth = 0;
    for (size_t k = 0; k < span_size(*s) && k < LOOK_AHEAD && s->start[k] != '\n'; k++) {
        depth += (s->start[k] == open) - (s->start[k] == close);
        if (depth == 0) {
            *inside = (Span){s->start + 1, s->start + k};
            s->start += k + 1;
            return true;
        }
    }
    return false;
}

/* Takes a group in braces, or the single digit that may stand for one. */
static bool take_argument(Span *s, Span *inside)
{
    if (!is_digit(span_at(*s, 0)))
        return take_group(s, '{', inside);
    *inside = (Span){s->start, s->start + 1};
    s->start++;
    return true;
}

/* Takes one of the commands in a list that ends with NULL. */
static bool take_command(Span *s, const char *const *names)
{
    for (; span_at(*s, 0) == '\\' && *names; names++) {
        Span rest = {s->start + 1, s->end};
        if (span_take(&rest, *names) && !(is_letter(**names) && is_letter(span_at(rest, 0)))) {
            *s = rest;
            return true;
        }
    }
    return false;
}

#define TAKE_COMMAND(s, ...) take_command(s, (const char *const[]){__VA_ARGS__, NULL})

/* Takes markup that has no bearing on the values. */
static bool take_decoration(Span *s)
{
    Span inside, name;
    if (TAKE_COMMAND(s, "begin")) {
        bool named = take_group(s, '{', &name);
        take_group(s, '[', &inside);
        if (named && (span_is(name, "array") || span_is(name, "tabular")))
            take_group(s, '{', &inside);
        return true;
    }
    if (TAKE_COMMAND(s, "end", "phantom", "hphantom", "label", "color", "textcolor", "cline")) {
        take_group(s, '{', &inside);
        return true;
    }
    if (TAKE_COMMAND(s, "left", "right")) {
        s->start += is_one_of(span_at(*s, 0), "()[].");
        return true;
    }
    return TAKE_COMMAND(s, "hline", "toprule", "midrule", "bottomrule", "mathrm", "mathbf", "text",
                        "textbf", "num", "displaystyle", "[", "]", "(", ")", "!") ||
           span_take(s, "$");
}

typedef struct {
    Span in;
    char *out;
    const char *row; /* where the present row begins in the output */
} Rewrite;

static void emit(Rewrite *w, Span s)
{
    memmove(w->out, s.start, span_size(s));
    w->out += span_size(s);
}

/* The last character written to this row that is not blank, or '&'. */
static char last_written(Rewrite *w)
{
    while (w->out > w->row && w->out[-1] == ' ')
        w->out--;
    return (char)(w->out > w->row ? w->out[-1] : '&');
}

/* Whether nothing at the start of `s` would continue a number. */
static bool ends_number(Span s)
{
    span_skip_blanks(&s);
    return !is_one_of(span_at(s, 0), "0123456789.{") && !TAKE_COMMAND(&s, "times", "cdot");
}

/* Respells "\times 10^{k}" as "ek", and a "10^{k}" that begins a number as "1ek". */
static bool rewrite_power(Rewrite *w)
{
    Span rest = w->in, exponent;
    bool is_factor = TAKE_COMMAND(&rest, "times", "cdot");
    while (is_factor && (span_take(&rest, " ") || TAKE_COMMAND(&rest, ",", "!")))
        continue;
    if (!span_take(&rest, "10^") || !take_argument(&rest, &exponent) || !ends_number(rest))
        return false;
    if (is_one_of(last_written(w), "&+-\n") == is_factor)
        return false;
    emit(w, span_of(is_factor ? "e" : "1e"));
    emit(w, exponent);
    w->in = rest;
    return true;
}

/* Respells "\frac{p}{q}" as "p/q", unless digits before or after it would run into it. */
static bool rewrite_fraction(Rewrite *w)
{
    Span rest = w->in, above, below;
    Number n;
    if (!TAKE_COMMAND(&rest, "frac", "tfrac", "dfrac") || !take_argument(&rest, &above) ||
        !take_argument(&rest, &below) || !is_one_of(last_written(w), "&+-\n") ||
        !ends_number(rest) || !number_parse(below, NUMBER_PLAIN, &n) || n.is_complex ||
        !number_parse(above, NUMBER_PLAIN, &n) || n.is_complex)
        return false;
    emit(w, above);
    emit(w, span_of("/"));
    emit(w, below);
    w->in = rest;
    return true;
}

/* Rewrites the next piece of a row. What is not understood stays, and is refused as an entry. */
static void rewrite_piece(Rewrite *w)
{
    if (rewrite_power(w) || rewrite_fraction(w) || take_decoration(&w->in))
        return;
    if (TAKE_COMMAND(&w->in, "infty")) {
        emit(w, span_of("Inf"));
    } else if (TAKE_COMMAND(&w->in, "cdot")) {
        emit(w, span_of("·"));
    } else if (TAKE_COMMAND(&w->in, ",")) { /* before three digits, it only groups them */
        if (span_digits(w->in) != 0 && span_digits(w->in) != 3)
            *w->out++ = ' ';
    } else if (TAKE_COMMAND(&w->in, "quad", "qquad", ";", " ") || span_take(&w->in, "~")) {
        *w->out++ = ' ';
    } else if (span_at(w->in, 0) == '%') {
        const char *end = span_find(w->in, '\n');
        w->in.start = end ? end : w->in.end;
    } else {
        char c = *w->in.start++;
        if (c != '{' && c != '}')
            *w->out++ = c;
    }
}

/* Adds a row unless it is blank. */
static bool add_row(Table *t, Span row, size_t line)
{
    Span text = span_trim(row);
    return span_empty(text) ||
           table_add_row(t, text, line + span_count((Span){row.start, text.start}, '\n'));
}

/* Checks that what stands outside the environment is a name and "=", or punctuation: a factor,
 * a sign or a power there would change the matrix. */
static bool check_outside(Table *t, Span outside, size_t line, bool is_before)
{
    Span text = span_trim(outside);
    if (span_empty(text) ||
        (is_before ? text.end[-1] == '=' : span_is(text, ".") || span_is(text, ",")))
        return true;
    return READING_FAIL(t->reading, line + span_count((Span){outside.start, text.start}, '\n'),
                        "\"%s\" stands outside the matrix; only one matrix is read, and nothing "
                        "is evaluated",
                        excerpt(text).text);
}

/* Whether `s` begins with \begin or \end, as `command` says, of a matrix, array or table. */
static bool is_boundary(Span s, const char *command)
{
    Span name;
    return TAKE_COMMAND(&s, command) && take_group(&s, '{', &name) &&
           (span_search(name, "matrix") || span_is(name, "array") || span_is(name, "tabular"));
}

/* Takes the end of a row. Lua's quotes turn two backslashes into one, which serves in text that
 * `may_be_halved`. */
static bool take_row_end(Span *s, bool may_be_halved)
{
    char next = span_at(*s, 1);
    bool is_halved = may_be_halved && span_at(*s, 0) == '\\' &&
                     (next == '\0' || is_blank(next) || is_digit(next) || is_sign(next));
    s->start += is_halved;
    return is_halved || TAKE_COMMAND(s, "\\", "cr");
}

bool latex_split(Table *t, char *start, const char *end, size_t line)
{
    Rewrite w = {{start, end}, start, start};
    bool may_be_halved =
        !span_search(w.in, "\\\\") && !span_search(w.in, "\\cr") && !span_search(w.in, "\\begin");
    t->is_literal = !span_search(w.in, "{tabular}");
    t->delimiter = '&';
    for (bool more = true, closed = false; more;) {
        more = !span_empty(w.in);
        bool opens = !closed && is_boundary(w.in, "begin"), closes = is_boundary(w.in, "end");
        if (more && !opens && !closes && !take_row_end(&w.in, may_be_halved)) {
            rewrite_piece(&w);
            continue;
        }
        Span piece = {w.row, w.out}, spacing;
        if (opens && t->count > 0)
            return READING_FAIL(t->reading, line, "a matrix begins inside another");
        if (!(opens || closed ? check_outside(t, piece, line, opens) : add_row(t, piece, line)))
            return false;
        if (opens || closes)
            take_decoration(&w.in);
        else
            take_group(&w.in, '[', &spacing);
        closed |= closes;
        line += span_count(piece, '\n');
        w.row = w.out;
    }
    return true;
}
