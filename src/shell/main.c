/* The program: finds its Lua library, gives it the C parts of the shell, and lets it run. */
#include "shell/shell.h"

#include <limits.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BOOT_FILE "shell/boot.lua"

/* The folder of the modules srlab.*, with its slash. */
static char library[PATH_MAX + 1];

/* Takes `folder` as the place of Lua modules if srlab's are in it. */
static bool try_library(const char *base, const char *folder)
{
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s%s/srlab/" BOOT_FILE, base, folder);
    if (!realpath(path, library))
        return false;
    char *name = strstr(library, "/srlab/" BOOT_FILE);
    if (name)
        name[strlen("/srlab/")] = '\0';
    return name != NULL;
}

/* Looks beside the program, then under its prefix, then where it was configured to be installed. */
static bool find_library(const char *invoked_as)
{
    char program[PATH_MAX];
    if (realpath("/proc/self/exe", program) ||
        (strchr(invoked_as, '/') && realpath(invoked_as, program))) {
        *strrchr(program, '/') = '\0';
        if (try_library(program, "/lua") || try_library(program, "/../share/lua/5.4"))
            return true;
    }
    return try_library("", SRLAB_LUADIR);
}

/* native.make_folder(path): makes a private folder, unless it exists or cannot be made. */
static int make_folder(lua_State *L)
{
    return luaL_fileresult(L, mkdir(luaL_checkstring(L, 1), S_IRWXU) == 0, NULL);
}

/* Opens the module "srlab.shell.native". */
static int open_shell(lua_State *L)
{
    static const luaL_Reg functions[] = {{"make_folder", make_folder}, {NULL, NULL}};
    luaL_newlib(L, functions);
    lua_pushstring(L, library);
    lua_setfield(L, -2, "library");
    streams_open(L);
    interrupt_open(L, library);
    syntax_open(L);
    keyboard_open(L);
    editor_open(L);
    return 1;
}

/* Runs the library's boot file on the command line, for an exit status. */
static int boot(lua_State *L)
{
    char **words = lua_touserdata(L, 1);
    luaL_openlibs(L);
    luaL_requiref(L, "srlab.shell.native", open_shell, 0);
    luaL_requiref(L, "srlab.native", luaopen_srlab_native, 0);
    if (luaL_loadfile(L, lua_pushfstring(L, "%s" BOOT_FILE, library)) != LUA_OK)
        return lua_error(L);
    lua_newtable(L);
    for (int k = 0; words[k]; k++) {
        lua_pushstring(L, words[k]);
        lua_rawseti(L, -2, k);
    }
    lua_call(L, 1, 1);
    return 1;
}

int main(int argc, char **argv)
{
    if (!find_library(argc > 0 ? argv[0] : "")) {
        fputs("srlab: cannot find its Lua library, beside the program or in " SRLAB_LUADIR ".\n",
              stderr);
        return EXIT_FAILURE;
    }
    lua_State *L = memory_new_state();
    if (!L) {
        fputs("srlab: not enough memory.\n", stderr);
        return EXIT_FAILURE;
    }
    lua_pushcfunction(L, boot);
    lua_pushlightuserdata(L, argv);
    int status = EXIT_FAILURE;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(L, -1);
    else
        fprintf(stderr, "srlab: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
    interrupt_close();
    lua_close(L);
    if (status == 128 + SIGINT) { /* end by the signal, so that a loop in the calling shell stops */
        fflush(NULL);
        raise(SIGINT);
    }
    return status;
}
