/* Readline's completion, with the word and its candidates chosen by a Lua function. */
#include "shell/shell.h"

#include <stdio.h>
#include <string.h>

#include <readline/readline.h>

static lua_State *state;
static int completer; /* its stack index; the last list that it gave is kept just above it */

/* Calls the completer on the text before the cursor, for a list and the length of the word. */
static int call_completer(lua_State *L)
{
    lua_pushlstring(L, rl_line_buffer, (size_t)rl_point);
    lua_call(L, 1, 2);
    luaL_checktype(L, 1, LUA_TTABLE);
    return 2;
}

/* Asks for the candidates. Readline finds the word by the characters that end words, so it is told
 * of only the one that stands before the completer's word. */
static char *find_word(void)
{
    static char boundary[2];
    boundary[0] = '\0';
    if (!state)
        return boundary;
    lua_settop(state, completer);
    lua_pushcfunction(state, call_completer);
    lua_pushvalue(state, completer);
    if (lua_pcall(state, 1, 2, 0) == LUA_OK) {
        lua_Integer length = lua_tointeger(state, -1);
        if (length >= 0 && length < rl_point)
            boundary[0] = rl_line_buffer[rl_point - length - 1];
    }
    lua_pop(state, 1);
    return boundary;
}

/* Gives Readline the candidates one at a time. */
static char *next_candidate(const char *word, int given)
{
    (void)word;
    if (!state || !lua_istable(state, completer + 1))
        return NULL;
    bool found = lua_rawgeti(state, completer + 1, given + 1) == LUA_TSTRING;
    char *candidate = found ? strdup(lua_tostring(state, -1)) : NULL;
    lua_pop(state, 1);
    return candidate;
}

static char **complete(const char *word, int start, int end)
{
    (void)start;
    (void)end;
    rl_attempted_completion_over = 1;
    rl_completion_suppress_append = 1;
    return rl_completion_matches(word, next_candidate);
}

void completion_start(void)
{
    rl_basic_quote_characters = "";
    rl_completion_word_break_hook = find_word;
    rl_attempted_completion_function = complete;
    rl_variable_bind("show-all-if-ambiguous", "on");
}

void completion_use(lua_State *L, int index)
{
    state = L;
    completer = index;
}
