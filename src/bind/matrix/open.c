#include "bind/bind.h"
#include "bind/matrix/matrix.h"

void bind_open_matrix(lua_State *L)
{
    luaL_newmetatable(L, MATRIX_TYPE);
    lua_setfield(L, -2, "Matrix");
}
