/* Lua's allocator, with a ceiling: a runaway loop gets an error, and the variables survive. */
#include "shell/shell.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define MIB ((size_t)1 << 20)

static size_t in_use;
static size_t ceiling = 16 * MIB; /* the true one is looked up when this much is in use */
static bool ceiling_known;

/* The number at the start of a file, or SIZE_MAX. */
static size_t number_in(const char *path)
{
    char text[32] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        return SIZE_MAX;
    size_t number = fgets(text, sizeof text, file) ? strtoull(text, NULL, 10) : 0;
    fclose(file);
    return number > 0 ? number : SIZE_MAX;
}

/* SRLAB_MEMORY in MiB, or else three quarters of what the machine or the container has. */
static size_t find_ceiling(void)
{
    const char *setting = getenv("SRLAB_MEMORY");
    size_t wanted = setting ? strtoull(setting, NULL, 10) : 0;
    if (wanted > 0)
        return wanted < SIZE_MAX / MIB ? wanted * MIB : SIZE_MAX;
    size_t limits[] = {number_in("/sys/fs/cgroup/memory.max"),
                       number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")};
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t least = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX;
    for (size_t k = 0; k < sizeof limits / sizeof *limits; k++)
        least = limits[k] < least ? limits[k] : least;
    return least / 4 * 3;
}

/* The room left under the ceiling. */
static size_t room(void)
{
    return in_use < ceiling ? ceiling - in_use : 0;
}

static bool has_room(size_t more)
{
    if (more > room() && !ceiling_known) {
        ceiling = find_ceiling();
        ceiling_known = true;
    }
    return more <= room();
}

static void *allocate(void *context, void *block, size_t old_size, size_t size)
{
    (void)context;
    if (!block)
        old_size = 0; /* Lua passes the kind of object there */
    if (size == 0) {
        free(block);
        in_use -= old_size;
        return NULL;
    }
    if (size > old_size && !has_room(size - old_size))
        return NULL;
    void *moved = block ? realloc(block, size) : malloc(size);
    if (moved)
        in_use += size - old_size;
    return moved;
}

lua_State *memory_new_state(void)
{
#ifdef __GLIBC__
    /* Keep freed matrices up to order 2,000 for the next ones: fresh pages are slow to fault in. */
    mallopt(M_MMAP_THRESHOLD, 32 * MIB);
    mallopt(M_TRIM_THRESHOLD, 256 * MIB);
#endif
    lua_State *L = luaL_newstate();
    if (L) {
        in_use = (size_t)lua_gc(L, LUA_GCCOUNT) * 1024 + (size_t)lua_gc(L, LUA_GCCOUNTB);
        lua_setallocf(L, allocate, NULL);
    }
    return L;
}
