library_sources += \
  src/bind/files/files.h \
  src/bind/files/open.c \
  src/bind/files/read.c \
  src/bind/files/write.c
