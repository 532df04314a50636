/* The Lua module "peers": LAPACK and SLICOT, called from C with their workspace ready, and clocks.
 *
 *     seconds = peers.NAME(A, repeats, X, Y)
 *
 * is the time of one call, which includes copying A. The results are left in X and Y. */
#include "bind/matrix/matrix.h"

#include <cblas.h>
#include <fcntl.h>
#include <lapacke.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void mb03xd_(const char *balance, const char *job, const char *jobu, const char *jobv, const int *n,
             double *a, const int *lda, double *qg, const int *ldqg, double *t, const int *ldt,
             double *u1, const int *ldu1, double *u2, const int *ldu2, double *v1, const int *ldv1,
             double *v2, const int *ldv2, double *wr, double *wi, int *ilo, double *scale,
             double *work, const int *lwork, int *info, size_t, size_t, size_t, size_t);

typedef struct {
    Dense A, X, Y;
    double *tau, *work;
    int room; /* the length of work */
} Problem;

/* Wall time, or if the module has `cpu` set, the processor time of this thread. */
static double now(lua_State *L)
{
    struct timespec time;
    lua_getfield(L, lua_upvalueindex(1), "cpu");
    clock_gettime(lua_toboolean(L, -1) ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC, &time);
    lua_pop(L, 1);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static Dense check_dense(lua_State *L, int index)
{
    return matrix_dense(luaL_checkudata(L, index, MATRIX_TYPE));
}

/* X := Y, then Y loses what lies below its diagonal number `below`. */
static void split(const Problem *p, int below)
{
    int n = p->A.rows;
    dense_copy(p->X, p->Y);
    for (int j = 1; j + below < n; j++)
        memset(&AT(p->Y, j + below + 1, j), 0, (size_t)(n - j - below) * sizeof(double));
}

/* A = X Y X' */
static int run_hess(const Problem *p)
{
    int n = p->A.rows;
    dense_copy(p->Y, p->A);
    int info =
        LAPACKE_dgehrd_work(LAPACK_COL_MAJOR, n, 1, n, p->Y.data, n, p->tau, p->work, p->room);
    split(p, 1);
    return info |
           LAPACKE_dorghr_work(LAPACK_COL_MAJOR, n, 1, n, p->X.data, n, p->tau, p->work, p->room);
}

/* A = X Y */
static int run_qr(const Problem *p)
{
    int n = p->A.rows;
    dense_copy(p->Y, p->A);
    int info = LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, n, n, p->Y.data, n, p->tau, p->work, p->room);
    split(p, 0);
    return info |
           LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, n, n, n, p->X.data, n, p->tau, p->work, p->room);
}

/* The first two columns of X get the real and the imaginary parts of the eigenvalues. */
static int run_dgeev(const Problem *p)
{
    int n = p->A.rows;
    dense_copy(p->Y, p->A);
    return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, p->Y.data, n, p->X.data, p->X.data + n,
                              NULL, 1, NULL, 1, p->work, p->room);
}

/* Likewise for the Hamiltonian [F G; Q -F'], whose G and Q SLICOT takes packed into one array. */
static int run_mb03xd(const Problem *p)
{
    int n = p->A.rows / 2;
    Dense F = {n, n, p->Y.data};
    Dense QG = {n, n + 1, F.data + dense_size(F)};
    for (int j = 1; j <= n; j++)
        for (int i = 1; i <= n; i++) {
            AT(F, i, j) = AT(p->A, i, j);
            if (i >= j)
                AT(QG, i, j) = AT(p->A, n + i, j);
            if (i <= j)
                AT(QG, i, j + 1) = AT(p->A, i, n + j);
        }
    double unused = 0;
    int one = 1;
    int low = 0;
    int info = 0;
    mb03xd_("B", "E", "N", "N", &n, F.data, &n, QG.data, &n, QG.data + dense_size(QG), &n, &unused,
            &one, &unused, &one, &unused, &one, &unused, &one, &AT(p->X, 1, 1), &AT(p->X, 1, 2),
            &low, p->tau, p->work, &p->room, &info, 1, 1, 1, 1);
    for (int j = 1; j <= 2; j++)
        for (int i = 1; i <= n; i++)
            AT(p->X, n + i, j) = -AT(p->X, i, j);
    return info;
}

