bin_PROGRAMS = srlab
srlab_SOURCES = \
  src/shell/completion.c \
  src/shell/editor.c \
  src/shell/interrupt.c \
  src/shell/keyboard.c \
  src/shell/lexer.c src/shell/lexer.h \
  src/shell/main.c \
  src/shell/memory.c \
  src/shell/rewrite.c src/shell/rewrite.h \
  src/shell/shell.h \
  src/shell/streams.c
srlab_CPPFLAGS = $(AM_CPPFLAGS) $(READLINE_CFLAGS) \
  -DSRLAB_LUADIR='"$(luadir)"' -DSRLAB_LUAEXECDIR='"$(luaexecdir)"'
srlab_LDADD = libbind.la $(LUA_LIBS) $(READLINE_LIBS)
