# Defines lockstep::gmp, for GMP with its C++ interface and MPFR, if they are found. Both the build
# and the installed package read this. The variables are those of CGAL, so that one copy serves both.
find_library(GMPXX_LIBRARIES gmpxx HINTS ${GMP_ROOT} ENV GMP_ROOT ENV GMP_DIR PATH_SUFFIXES lib)
find_library(GMP_LIBRARIES gmp HINTS ${GMP_ROOT} ENV GMP_ROOT ENV GMP_DIR PATH_SUFFIXES lib)
find_library(MPFR_LIBRARIES mpfr HINTS ${MPFR_ROOT} ENV MPFR_ROOT ENV MPFR_DIR PATH_SUFFIXES lib)

if(GMPXX_LIBRARIES AND GMP_LIBRARIES AND MPFR_LIBRARIES AND NOT TARGET lockstep::gmp)
  add_library(lockstep::gmp INTERFACE IMPORTED)
  target_link_libraries(lockstep::gmp INTERFACE ${GMPXX_LIBRARIES} ${MPFR_LIBRARIES} ${GMP_LIBRARIES})
endif()
