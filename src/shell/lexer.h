/* Enough of Lua's lexer to tell code from strings and comments. It accepts any bytes. */
#ifndef SRLAB_SHELL_LEXER_H
#define SRLAB_SHELL_LEXER_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_KEYWORD, TOKEN_LITERAL, TOKEN_SYMBOL } TokenKind;

typedef struct {
    TokenKind kind;
    const char *text;
    size_t length;
} Token;

/* What is still to be read. Copy it to look ahead. */
typedef struct {
    const char *at, *end;
    bool cut_short; /* the text ended inside a string or a long comment */
} Lexer;

/* The next token, past spaces and comments. A > is always a token by itself, even in >> and >=. */
Token lexer_next(Lexer *lexer);

/* Whether the token is spelt so. */
bool token_is(Token token, const char *text);

#endif
