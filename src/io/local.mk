libio_la_SOURCES += \
  src/io/atomic.c src/io/atomic.h \
  src/io/formats.c src/io/formats.h \
  src/io/number.c src/io/number.h \
  src/io/reading.c src/io/reading.h \
  src/io/span.h \
  src/io/text.c src/io/text.h \
  src/io/table/brackets.c \
  src/io/table/cells.c \
  src/io/table/dialect.c \
  src/io/table/labels.c \
  src/io/table/latex.c \
  src/io/table/lines.c \
  src/io/table/marks.c \
  src/io/table/table.c src/io/table/table.h
