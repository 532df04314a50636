#include "config.h"

#include "io/mat/library.h"

#include <dlfcn.h>

#ifndef MATIO_SONAME
#define MATIO_SONAME "libmatio.so"
#endif

static char complaint[160];
static bool complaint_is_new;

static void record(int level, char *message)
{
    if (complaint_is_new || level > (MATIO_LOG_LEVEL_CRITICAL))
        return;
    snprintf(complaint, sizeof complaint, "%s", message);
    complaint_is_new = true;
}

const char *library_complaint(void)
{
    bool is_new = complaint_is_new;
    complaint_is_new = false;
    return is_new ? complaint : "";
}

/* Sets a pointer to a function, which ISO C does not let us assign from dlsym. */
static bool find(void *handle, const char *name, void *pointer)
{
    void *address = dlsym(handle, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

const Library *library_load(Reading *r)
{
    static Library library;
    static bool loaded;
    if (loaded)
        return &library;
    void *handle = dlopen(MATIO_SONAME, RTLD_LAZY | RTLD_LOCAL);
    loaded = handle != NULL;
#define REQUIRE(name) loaded = loaded && find(handle, #name, &library.name);
    MATIO_FUNCTIONS(REQUIRE)
    if (!loaded) {
        reading_set_error(r, 0, ".mat files need the matio library, which did not load (%s)",
                          dlerror());
        return NULL;
    }
#define WISH(name) find(handle, #name, &library.name);
    ZLIB_FUNCTIONS(WISH)
    library.Mat_LogInitFunc("srlab", record);
    return &library;
}