static int measure(lua_State *L, int (*run)(const Problem *))
{
    Problem p = {check_dense(L, 1), check_dense(L, 3), check_dense(L, 4), NULL, NULL, 0};
    int n = p.A.rows;
    lua_Integer repeats = luaL_checkinteger(L, 2);
    luaL_argcheck(L, n >= 2 && n % 2 == 0 && p.A.cols == n, 1, "not square of even order");
    luaL_argcheck(L, dense_size(p.X) == dense_size(p.A) && p.X.rows == n, 3, "another size");
    luaL_argcheck(L, dense_size(p.Y) == dense_size(p.A) && p.Y.rows == n, 4, "another size");
    p.room = 8192 + 128 * n + n * n / 2;
    size_t bytes = ((size_t)p.room + (size_t)n) * sizeof(double);
    p.tau = memset(lua_newuserdatauv(L, bytes, 0), 0, bytes);
    p.work = p.tau + n;
    double start = now(L);
    for (lua_Integer i = 0; i < repeats; i++)
        if (run(&p) != 0)
            return luaL_error(L, "the peer failed");
    lua_pushnumber(L, (now(L) - start) / (double)repeats);
    return 1;
}

static int hess(lua_State *L)
{
    return measure(L, run_hess);
}

static int qr(lua_State *L)
{
    return measure(L, run_qr);
}

static int dgeev(lua_State *L)
{
    return measure(L, run_dgeev);
}

static int mb03xd(lua_State *L)
{
    return measure(L, run_mb03xd);
}

/* peers.now(): seconds. */
static int clock_now(lua_State *L)
{
    lua_pushnumber(L, now(L));
    return 1;
}

/* peers.threads([count]): sets the threads of OpenBLAS; returns their number, that of the cores,
 * and the description of OpenBLAS. */
static int threads(lua_State *L)
{
    if (!lua_isnoneornil(L, 1))
        openblas_set_num_threads((int)luaL_checkinteger(L, 1));
    lua_pushinteger(L, openblas_get_num_threads());
    lua_pushinteger(L, openblas_get_num_procs());
    lua_pushstring(L, openblas_get_config());
    return 3;
}

/* peers.hamiltonian(A): makes A Hamiltonian in place, so that it costs no memory. */
static int hamiltonian(lua_State *L)
{
    Dense A = check_dense(L, 1);
    luaL_argcheck(L, A.rows == A.cols, 1, "not square");
    int n = A.rows / 2;
    for (int j = 1; j <= n; j++)
        for (int i = 1; i <= n; i++) {
            AT(A, n + i, n + j) = -AT(A, j, i);
            AT(A, j, n + i) = AT(A, i, n + j);
            AT(A, n + j, i) = AT(A, n + i, j);
        }
    return 1;
}

/* peers.spawn(program, ...): the wall time of a process, or nothing if it failed. */
static int spawn(lua_State *L)
{
    enum { MOST = 16 };
    char *words[MOST] = {(char *)luaL_checkstring(L, 1)};
    for (int i = 1; i < lua_gettop(L) && i < MOST - 1; i++)
        words[i] = (char *)luaL_checkstring(L, i + 1);
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDIN_FILENO, "/dev/null", O_RDWR, 0);
    posix_spawn_file_actions_adddup2(&quiet, STDIN_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&quiet, STDIN_FILENO, STDERR_FILENO);
    pid_t child = 0;
    int status = 1;
    double start = now(L);
    if (posix_spawnp(&child, words[0], &quiet, NULL, words, environ) == 0)
        waitpid(child, &status, 0);
    lua_pushnumber(L, now(L) - start);
    posix_spawn_file_actions_destroy(&quiet);
    return status == 0;
}

/* If the module's field `cpu` is true, times are this thread's processor time. */
int luaopen_peers(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"hess", hess},     {"qr", qr},           {"dgeev", dgeev}, {"mb03xd", mb03xd},
        {"now", clock_now}, {"threads", threads}, {"spawn", spawn}, {"hamiltonian", hamiltonian},
        {NULL, NULL}};
    lua_newtable(L);
    lua_pushvalue(L, -1);
    luaL_setfuncs(L, functions, 1);
    return 1;
}
