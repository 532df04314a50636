libcore_la_SOURCES += \
  src/core/tuned/jhess.c \
  src/core/tuned/tuned.h \
  src/core/tuned/vector.c src/core/tuned/vector.h
