/* Moves made by hand: the same core moves that the algorithms use, on the last frame of a log. */
#include "bind/algorithms/log.h"
#include "bind/algorithms/steps.h"

#include <math.h>

typedef enum {
    MOVE_GIVENS,
    MOVE_HOUSEHOLDER,
    MOVE_HOUSEHOLDER_LOWER,
    MOVE_SH1,
    MOVE_OSH1,
    MOVE_SH2,
    MOVE_OSH2,
    MOVE_ROTATION,
    MOVE_GAUSS,
    MOVE_PLAIN_GIVENS,
    MOVE_PLAIN_HOUSEHOLDER
} Move;

static const char *const move_names[] = {
    "givens", "householder",  "householder-lower", "sh1", "osh1", "sh2", "osh2", "rotation",
    "gauss",  "plain-givens", "plain-householder", NULL};

static Status record_step(void *trace, const Step *step)
{
    Trace *t = trace;
    t->at++; /* the frame has moved, even if the step cannot be kept */
    return trace_append(t, step);
}

/* A workbench on the last frame, whose steps are appended. */
static Workbench begin(lua_State *L, Trace *t, int stage, double tau)
{
    log_check_status(L, trace_seek(t, t->count));
    Workbench w = t->frame;
    w.observe = record_step;
    w.context = t;
    w.place.stage = stage;
    w.tau = isnan(tau) ? w.tau : tau;
    return w;
}

static void finish(lua_State *L, Log *log, Status status)
{
    trace_truncate(&log->trace, log->trace.count);
    log_check_status(L, status);
    log_declare(L, log);
}

static int check_index(lua_State *L, const char *name, lua_Integer value, int limit)
{
    if (value < 1 || value > limit)
        bind_error(L, "%s = %lld is out of range: it must be from 1 to %d.", name, value, limit);
    return (int)value;
}

static void require_even(lua_State *L, Dense A)
{
    if (A.rows % 2 || A.cols % 2)
        bind_error(L, "a symplectic move needs even sizes, but the matrix is %dx%d.", A.rows,
                   A.cols);
}

static Status perform(Workbench *w, Move move, int k, int column, int row, double free_value)
{
    switch (move) {
    case MOVE_GIVENS:
        return move_givens(w, k, column);
    case MOVE_HOUSEHOLDER:
        return move_householder(w, k, column);
    case MOVE_HOUSEHOLDER_LOWER:
        return move_householder_lower(w, k, column);
    case MOVE_SH1:
    case MOVE_OSH1:
        return move_sh1(w, k, column, (Freedom){move == MOVE_OSH1, free_value});
    case MOVE_SH2:
    case MOVE_OSH2:
        return move_sh2(w, k, column, (Freedom){move == MOVE_OSH2, free_value});
    case MOVE_ROTATION:
        return move_rotation(w, k, column);
    case MOVE_GAUSS:
        return move_gauss(w, k, column);
    case MOVE_PLAIN_GIVENS:
        return move_plain_givens(w, k, row, column);
    default:
        return move_plain_householder(w, k, column);
    }
}

int log_move(lua_State *L)
{
    Log *log = log_check(L, 1);
    Dense A = log->trace.input;
    Move move = (Move)name_index(L, luaL_checkstring(L, 2), move_names, "move");
    luaL_checktype(L, 5, LUA_TTABLE);
    int limit = A.rows;
    if (move < MOVE_PLAIN_GIVENS) {
        require_even(L, A);
        limit = A.rows / 2 - (move == MOVE_ROTATION || move == MOVE_GAUSS);
    }
    int k = check_index(L, "k", luaL_checkinteger(L, 3), limit);
    int column = check_index(L, "the column", luaL_checkinteger(L, 4), A.cols);
    int row = 0;
    if (move == MOVE_PLAIN_GIVENS)
        row = check_index(L, "the row", get_integer(L, 5, "row", k + 1), A.rows);
    if (row == k)
        bind_error(L, "row %d cannot be rotated against itself.", k);
    double free_value = get_number(L, 5, move == MOVE_SH1 ? "rho" : "mu", NAN);

    Workbench w =
        begin(L, &log->trace, get_integer(L, 5, "stage", 0), get_number(L, 5, "tau", NAN));
    Status status = perform(&w, move, k, column, row, free_value);
    finish(L, log, status);
    lua_pushinteger(L, w.steps);
    if (status != SR_BREAKDOWN && w.passed.ratio == 0)
        return 1;
    obstacle_push(L, status == SR_BREAKDOWN ? &w.obstacle : &w.passed);
    return 2;
}

int log_cure(lua_State *L)
{
    Log *log = log_check(L, 1);
    Dense A = log->trace.input;
    require_even(L, A);
    if (!log->trace.frame.similarity)
        bind_error(L, "a cure is a similarity, so it cannot help a factorisation.");
    Cure strategy = (Cure)name_index(L, luaL_checkstring(L, 2), cure_names, "cure");
    luaL_argcheck(L, strategy >= CURE_AUTOMATIC && strategy <= CURE_RANDOM, 2, "not for jhess");
    int stage = check_index(L, "the stage", luaL_checkinteger(L, 3), A.rows / 2 - 1);
    luaL_checktype(L, 4, LUA_TTABLE);
    Reduction r = reduction_make(A.rows / 2);
    r.block = get_integer(L, 4, "block", r.block);
    r.attempts = get_integer(L, 4, "attempts", 0) % 1000;
    r.random.state = (uint64_t)get_integer(L, 4, "seed", 0);

    Workbench w = begin(L, &log->trace, stage, NAN);
    Status status = cure_apply(&w, &r, strategy, &stage);
    reduction_free(&r);
    finish(L, log, status);
    lua_pushinteger(L, w.steps);
    lua_pushinteger(L, stage);
    lua_pushstring(L, cure_names[w.place.cure]);
    return 3;
}
