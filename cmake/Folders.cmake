# One target for each source folder.

# Warnings, optimisation and, for the fuzzers, sanitizers.
function(byparts_compile_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers $<$<BOOL:${BYPARTS_WERROR}>:-Werror>)
  # Later than the build type's -O3, which takes half as long again to compile and gains nothing over GMP.
  # main.cpp needs it too: the linker takes its copies of shared templates, such as std::string's.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  if(BYPARTS_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
endfunction()

# Makes the current folder the library byparts_<folder>, whose headers are "byparts/<folder>/...".
# Its include path holds a link to this folder alone, so a target can include only what it links.
function(byparts_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "EXCLUDE")
  set(target byparts_${folder})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM sources "" ${arg_EXCLUDE})
  add_library(${target} STATIC ${sources})

  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${view}/byparts)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/byparts/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${view}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PRIVATE fmt::fmt $<BUILD_INTERFACE:Eigen3::Eigen>)
  target_compile_definitions(${target} PRIVATE EIGEN_MPL2_ONLY)
  byparts_compile_options(${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${folder} POSITION_INDEPENDENT_CODE ON UNITY_BUILD ${BYPARTS_UNITY} UNITY_BUILD_BATCH_SIZE 14)
endfunction()
