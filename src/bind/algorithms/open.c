#include "bind/bind.h"

void bind_open_algorithms(lua_State *L)
{
    (void)L;
}
