check-local: all $(check_PROGRAMS)
	@$(top_srcdir)/tests/run.sh . $(check_PROGRAMS)

.PHONY: check-programs
check-programs: $(check_PROGRAMS)
