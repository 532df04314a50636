ACLOCAL_AMFLAGS = -I m4

luadir = $(datadir)/lua/5.4
luaexecdir = $(libdir)/lua/5.4

AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/src $(LUA_CFLAGS) $(BLAS_CFLAGS) $(MATIO_CFLAGS) \
  $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 $(SRLAB_CFLAGS)

# Each source is compiled once, for the program, the Lua module and the tests alike.
noinst_LTLIBRARIES = libcore.la libio.la libbind.la
library_sources =
libcore_la_SOURCES =
libcore_la_LIBADD = $(BLAS_LIBS)
libio_la_SOURCES =
libbind_la_SOURCES = src/bind/bind.c src/bind/bind.h src/bind/module.c $(library_sources)
libbind_la_LIBADD = libio.la libcore.la
library_link = libbind.la
module_flags = -shared -fPIC

# srlab.native for stock Lua. It takes Lua's functions from the interpreter that loads it.
nativeexecdir = $(luaexecdir)/srlab
nativeexec_LTLIBRARIES = native.la
native_la_SOURCES =
native_la_LIBADD = libbind.la
native_la_LDFLAGS = -module -avoid-version -shared -export-symbols-regex '^luaopen_'

check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_DIST = dev .clang-format .clang-tidy .luacheckrc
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
include tests/tuned/local.mk
include bench/local.mk
include tools/local.mk

# The program looks for its Lua library beside itself before it looks where it is installed.
# Stock Lua finds the module with lib/?.so in LUA_CPATH.
all-local:
	@test -e lua || { rm -f lua && $(LN_S) $(top_srcdir)/lua lua; }
	@test -h lib/srlab/native.so || \
	  { $(MKDIR_P) lib/srlab && $(LN_S) ../../.libs/native.so lib/srlab/native.so; }

clean-local:
	test ! -h lua || rm lua
	rm -f lib/srlab/native.so
	rmdir lib/srlab lib 2>/dev/null || :
