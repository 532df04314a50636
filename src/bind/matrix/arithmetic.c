/* The operators. A number or a 1x1 matrix acts as a scalar in all of them. */
#include "bind/matrix/algebra.h"
#include "bind/matrix/functions.h"

#include <math.h>

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE } Operation;

static double combine_real(Operation operation, double x, double y)
{
    switch (operation) {
    case ADD:
        return x + y;
    case SUBTRACT:
        return x - y;
    case MULTIPLY:
        return x * y;
    default:
        return x / y;
    }
}

/* A real factor or divisor acts on each part alone, so that Inf * 0 makes no stray NaN. */
static Complex combine_complex(Operation operation, Complex x, Complex y)
{
    switch (operation) {
    case ADD:
        return x + y;
    case SUBTRACT:
        return x - y;
    case MULTIPLY:
        if (cimag(x) == 0)
            return cimag(y) == 0 ? creal(x) * creal(y) : creal(x) * y;
        return cimag(y) == 0 ? x * creal(y) : x * y;
    default:
        return cimag(y) == 0 ? x / creal(y) : x / y;
    }
}

/* Pushes the result of an operation taken entry by entry; a scalar stands for every entry. */
static inline int push_entrywise(lua_State *L, Operation operation, const Matrix *a,
                                 const Matrix *b, const char *who)
{
    size_t a_step = entry_count(a) != 1;
    size_t b_step = entry_count(b) != 1;
    if (a_step && b_step && (a->rows != b->rows || a->cols != b->cols))
        bind_error(L, "%s: the sizes %dx%d and %dx%d differ.", who, a->rows, a->cols, b->rows,
                   b->cols);
    const Matrix *shape = a_step ? a : b;
    Matrix *c = matrix_alloc(L, shape->rows, shape->cols, a->is_complex || b->is_complex, who);
    size_t count = entry_count(c);
    if (c->is_complex) {
        for (size_t k = 0; k < count; k++)
            entry_set(
                c, k,
                combine_complex(operation, entry_get(a, k * a_step), entry_get(b, k * b_step)));
    } else {
        for (size_t k = 0; k < count; k++)
            c->data[k] = combine_real(operation, a->data[k * a_step], b->data[k * b_step]);
    }
    return 1;
}

static int add(lua_State *L)
{
    const char *who = "A + B";
    return push_entrywise(L, ADD, operand_check(L, 1, who), operand_check(L, 2, who), who);
}

static int subtract(lua_State *L)
{
    const char *who = "A - B";
    return push_entrywise(L, SUBTRACT, operand_check(L, 1, who), operand_check(L, 2, who), who);
}

static int negate(lua_State *L)
{
    Matrix *c = matrix_push_copy(L, operand_check(L, 1, "-A"));
    for (size_t k = 0; k < matrix_doubles(c); k++)
        c->data[k] = -c->data[k];
    return 1;
}

static int multiply(lua_State *L)
{
    const char *who = "A * B";
    const Matrix *a = operand_check(L, 1, who);
    const Matrix *b = operand_check(L, 2, who);
    if (entry_count(a) == 1 || entry_count(b) == 1)
        return push_entrywise(L, MULTIPLY, a, b, who);
    if (a->cols != b->rows)
        bind_error(L,
                   "%s: A is %dx%d and B is %dx%d, but B must have as many rows as A has columns.",
                   who, a->rows, a->cols, b->rows, b->cols);
    algebra_product(L, a, b, who);
    return 1;
}

/* A / B is the X of X * B = A. */
static int divide(lua_State *L)
{
    const char *who = "A / B";
    const Matrix *a = operand_check(L, 1, who);
    const Matrix *b = operand_check(L, 2, who);
    if (entry_count(b) == 1)
        return push_entrywise(L, DIVIDE, a, b, who);
    if (a->cols != b->cols)
        bind_error(L, "%s: A is %dx%d and B is %dx%d, but they must have equally many columns.%s",
                   who, a->rows, a->cols, b->rows, b->cols,
                   entry_count(a) == 1 ? " The inverse is inv(B)." : "");
    matrix_require_finite(L, a, who);
    matrix_require_finite(L, b, who);
    a = operand_transpose(L, a, false);
    b = operand_transpose(L, b, false);
    operand_transpose(L, algebra_solve(L, b, a, who), false);
    return 1;
}

