# The peers are a Lua module that srlab loads, so that both sides run in one process. Only this
# module needs SLICOT, and only `make bench` builds it.
EXTRA_LTLIBRARIES = bench/peers.la
bench_peers_la_SOURCES = bench/peers.c
bench_peers_la_LIBADD = -lslicot $(BLAS_LIBS)
bench_peers_la_LDFLAGS = -module -avoid-version -shared -rpath $(libdir)
CLEANFILES += bench/peers.la

.PHONY: bench
bench: all bench/peers.la
	@LUA_CPATH='bench/.libs/?.so' ./srlab$(EXEEXT) $(top_srcdir)/bench/run.lua $(BENCH_ARGS)
