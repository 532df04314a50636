#include "io/catalog.h"

#include <stdio.h>

bool catalog_add(Catalog *c, const Reading *r, Span name, const char *what)
{
    const char *wanted = r->options.name;
    size_t used = strlen(c->list), room = sizeof c->list - used;
    if (c->listed == c->count++) {
        int size =
            snprintf(c->list + used, room, "%s%s (%s)", used ? ", " : "", excerpt(name).text, what);
        if ((size_t)size < room)
            c->listed++;
        else
            c->list[used] = '\0';
    }
    bool matches = !wanted || (strlen(wanted) == span_size(name) &&
                               memcmp(wanted, name.start, span_size(name)) == 0);
    c->matches += matches;
    return matches;
}

bool catalog_check(const Catalog *c, Reading *r)
{
    const char *name = r->options.name;
    if (c->matches == 1)
        return true;
    if (c->count == 0)
        return READING_FAIL(r, 0, "it holds no variables");
    char more[48] = "";
    if (c->listed < c->count)
        snprintf(more, sizeof more, " and %zu more", c->count - c->listed);
    if (!name) {
        r->remedy = "the name of one as the second argument";
        return READING_FAIL(r, 0, "it holds %zu variables: %s%s", c->count, c->list, more);
    }
    return READING_FAIL(r, 0, "it has %s variable named \"%s\"; it holds %s%s",
                        c->matches ? "more than one" : "no", excerpt(span_of(name)).text, c->list,
                        more);
}
