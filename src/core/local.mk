library_sources += \
  src/core/apply.c \
  src/core/cure.c \
  src/core/dense.h \
  src/core/eigen/arithmetic.h \
  src/core/eigen/balance.c \
  src/core/eigen/basis.c src/core/eigen/basis.h \
  src/core/eigen/fallback.c \
  src/core/eigen/form.c \
  src/core/eigen/hyman.c \
  src/core/eigen/inverse.c \
  src/core/eigen/iterate.c src/core/eigen/iterate.h \
  src/core/eigen/pairs.c \
  src/core/eigen/refine.c \
  src/core/eigen/shifts.c \
  src/core/eigen/sreig.c src/core/eigen/sreig.h \
  src/core/eigen/sweep.c \
  src/core/jhess.c src/core/jhess.h \
  src/core/moves.c src/core/moves.h \
  src/core/norm.c src/core/norm.h \
  src/core/probe.c src/core/probe.h \
  src/core/random.c src/core/random.h \
  src/core/review.c src/core/review.h \
  src/core/riccati/newton.c \
  src/core/riccati/riccati.h \
  src/core/riccati/subspace.c \
  src/core/sr.c src/core/sr.h \
  src/core/step.c src/core/step.h \
  src/core/trace.c src/core/trace.h \
  src/core/transform.c src/core/transform.h \
  src/core/workbench.c src/core/workbench.h
