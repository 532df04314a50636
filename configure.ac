AC_PREREQ([2.69])
AC_INIT([srlab], [0.1.0])
AC_CONFIG_SRCDIR([src/shell/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

m4_ifndef([AX_APPEND_COMPILE_FLAGS], [m4_fatal([install autoconf-archive, then run autoreconf -i])])
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([install pkg-config, then run autoreconf -i])])

AC_PROG_CC
AM_PROG_AR
AC_PROG_LN_S
AC_PROG_RANLIB
AC_CHECK_TOOL([OBJDUMP], [objdump], [false])
AC_SEARCH_LIBS([hypot], [m])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([pthread_create], [pthread])

# A saved trace replays bit for bit on any machine only if no product and sum are fused.
AX_APPEND_COMPILE_FLAGS([-ffp-contract=off -fno-math-errno -fno-semantic-interposition],
  [SRLAB_CFLAGS], [-Werror])

# A Lua module keeps the library's names to itself, so that they cannot clash with another's.
AC_CANONICAL_HOST
AS_CASE([$host_os],
  [darwin*], [module_flags="-bundle -undefined dynamic_lookup"],
  [module_flags="-shared -Wl,--exclude-libs,ALL"])
AC_SUBST([module_flags])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [turn on compiler warnings, and stop at the first])])
AS_IF([test "$enable_werror" = yes], [SRLAB_CFLAGS="$SRLAB_CFLAGS -Wall -Wextra -Werror"])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])
AS_IF([test "$enable_sanitizers" = yes], [
  srlab_sanitize="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
  AX_CHECK_LINK_FLAG([$srlab_sanitize], [], [AC_MSG_ERROR([$CC cannot link with ASan and UBSan])])
  SRLAB_CFLAGS="$SRLAB_CFLAGS $srlab_sanitize -fno-omit-frame-pointer"])
AC_SUBST([SRLAB_CFLAGS])

SRLAB_LIBRARY([LUA], [Lua 5.4], [lua5.4 lua-5.4 lua54 lua], [-llua5.4 -llua],
  [AC_LANG_PROGRAM([[#include <lauxlib.h>
                     #if LUA_VERSION_NUM != 504
                     #error another version
                     #endif]], [[lua_newuserdatauv(luaL_newstate(), 1, 0);]])],
  [SRLAB_LACKS([LUA], [Lua 5.4 (Debian: liblua5.4-dev)])])

SRLAB_LIBRARY([BLAS], [OpenBLAS with LAPACKE], ["lapacke openblas" openblas],
  [-lopenblas "-llapacke -lopenblas"],
  [AC_LANG_PROGRAM([[#include <cblas.h>
                     #include <lapacke.h>]],
    [[return openblas_get_num_threads() + cblas_dnrm2(0, 0, 1) + LAPACKE_dlamch('E');]])],
  [SRLAB_LACKS([BLAS], [OpenBLAS and LAPACKE (Debian: libopenblas-dev, liblapacke-dev)])])

# The function asked for is one that libedit's imitation of Readline lacks.
SRLAB_LIBRARY([READLINE], [GNU Readline], [readline], [-lreadline "-lreadline -lncurses"],
  [AC_LANG_PROGRAM([[#include <stdio.h>
                     #include <readline/readline.h>]], [[rl_deactivate_mark();]])],
  [SRLAB_LACKS([READLINE], [GNU Readline 8.1 or later (Debian: libreadline-dev)])])

SRLAB_LIBRARY([MATIO], [matio], [matio], [-lmatio],
  [AC_LANG_PROGRAM([[#include <matio.h>]], [[Mat_Close(0);]])],
  [SRLAB_LACKS([MATIO], [matio (Debian: libmatio-dev)])])
SRLAB_SONAME([MATIO], [libmatio], [AC_LANG_PROGRAM([[#include <matio.h>]], [[Mat_Close(0);]])])

AC_CHECK_HEADER([zlib.h], [], [srlab_lacks="$srlab_lacks
  zlib (Debian: zlib1g-dev); or name the folder of zlib.h in CPPFLAGS"])

AS_IF([test -n "$srlab_lacks"],
  [AC_MSG_ERROR([srlab needs these libraries, with their headers:$srlab_lacks
On Debian, ./dev build installs them. The attempts are in config.log.])])

have_cmocka=yes
SRLAB_LIBRARY([CMOCKA], [cmocka], [cmocka], [-lcmocka],
  [AC_LANG_PROGRAM([[#include <setjmp.h>
                     #include <stdarg.h>
                     #include <stddef.h>
                     #include <stdint.h>
                     #include <cmocka.h>]], [[assert_true(1);]])],
  [have_cmocka=no
   AC_MSG_NOTICE([without cmocka, make check leaves out the tests written in C])])
AM_CONDITIONAL([HAVE_CMOCKA], [test $have_cmocka = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
