/* The option rewriter on any bytes: it stays in bounds, keeps the lines, and leaves valid Lua
 * alone. */
#include "shell/rewrite.h"

#include <lauxlib.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool is_valid_lua(const char *source, size_t length)
{
    lua_State *L = luaL_newstate();
    bool valid = luaL_loadbufferx(L, source, length, "=input", "t") == LUA_OK;
    lua_close(L);
    return valid;
}

static size_t count_line_ends(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t k = 0; k < length; k++)
        count += text[k] == '\n' || text[k] == '\r';
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *source = (const char *)data;
    Rewrite measured = rewrite_options(source, size, NULL);
    char *out = malloc(measured.length > 0 ? measured.length : 1);
    if (!out)
        return 0;
    Rewrite written = rewrite_options(source, size, out);
    bool same = written.length == size && memcmp(out, source, size) == 0;
    if (written.length != measured.length || same == written.changed ||
        count_line_ends(out, written.length) != count_line_ends(source, size) ||
        (written.changed && is_valid_lua(source, size)))
        abort();
    free(out);
    return 0;
}