/* Pushes the matrix on top of the stack to the power k >= 1, by repeated squaring. */
static void push_whole_power(lua_State *L, lua_Unsigned k, const char *who)
{
    int square = lua_gettop(L);
    int result = square + 1;
    lua_pushnil(L);
    for (;; k /= 2) {
        const Matrix *factor = lua_touserdata(L, square);
        if (k % 2 == 1) {
            if (lua_isnil(L, result))
                matrix_push_copy(L, factor);
            else
                algebra_product(L, lua_touserdata(L, result), factor, who);
            lua_replace(L, result);
        }
        if (k == 1)
            return;
        algebra_product(L, factor, factor, who);
        lua_replace(L, square);
    }
}

/* Pushes the principal value of a scalar to any power. */
static int push_scalar_power(lua_State *L, Complex x, Complex y)
{
    bool real = cimag(x) == 0 && cimag(y) == 0 && (creal(x) >= 0 || creal(y) == floor(creal(y)));
    Complex z = 0;
    if (real)
        z = pow(creal(x), creal(y));
    else
        z = y == 0.5 ? csqrt(x) : cpow(x, y);
    entry_set(matrix_alloc(L, 1, 1, !real, "A ^ k"), 0, z);
    return 1;
}

static int power(lua_State *L)
{
    const char *who = "A ^ k";
    const Matrix *a = operand_check(L, 1, who);
    Complex y = 0;
    if (entry_count(a) == 1 && operand_scalar(L, 2, &y) &&
        (!a->is_complex || y != floor(creal(y)) || fabs(creal(y)) > 1024))
        return push_scalar_power(L, entry_get(a, 0), y);
    matrix_require_square(L, a, who);
    lua_Integer k = operand_integer(L, 2, "the power", who);
    if (k == 0) {
        Matrix *identity = matrix_new(L, a->rows, a->cols, false, who);
        for (int i = 0; i < a->rows; i++)
            identity->data[entry_place(a, i, i)] = 1;
        return 1;
    }
    if (k < 0) {
        matrix_require_finite(L, a, who);
        algebra_inverse(L, a, who);
    } else {
        lua_pushvalue(L, 1);
    }
    push_whole_power(L, k < 0 ? 0 - (lua_Unsigned)k : (lua_Unsigned)k, who);
    return 1;
}

static bool has_entries(lua_State *L, int index)
{
    return matrix_test(L, index) || luaL_testudata(L, index, ROW_TYPE);
}

static int equal(lua_State *L)
{
    bool same = has_entries(L, 1) && has_entries(L, 2);
    if (same) {
        const Matrix *a = operand_check(L, 1, "A == B");
        const Matrix *b = operand_check(L, 2, "A == B");
        same = a->rows == b->rows && a->cols == b->cols;
        for (size_t k = 0; same && k < entry_count(a); k++)
            same = entry_get(a, k) == entry_get(b, k);
    }
    lua_pushboolean(L, same);
    return 1;
}

/* The real scalar at `index`, since nothing else has an order. */
static double check_ordered(lua_State *L, int index)
{
    Complex z = 0;
    if (!operand_scalar(L, index, &z) || cimag(z) != 0)
        bind_error(L, "comparison: only real numbers have an order, not %s. Use norm or abs.",
                   operand_describe(L, index));
    return creal(z);
}

static int less(lua_State *L)
{
    lua_pushboolean(L, check_ordered(L, 1) < check_ordered(L, 2));
    return 1;
}

static int less_or_equal(lua_State *L)
{
    lua_pushboolean(L, check_ordered(L, 1) <= check_ordered(L, 2));
    return 1;
}

void matrix_open_arithmetic(lua_State *L)
{
    static const luaL_Reg operators[] = {
        {"__add", add},          {"__sub", subtract}, {"__unm", negate}, {"__mul", multiply},
        {"__div", divide},       {"__pow", power},    {"__eq", equal},   {"__lt", less},
        {"__le", less_or_equal}, {NULL, NULL}};
    luaL_getmetatable(L, MATRIX_TYPE);
    luaL_setfuncs(L, operators, 0);
    luaL_getmetatable(L, ROW_TYPE);
    luaL_setfuncs(L, operators, 0);
    lua_pop(L, 2);
}
