libbind_la_SOURCES += \
  src/bind/algorithms/open.c
