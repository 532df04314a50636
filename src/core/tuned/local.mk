library_sources += \
  src/core/tuned/block.c src/core/tuned/block.h \
  src/core/tuned/chase_body.h \
  src/core/tuned/economy.c \
  src/core/tuned/eigen.h src/core/tuned/eigen_chase.c src/core/tuned/eigen_hamiltonian.c \
  src/core/tuned/eigen_loops.c src/core/tuned/eigen_squares.c src/core/tuned/eigen_vectors.c \
  src/core/tuned/fused.c src/core/tuned/fused.h \
  src/core/tuned/grid.c src/core/tuned/grid.h \
  src/core/tuned/kernels.h src/core/tuned/kernels_body.h \
  src/core/tuned/kernels_avx2.c src/core/tuned/kernels_avx512.c src/core/tuned/kernels_base.c \
  src/core/tuned/lanes.h \
  src/core/tuned/product.c src/core/tuned/product.h \
  src/core/tuned/small.h src/core/tuned/small_body.h \
  src/core/tuned/stage.c src/core/tuned/stage.h \
  src/core/tuned/team.c src/core/tuned/team.h \
  src/core/tuned/tuned.h src/core/tuned/tuned_jhess.c src/core/tuned/tuned_sr.c \
  src/core/tuned/vector.c src/core/tuned/vector.h
