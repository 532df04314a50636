EXTRA_DIST += tests

check-local: all $(check_PROGRAMS)
	@$(top_srcdir)/tests/run.sh $(abs_top_builddir) $(check_PROGRAMS)
