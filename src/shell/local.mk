bin_PROGRAMS = srlab
srlab_SOURCES = \
  src/shell/main.c
srlab_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS) \
  -DSRLAB_LUADIR='"$(luadir)"' -DSRLAB_LUAEXECDIR='"$(luaexecdir)"'
srlab_LDADD = libbind.la $(LUA_LIBS) $(READLINE_LIBS)
