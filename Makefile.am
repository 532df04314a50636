ACLOCAL_AMFLAGS = -I m4

luadir = $(datadir)/lua/5.4
luaexecdir = $(libdir)/lua/5.4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/src $(LUA_CFLAGS) $(BLAS_CFLAGS)
# A saved trace replays bit for bit on any machine only if no product and sum are fused.
AM_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno

noinst_LTLIBRARIES = libcore.la libio.la libbind.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(BLAS_LIBS)
libio_la_SOURCES =
libbind_la_SOURCES = src/bind/bind.c src/bind/bind.h src/bind/module.c
libbind_la_LIBADD = libio.la libcore.la

check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = dev lua examples
CLEANFILES =

include src/core/local.mk
include src/core/tuned/local.mk
include src/io/local.mk
include src/bind/matrix/local.mk
include src/bind/files/local.mk
include src/bind/algorithms/local.mk
include src/shell/local.mk
include tests/local.mk
include tests/core/local.mk
include bench/local.mk

# The program looks for its Lua library beside itself before it looks where it is installed.
all-local:
	@test -e lua || $(LN_S) $(abs_top_srcdir)/lua lua
