  # These lines continue nfpm.yaml, in a package that has the C library.
  - {src: library/lib/libsfccheck.so.1, dst: /usr/lib/libsfccheck.so.1}
  - {src: libsfccheck.so.1, dst: /usr/lib/libsfccheck.so, type: symlink}
  - {src: library/lib/libsfccheck.a, dst: /usr/lib/libsfccheck.a}
  - {src: library/lib/pkgconfig/sfccheck.pc, dst: /usr/lib/pkgconfig/sfccheck.pc}
  - {src: library/include/sfccheck.h, dst: /usr/include/sfccheck.h}
  - {src: library/include/sfccheck.f90, dst: /usr/include/sfccheck.f90}
depends: [libc6]
deb:
  triggers:
    activate_noawait: [ldconfig]
