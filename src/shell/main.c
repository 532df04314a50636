/* Runs a Lua script with srlab's functions as globals. */
#include "bind/bind.h"

#include <lualib.h>
#include <stdio.h>

static const char boot[] =
    "local home = arg[-1]:match('(.*)/') .. '/lua/'\n"
    "package.path = home .. '?.lua;' .. home .. '?/init.lua;' .. package.path\n"
    "for name, value in pairs(require 'srlab') do _G[name] = value end\n"
    "assert(xpcall(assert(loadfile(arg[0])), debug.traceback, table.unpack(arg)))\n";

int main(int argc, char **argv)
{
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "srlab.native", luaopen_srlab_native, 0);
    lua_newtable(L);
    for (int i = 0; i < argc; i++) {
        lua_pushstring(L, argv[i]);
        lua_rawseti(L, -2, i - 1);
    }
    lua_setglobal(L, "arg");
    int failed = luaL_dostring(L, boot);
    if (failed)
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return failed;
}
