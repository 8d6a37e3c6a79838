# Finds what building the exact library and the command needs. Sets byparts_dependencies_found.
include(${CMAKE_CURRENT_LIST_DIR}/BypartsArithmetic.cmake)

foreach(package Eigen3 nlohmann_json CLI11 Threads)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND byparts_missing ${package})
  endif()
endforeach()

# Both are headers alone.
find_path(BYPARTS_DATE_INCLUDE_DIR date/date.h)
find_path(BYPARTS_FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h)
if(NOT BYPARTS_DATE_INCLUDE_DIR)
  list(APPEND byparts_missing date)
endif()
if(NOT BYPARTS_FAST_FLOAT_INCLUDE_DIR)
  list(APPEND byparts_missing fast_float)
endif()

list(JOIN byparts_missing ", " missing_names)
if(NOT byparts_missing)
  set(byparts_dependencies_found ON)
elseif(BYPARTS_EXACT STREQUAL "AUTO")
  message(STATUS "byparts: only the runtime is available; the exact library needs ${missing_names}")
else()
  message(FATAL_ERROR "byparts needs the development files of: ${missing_names}. "
                      "The runtime alone needs none: configure with -DBYPARTS_EXACT=OFF.")
endif()
