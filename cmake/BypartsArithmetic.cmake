# Finds what a user of byparts::exact needs: GMP, Arb, Boost's headers, fmt and iconv. The installed package reads this too.
# Sets byparts_missing to the names of those that are absent.
set(byparts_missing "")

find_path(BYPARTS_GMP_INCLUDE_DIR gmp.h)
find_library(BYPARTS_GMP_LIBRARY gmp)
find_library(BYPARTS_GMPXX_LIBRARY gmpxx)
if(NOT BYPARTS_GMP_INCLUDE_DIR OR NOT BYPARTS_GMP_LIBRARY OR NOT BYPARTS_GMPXX_LIBRARY)
  list(APPEND byparts_missing GMP)
endif()

# Arb is a library of its own beside FLINT 2, and part of FLINT 3.
find_library(BYPARTS_FLINT_LIBRARY flint)
find_path(BYPARTS_ARB_INCLUDE_DIR NAMES flint/arb.h arb.h)
if(EXISTS ${BYPARTS_ARB_INCLUDE_DIR}/flint/arb.h)
  set(BYPARTS_ARB_LIBRARY ${BYPARTS_FLINT_LIBRARY})
else()
  find_library(BYPARTS_ARB_LIBRARY NAMES flint-arb arb)
endif()
if(NOT BYPARTS_FLINT_LIBRARY OR NOT BYPARTS_ARB_INCLUDE_DIR OR NOT BYPARTS_ARB_LIBRARY)
  list(APPEND byparts_missing "FLINT with Arb")
endif()

find_path(BYPARTS_BOOST_INCLUDE_DIR boost/multiprecision/gmp.hpp HINTS ${BOOST_ROOT} ${Boost_ROOT} PATH_SUFFIXES include)
if(NOT BYPARTS_BOOST_INCLUDE_DIR)
  list(APPEND byparts_missing Boost)
endif()

# The libraries hold fmt's symbols, whose names change with its major version. An installation says which it needs.
find_package(fmt ${byparts_fmt_version} QUIET)
string(REGEX MATCH "^[0-9]+" byparts_fmt_major "${byparts_fmt_version}")
if(NOT fmt_FOUND OR (byparts_fmt_version AND NOT fmt_VERSION_MAJOR EQUAL byparts_fmt_major))
  string(STRIP "fmt ${byparts_fmt_version}" byparts_fmt_name)
  list(APPEND byparts_missing ${byparts_fmt_name})
endif()

find_package(Iconv QUIET)
if(NOT Iconv_FOUND)
  list(APPEND byparts_missing iconv)
endif()

if(NOT byparts_missing AND NOT TARGET byparts::arithmetic)
  add_library(byparts::arithmetic INTERFACE IMPORTED GLOBAL)
  target_include_directories(byparts::arithmetic INTERFACE ${BYPARTS_GMP_INCLUDE_DIR} ${BYPARTS_BOOST_INCLUDE_DIR})
  target_link_libraries(byparts::arithmetic INTERFACE
    ${BYPARTS_ARB_LIBRARY} ${BYPARTS_FLINT_LIBRARY} ${BYPARTS_GMPXX_LIBRARY} ${BYPARTS_GMP_LIBRARY})
endif()
