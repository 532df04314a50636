# Whole folders are installed and distributed, so that a new file needs no entry in a list.

# Lists the files under the current folder, without what builds and editors leave there.
list_files = find . -name '.?*' -prune -o ! -type d ! -name '*~' ! -name '*.o' -print

# Shell functions of a source folder and its installed place.
tree_functions = \
  install_tree() { \
    echo " installing $$1 in '$$2'"; \
    (cd "$(srcdir)/$$1" && $(list_files)) | while read -r file; do \
      $(MKDIR_P) "$$2/$${file%/*}" && $(INSTALL_DATA) "$(srcdir)/$$1/$$file" "$$2/$$file" || exit; \
    done; \
  }; \
  uninstall_tree() { \
    echo " removing $$1 from '$$2'"; \
    (cd "$(srcdir)/$$1" && $(list_files)) | while read -r file; do rm -f "$$2/$$file" || exit; done && \
    { test ! -d "$$2" || find "$$2" -depth -type d -empty -exec rmdir {} \; ; }; \
  }

install-data-local:
	@$(tree_functions); \
	install_tree lua/srlab "$(DESTDIR)$(luadir)/srlab" && \
	install_tree examples "$(DESTDIR)$(docdir)/examples" && \
	install_tree docs "$(DESTDIR)$(docdir)/docs"
	for file in $(srcdir)/README*; do \
	  test ! -f "$$file" || $(INSTALL_DATA) "$$file" "$(DESTDIR)$(docdir)" || exit; \
	done

uninstall-local:
	rm -f "$(DESTDIR)$(docdir)/README" "$(DESTDIR)$(docdir)/README.md"
	@$(tree_functions); \
	uninstall_tree lua/srlab "$(DESTDIR)$(luadir)/srlab" && \
	uninstall_tree examples "$(DESTDIR)$(docdir)/examples" && \
	uninstall_tree docs "$(DESTDIR)$(docdir)/docs"

uninstall-hook:
	rmdir "$(DESTDIR)$(nativeexecdir)" "$(DESTDIR)$(docdir)" 2>/dev/null || :

dist-hook:
	@for tree in bench debian docs examples lua tests tools; do \
	  test -d "$(srcdir)/$$tree" || continue; \
	  (cd "$(srcdir)/$$tree" && $(list_files)) | while read -r file; do \
	    to=$(distdir)/$$tree/$$file; \
	    test -f "$$to" || { $(MKDIR_P) "$${to%/*}" && cp -p "$(srcdir)/$$tree/$$file" "$$to"; } || exit; \
	  done || exit; \
	done
	test ! -f $(srcdir)/README.md || cp -fp $(srcdir)/README.md $(distdir)
	cd $(distdir) && rm -f $(check_PROGRAMS) $(EXTRA_PROGRAMS)

# What tools/lint.sh gives to clang-tidy, a word to a line.
.PHONY: lint-flags
lint-flags:
	@printf '%s\n' $(DEFS) -I"$$PWD" $(srlab_CPPFLAGS) $(CPPFLAGS) -std=c11 -Wall -Wextra
