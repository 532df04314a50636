check-local: all $(check_PROGRAMS)
	@$(top_srcdir)/tests/run.sh . $(check_PROGRAMS)

.PHONY: check-programs
check-programs: $(check_PROGRAMS)

installcheck-local:
	@$(top_srcdir)/tests/installed.sh "$(DESTDIR)$(bindir)" "$(DESTDIR)$(datadir)" \
	  "$(DESTDIR)$(libdir)" "$(DESTDIR)$(docdir)"

CLEANFILES += test-times
