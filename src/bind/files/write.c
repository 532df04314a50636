/* Atomic writes. */
#include "bind/files/files.h"
#include "io/atomic.h"

/* native.write_file(path, text [, who]): replaces the file, or raises and leaves it as it was. */
int files_write_file(lua_State *L)
{
    const char *who = luaL_optstring(L, 3, "write"), *path = files_check_path(L, 1, who);
    size_t size;
    const char *text = luaL_checklstring(L, 2, &size);
    AtomicFile file;
    if (atomic_open(&file, path)) {
        fwrite(text, 1, size, file.stream);
        if (atomic_commit(&file))
            return 0;
    }
    bind_error(L, "%s: cannot write %s: %s.", who, path, file.error);
}
