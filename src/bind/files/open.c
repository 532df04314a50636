#include "bind/files/files.h"

#include <string.h>

const char *files_check_path(lua_State *L, int index, const char *who)
{
    if (lua_type(L, index) != LUA_TSTRING)
        bind_error(L, "%s: the file name must be a string, but its type is %s.", who,
                   lua_isuserdata(L, index) ? "matrix or other userdata" : luaL_typename(L, index));
    size_t size;
    const char *path = lua_tolstring(L, index, &size);
    if (size == 0 || strlen(path) != size)
        bind_error(L, "%s: the file name %s.", who, size ? "holds a zero byte" : "is empty");
    return path;
}

void bind_open_files(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"parse_matrix", files_parse_matrix},
        {"write_file", files_write_file},
        {NULL, NULL},
    };
    luaL_setfuncs(L, functions, 0);
}
