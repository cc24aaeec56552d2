# Defines FLINT::FLINT, with Arb: a library of its own beside FLINT 2, and a part of FLINT 3.
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_library(FLINT_MPFR_LIBRARY mpfr)
find_library(FLINT_GMP_LIBRARY gmp)
set(flint_parts FLINT_LIBRARY FLINT_MPFR_LIBRARY FLINT_GMP_LIBRARY)

if(FLINT_INCLUDE_DIR)
  file(STRINGS ${FLINT_INCLUDE_DIR}/flint/flint.h flint_version_line REGEX "define FLINT_VERSION ")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" FLINT_VERSION "${flint_version_line}")
  if(FLINT_VERSION VERSION_LESS 3)
    find_library(FLINT_ARB_LIBRARY NAMES flint-arb arb)
    list(PREPEND flint_parts FLINT_ARB_LIBRARY)
  endif()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FLINT REQUIRED_VARS ${flint_parts} FLINT_INCLUDE_DIR
                                  VERSION_VAR FLINT_VERSION)

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  target_include_directories(FLINT::FLINT INTERFACE ${FLINT_INCLUDE_DIR})
  foreach(part IN LISTS flint_parts)
    target_link_libraries(FLINT::FLINT INTERFACE ${${part}})
  endforeach()
endif()
