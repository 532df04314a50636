#include "shell/lexer.h"

#include <string.h>

/* The byte `ahead` places on, or -1 past the end. */
static int peek(const Lexer *lexer, size_t ahead)
{
    return ahead < (size_t)(lexer->end - lexer->at) ? (unsigned char)lexer->at[ahead] : -1;
}

/* Lua's classes of bytes, which unlike those of <ctype.h> do not depend on the locale. */
static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_word(int c)
{
    return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_newline(int c)
{
    return c == '\n' || c == '\r';
}

static bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static void skip_while(Lexer *lexer, bool (*test)(int))
{
    while (test(peek(lexer, 0)))
        lexer->at++;
}

/* The length of a long bracket such as [==[ or ]] that starts here, or 0. */
static size_t long_bracket(const Lexer *lexer, int bracket)
{
    if (peek(lexer, 0) != bracket)
        return 0;
    size_t length = 1;
    while (peek(lexer, length) == '=')
        length++;
    return peek(lexer, length) == bracket ? length + 1 : 0;
}

/* Passes a long string, if one starts here. */
static bool skip_long_string(Lexer *lexer)
{
    size_t length = long_bracket(lexer, '[');
    if (length == 0)
        return false;
    lexer->at += length;
    while (lexer->at < lexer->end && long_bracket(lexer, ']') != length)
        lexer->at++;
    lexer->cut_short = lexer->at == lexer->end;
    lexer->at += lexer->cut_short ? 0 : length;
    return true;
}

/* Passes what follows a backslash, as far as it could be taken for the end of the string. */
static void skip_escape(Lexer *lexer)
{
    int c = peek(lexer, 0);
    if (c < 0)
        return;
    lexer->at++;
    if (c == 'z')
        skip_while(lexer, is_space);
    else if (is_newline(c) && is_newline(peek(lexer, 0)) && peek(lexer, 0) != c)
        lexer->at++;
}

/* Passes a quoted string. An unfinished one ends with its line. */
static void skip_quoted(Lexer *lexer)
{
    char quote = *lexer->at++;
    while (lexer->at < lexer->end && !is_newline(*lexer->at)) {
        char c = *lexer->at++;
        if (c == quote)
            return;
        if (c == '\\')
            skip_escape(lexer);
    }
    lexer->cut_short = lexer->at == lexer->end;
}

/* Passes spaces and comments. */
static void skip_blanks(Lexer *lexer)
{
    skip_while(lexer, is_space);
    while (peek(lexer, 0) == '-' && peek(lexer, 1) == '-') {
        lexer->at += 2;
        if (!skip_long_string(lexer))
            while (lexer->at < lexer->end && !is_newline(*lexer->at))
                lexer->at++;
        skip_while(lexer, is_space);
    }
}

/* Passes one token. The sign of an exponent is left to be read as a symbol, which does no harm. */
static TokenKind skip_token(Lexer *lexer)
{
    int c = peek(lexer, 0);
    if (c < 0)
        return TOKEN_END;
    if (is_digit(c)) {
        while (is_word(peek(lexer, 0)) || peek(lexer, 0) == '.')
            lexer->at++;
        return TOKEN_LITERAL;
    }
    if (is_word(c)) {
        skip_while(lexer, is_word);
        return TOKEN_NAME;
    }
    if (c == '"' || c == '\'') {
        skip_quoted(lexer);
        return TOKEN_LITERAL;
    }
    if (skip_long_string(lexer))
        return TOKEN_LITERAL;
    int next = peek(lexer, 1);
    bool is_pair = (next == '=' && (c == '=' || c == '<' || c == '~')) || (c == '<' && next == '<');
    lexer->at += is_pair ? 2 : 1;
    return TOKEN_SYMBOL;
}

static bool is_keyword(Token token)
{
    static const char *const keywords[] = {"and",   "break", "do",       "else", "elseif", "end",
                                           "false", "for",   "function", "goto", "if",     "in",
                                           "local", "nil",   "not",      "or",   "repeat", "return",
                                           "then",  "true",  "until",    "while"};
    for (size_t k = 0; k < sizeof keywords / sizeof *keywords; k++)
        if (token_is(token, keywords[k]))
            return true;
    return false;
}

Token lexer_next(Lexer *lexer)
{
    skip_blanks(lexer);
    Token token = {.text = lexer->at};
    token.kind = skip_token(lexer);
    token.length = (size_t)(lexer->at - token.text);
    if (token.kind == TOKEN_NAME && is_keyword(token))
        token.kind = TOKEN_KEYWORD;
    return token;
}

bool token_is(Token token, const char *text)
{
    return token.length > 0 && token.text[0] == text[0] && token.length == strlen(text) &&
           memcmp(token.text, text, token.length) == 0;
}
