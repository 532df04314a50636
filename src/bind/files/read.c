/* Hands what a reader found over to Lua. */
#include "bind/files/files.h"
#include "bind/matrix/matrix.h"
#include "io/formats.h"

#include <stdlib.h>

static int release_reading(lua_State *L)
{
    Reading *r = lua_touserdata(L, 1);
    free(r->array.data);
    r->array.data = NULL;
    return 0;
}

/* Pushes a reading whose memory is freed when the calling function returns or raises. */
static Reading *push_reading(lua_State *L)
{
    Reading *r = bind_scratch(L, 1, sizeof *r);
    *r = (Reading){.options = {.max_order = MATRIX_MAX_ORDER, .stop = &bind_interrupt}};
    if (luaL_newmetatable(L, "srlab.reading")) {
        lua_pushcfunction(L, release_reading);
        lua_setfield(L, -2, "__close");
        lua_pushcfunction(L, release_reading);
        lua_setfield(L, -2, "__gc");
    }
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);
    return r;
}

static void push_array(lua_State *L, const Array *a, const char *who)
{
    Matrix *m = matrix_alloc(L, (lua_Integer)a->rows, (lua_Integer)a->cols, a->is_complex, who);
    memcpy(m->data, a->data, matrix_doubles(m) * sizeof(double));
}

static void push_notes(lua_State *L, const Reading *r)
{
    lua_createtable(L, r->note_count, 0);
    for (int k = 0; k < r->note_count; k++) {
        lua_pushstring(L, r->notes[k].text);
        lua_rawseti(L, -2, k + 1);
    }
}

/* native.parse_matrix(text [, who]): the matrix in pasted text, and a list of notes on it. */
int files_parse_matrix(lua_State *L)
{
    size_t size;
    const char *text = luaL_checklstring(L, 1, &size), *who = luaL_optstring(L, 2, "matrix");
    Reading *r = push_reading(L);
    r->options.origin = ORIGIN_PASTED;
    if (!formats_read(r, (Span){text, text + size})) {
        bind_check_interrupt(L);
        bind_error(L, "%s: %s.", who, r->error);
    }
    push_array(L, &r->array, who);
    push_notes(L, r);
    return 2;
}
