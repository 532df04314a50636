#include "shell/rewrite.h"

#include "shell/lexer.h"

#include <string.h>

/* Lua refuses to nest expressions this deep, so options inside more are left for it to refuse. */
enum { MAX_NESTING = 200 };

typedef struct {
    const char *source;
    const char *copied; /* the source before this has been written */
    char *out;
    Rewrite result;
    int nesting;                      /* how many lists of options are open */
    size_t brackets[MAX_NESTING + 1]; /* how many brackets are open in each */
} Rewriter;

static void put(Rewriter *r, const char *text, size_t length)
{
    if (r->out)
        memcpy(r->out + r->result.length, text, length);
    r->result.length += length;
}

/* Writes the source up to `end`. */
static void copy_to(Rewriter *r, const char *end)
{
    put(r, r->copied, (size_t)(end - r->copied));
    r->copied = end;
}

static void replace(Rewriter *r, Token token, const char *text)
{
    copy_to(r, token.text);
    put(r, text, strlen(text));
    r->copied += token.length;
    r->result.changed = true;
}

/* Whether the next tokens are a name and a single =. */
static bool key_follows(Lexer ahead)
{
    return lexer_next(&ahead).kind == TOKEN_NAME && token_is(lexer_next(&ahead), "=");
}

/* Whether a name before `use` stands where a local variable could be declared. */
static bool may_be_local(const Rewriter *r, Token use)
{
    Lexer lexer = {.at = r->source, .end = use.text};
    bool declares = false;
    for (Token t = lexer_next(&lexer); t.kind != TOKEN_END; t = lexer_next(&lexer)) {
        if (declares && t.length == use.length && memcmp(t.text, use.text, t.length) == 0)
            return true;
        declares = token_is(t, "local") || token_is(t, "function") || token_is(t, "for") ||
                   token_is(t, ",") || token_is(t, "(");
    }
    return false;
}

/* A table drops a key whose value is nil, so method=jhmsh or cure=ture would silently give the
 * default. Where the next value is just a global name, this makes nil an error. */
static void guard_value(Rewriter *r, Lexer ahead)
{
    Token name = lexer_next(&ahead);
    Token after = lexer_next(&ahead);
    if (name.kind != TOKEN_NAME || !(token_is(after, ",") || token_is(after, ">")) ||
        may_be_local(r, name))
        return;
    static const char *const between[] = {"==nil and error('the option value ",
                                          " is not defined; if it is text, write \"",
                                          "\".',0) or "};
    copy_to(r, name.text + name.length);
    for (size_t k = 0; k < sizeof between / sizeof *between; k++) {
        put(r, between[k], strlen(between[k]));
        put(r, name.text, name.length);
    }
}

/* Follows a symbol inside options. Returns whether it ends them. */
static bool follow(Rewriter *r, Token symbol, Lexer ahead)
{
    size_t *brackets = &r->brackets[r->nesting];
    char c = symbol.text[0];
    if (c == '(' || c == '[' || c == '{') {
        ++*brackets;
    } else if (c == ')' || c == ']' || c == '}') {
        if (*brackets > 0)
            --*brackets;
        else if (r->result.stray == 0)
            r->result.stray = (size_t)(symbol.text - r->source);
    } else if (*brackets == 0 && token_is(symbol, "=")) {
        guard_value(r, ahead);
    } else if (*brackets == 0 && c == '>') {
        replace(r, symbol, "}");
        r->nesting--;
        return true;
    }
    return false;
}

Rewrite rewrite_options(const char *source, size_t length, char *out)
{
    Rewriter r = {.source = source, .copied = source, .out = out};
    Lexer lexer = {.at = source, .end = source + length};
    bool after_function = false; /* the last token was a name, or the end of other options */
    for (Token token = lexer_next(&lexer); token.kind != TOKEN_END; token = lexer_next(&lexer)) {
        bool closes = false;
        if (after_function && token_is(token, "<") && key_follows(lexer) &&
            r.nesting < MAX_NESTING) {
            replace(&r, token, ":with{");
            r.brackets[++r.nesting] = 0;
        } else if (r.nesting > 0 && token.kind == TOKEN_SYMBOL) {
            closes = follow(&r, token, lexer);
        }
        after_function = closes || token.kind == TOKEN_NAME;
    }
    copy_to(&r, lexer.end);
    r.result.unclosed = r.nesting > 0;
    return r.result;
}
