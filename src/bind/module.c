/* The module "srlab.native": every C function that the Lua library builds on. */
#include "config.h"

#include "bind/bind.h"

#include <sys/ioctl.h>
#include <unistd.h>

/* native.terminal(fd): the columns and rows of the terminal on fd (0 if unknown), or nothing. */
static int terminal(lua_State *L)
{
    int fd = (int)luaL_checkinteger(L, 1);
    if (!isatty(fd))
        return 0;
    struct winsize size = {0};
    ioctl(fd, TIOCGWINSZ, &size);
    lua_pushinteger(L, size.ws_col);
    lua_pushinteger(L, size.ws_row);
    return 2;
}

int luaopen_srlab_native(lua_State *L)
{
    lua_newtable(L);
    lua_pushliteral(L, PACKAGE_VERSION);
    lua_setfield(L, -2, "version");
    lua_pushcfunction(L, terminal);
    lua_setfield(L, -2, "terminal");
    bind_open_matrix(L);
    bind_open_files(L);
    bind_open_algorithms(L);
    return 1;
}
