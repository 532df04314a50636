libcore_la_SOURCES += \
  src/core/dense.h \
  src/core/random.c src/core/random.h
