#include "bind/algorithms/steps.h"

#include <limits.h>
#include <math.h>

const char *const cure_names[] = {
    "none",         "automatic", "givens",     "householder", "restart",
    "transvection", "random",    "orthogonal", "shifts",      NULL};

static const char *const phase_names[] = {"reduce", "cure",   "balance", "shift",
                                          "chase",  "factor", "deflate", NULL};

/* The transformations in the order of TransformKind, then the notices in the order of Notice. */
static const char *const kind_names[] = {"givens",
                                         "householder",
                                         "gauss",
                                         "transvection",
                                         "rotation",
                                         "scaling",
                                         "plain-givens",
                                         "plain-householder",
                                         "breakdown",
                                         "near-breakdown",
                                         "negligible",
                                         "deflation",
                                         "shift",
                                         "undo",
                                         "hamiltonian",
                                         "fallback",
                                         "note",
                                         "failure",
                                         NULL};

int name_index(lua_State *L, const char *name, const char *const *names, const char *what)
{
    for (int i = 0; name && names[i]; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    bind_error(L, "unknown %s \"%.40s\"", what, name ? name : "");
}

void set_integer(lua_State *L, const char *key, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void set_number(lua_State *L, const char *key, double value)
{
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

void set_string(lua_State *L, const char *key, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void set_boolean(lua_State *L, const char *key, bool value)
{
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

/* Pops a number, which `key` names in an error. */
static double pop_number(lua_State *L, const char *key)
{
    if (lua_type(L, -1) != LUA_TNUMBER)
        bind_error(L, "\"%s\" holds a %s where a number belongs", key, luaL_typename(L, -1));
    double value = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return value;
}

static int whole(lua_State *L, double value, const char *key)
{
    if (!(value >= 0 && value <= INT_MAX && value == floor(value)))
        bind_error(L, "\"%s\" holds %g where a count or an index belongs", key, value);
    return (int)value;
}

double get_number(lua_State *L, int index, const char *key, double absent)
{
    if (lua_getfield(L, index, key) != LUA_TNIL)
        return pop_number(L, key);
    lua_pop(L, 1);
    return absent;
}

int get_integer(lua_State *L, int index, const char *key, int absent)
{
    return whole(L, get_number(L, index, key, absent), key);
}

bool get_boolean(lua_State *L, int index, const char *key, bool absent)
{
    bool value = lua_getfield(L, index, key) == LUA_TNIL ? absent : lua_toboolean(L, -1);
    lua_pop(L, 1);
    return value;
}

int get_choice(lua_State *L, int index, const char *key, const char *const *names, int absent)
{
    if (lua_getfield(L, index, key) != LUA_TNIL)
        absent = name_index(L, lua_tostring(L, -1), names, key);
    lua_pop(L, 1);
    return absent;
}

static void set_numbers(lua_State *L, const char *key, const double *values, int count)
{
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushnumber(L, values[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

/* Reads a list of exactly `count` numbers; false if the field is nil. */
static bool get_numbers(lua_State *L, int index, const char *key, double *values, int count)
{
    int type = lua_getfield(L, index, key);
    if (type != LUA_TNIL && (type != LUA_TTABLE || lua_rawlen(L, -1) != (size_t)count))
        bind_error(L, "\"%s\" must be a list of %d numbers", key, count);
    for (int i = 0; type != LUA_TNIL && i < count; i++) {
        lua_rawgeti(L, -1, i + 1);
        values[i] = pop_number(L, key);
    }
    lua_pop(L, 1);
    return type != LUA_TNIL;
}

/* Two ranges stand as a list of four whole numbers. */
static void set_ranges(lua_State *L, const char *key, Range a, Range b)
{
    const int ends[] = {a.first, a.last, b.first, b.last};
    lua_createtable(L, 4, 0);
    for (int i = 0; i < 4; i++) {
        lua_pushinteger(L, ends[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

static void get_ranges(lua_State *L, int index, const char *key, Range *a, Range *b)
{
    double ends[4] = {0};
    if (!get_numbers(L, index, key, ends, 4))
        return;
    *a = (Range){whole(L, ends[0], key), whole(L, ends[1], key)};
    *b = (Range){whole(L, ends[2], key), whole(L, ends[3], key)};
}

const char *step_kind(const Step *step)
{
    return kind_names[step->notice ? IDENTITY + step->notice - 1 : step->t.kind];
}

static void set_place(lua_State *L, const Place *place)
{
    set_string(L, "phase", phase_names[place->phase]);
    set_integer(L, "stage", place->stage);
    set_ranges(L, "window", place->window.rows, place->window.cols);
    if (place->sweep)
        set_integer(L, "sweep", place->sweep);
    if (place->cure)
        set_string(L, "cure", cure_names[place->cure]);
    if (place->hamiltonian)
        set_boolean(L, "hamiltonian", true);
}

static Place get_place(lua_State *L, int index, Window window)
{
    Place place = {.window = window};
    place.phase = (Phase)get_choice(L, index, "phase", phase_names, PHASE_REDUCE);
    place.cure = (Cure)get_choice(L, index, "cure", cure_names, CURE_NONE);
    place.stage = get_integer(L, index, "stage", 0);
    place.sweep = get_integer(L, index, "sweep", 0);
    place.hamiltonian = get_boolean(L, index, "hamiltonian", false);
    get_ranges(L, index, "window", &place.window.rows, &place.window.cols);
    return place;
}

void step_push(lua_State *L, const Step *step)
{
    lua_createtable(L, 0, 12);
    set_string(L, "kind", step_kind(step));
    set_place(L, &step->place);
    if (!step->notice) {
        set_integer(L, "first", step->t.first);
        set_integer(L, "last", step->t.last);
        set_number(L, "c", step->t.c);
        set_number(L, "s", step->t.s);
    }
    if (transform_length(&step->t))
        set_numbers(L, "v", step->t.v, transform_length(&step->t));
    if (step->column) {
        set_integer(L, "column", step->column);
        set_ranges(L, "targets", step->targets[0], step->targets[1]);
    }
    if (step->pivot)
        set_integer(L, "pivot", step->pivot);
    if (step->notice == NOTICE_UNDO)
        set_integer(L, "back", step->back);
    if (step->notice == NOTICE_BREAKDOWN || step->notice == NOTICE_NEAR_BREAKDOWN ||
        step->notice == NOTICE_SHIFT)
        set_numbers(L, "values", step->values, 4);
}

static Transform get_transform(lua_State *L, int index, TransformKind kind, int order)
{
    Transform t = {kind,
                   get_integer(L, index, "first", 0),
                   get_integer(L, index, "last", 0),
                   get_number(L, index, "c", 0),
                   get_number(L, index, "s", 0),
                   NULL};
    if (t.first > order || t.last > order || (t.last < t.first && kind != PLAIN_GIVENS))
        bind_error(L, "the indices %d to %d do not fit the matrix", t.first, t.last);
    int length = transform_length(&t);
    t.v = bind_scratch(L, (size_t)length, sizeof(double));
    if (length > 0 && !get_numbers(L, index, "v", t.v, length))
        bind_error(L, "the vector \"v\" is missing");
    return t;
}

Step step_read(lua_State *L, int index, Window window)
{
    luaL_checktype(L, index, LUA_TTABLE);
    int kind = get_choice(L, index, "kind", kind_names, -1);
    if (kind < 0)
        bind_error(L, "the field \"kind\" is missing");
    Step step = {.t.kind = IDENTITY, .place = get_place(L, index, window)};
    if (kind < IDENTITY)
        step.t = get_transform(L, index, (TransformKind)kind, 2 * window.rows.last + 1);
    else
        step.notice = (Notice)(kind - IDENTITY + 1);
    step.column = get_integer(L, index, "column", 0);
    step.pivot = get_integer(L, index, "pivot", 0);
    step.back = get_integer(L, index, "back", 0);
    get_ranges(L, index, "targets", &step.targets[0], &step.targets[1]);
    get_numbers(L, index, "values", step.values, 4);
    return step;
}

void obstacle_push(lua_State *L, const Obstacle *obstacle)
{
    lua_createtable(L, 0, 9);
    set_integer(L, "stage", obstacle->stage);
    set_integer(L, "column", obstacle->column);
    set_integer(L, "pivot", obstacle->pivot);
    if (obstacle->target)
        set_integer(L, "target", obstacle->target);
    set_number(L, "size", obstacle->size);
    set_number(L, "pivot_value", obstacle->pivot_value);
    set_number(L, "ratio", obstacle->ratio);
    set_boolean(L, "exact", obstacle->exact);
    set_boolean(L, "own", obstacle->own);
}

void cures_push(lua_State *L, const Reduction *r)
{
    lua_createtable(L, r->cure_count, 0);
    for (int i = 0; i < r->cure_count; i++) {
        lua_createtable(L, 0, 4);
        set_integer(L, "stage", r->cures[i].stage);
        set_string(L, "strategy", cure_names[r->cures[i].strategy]);
        set_number(L, "ratio", r->cures[i].ratio);
        set_integer(L, "top", r->cures[i].top);
        if (r->cures[i].sweep)
            set_integer(L, "sweep", r->cures[i].sweep);
        lua_rawseti(L, -2, i + 1);
    }
}
