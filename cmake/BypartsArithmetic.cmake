# Finds what a user of byparts::exact needs: GMP, Boost's headers and fmt. The installed package reads this too.
# Sets byparts_missing to the names of those that are absent.
set(byparts_missing "")

find_path(BYPARTS_GMP_INCLUDE_DIR gmp.h)
find_library(BYPARTS_GMP_LIBRARY gmp)
find_library(BYPARTS_GMPXX_LIBRARY gmpxx)
if(NOT BYPARTS_GMP_INCLUDE_DIR OR NOT BYPARTS_GMP_LIBRARY OR NOT BYPARTS_GMPXX_LIBRARY)
  list(APPEND byparts_missing GMP)
endif()

find_path(BYPARTS_BOOST_INCLUDE_DIR boost/multiprecision/gmp.hpp HINTS ${BOOST_ROOT} ${Boost_ROOT} PATH_SUFFIXES include)
if(NOT BYPARTS_BOOST_INCLUDE_DIR)
  list(APPEND byparts_missing Boost)
endif()

find_package(fmt QUIET)
if(NOT fmt_FOUND)
  list(APPEND byparts_missing fmt)
endif()

if(NOT byparts_missing AND NOT TARGET byparts::arithmetic)
  add_library(byparts::arithmetic INTERFACE IMPORTED GLOBAL)
  target_include_directories(byparts::arithmetic INTERFACE ${BYPARTS_GMP_INCLUDE_DIR} ${BYPARTS_BOOST_INCLUDE_DIR})
  target_link_libraries(byparts::arithmetic INTERFACE ${BYPARTS_GMPXX_LIBRARY} ${BYPARTS_GMP_LIBRARY})
endif()
