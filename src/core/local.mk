libcore_la_SOURCES += \
  src/core/apply.c \
  src/core/cure.c \
  src/core/dense.h \
  src/core/jhess.c src/core/jhess.h \
  src/core/moves.c src/core/moves.h \
  src/core/norm.c src/core/norm.h \
  src/core/probe.c src/core/probe.h \
  src/core/random.c src/core/random.h \
  src/core/sr.c src/core/sr.h \
  src/core/step.c src/core/step.h \
  src/core/trace.c src/core/trace.h \
  src/core/transform.c src/core/transform.h \
  src/core/workbench.c src/core/workbench.h
