libbind_la_SOURCES += \
  src/bind/files/open.c
