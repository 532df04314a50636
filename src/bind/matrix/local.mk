libbind_la_SOURCES += \
  src/bind/matrix/matrix.c src/bind/matrix/matrix.h \
  src/bind/matrix/open.c
