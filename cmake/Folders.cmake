# One target for each source folder.

# Warnings, optimisation and, for the fuzzers, sanitizers.
function(byparts_compile_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers $<$<BOOL:${BYPARTS_WERROR}>:-Werror>)
  # Later than the build type's -O3, which takes twice as long to compile and gains little over GMP.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  if(BYPARTS_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
  endif()
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
endfunction()

# Makes the current folder the library byparts_<folder>, whose headers are "byparts/<folder>/...".
# Its include path holds a link to this folder alone, so a target can include only what it links.
# Sources that match FAST are bound by the processor, and get -O2. Those of APART are never joined with others.
function(byparts_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "FAST" "EXCLUDE;APART")
  set(target byparts_${folder})
  file(GLOB_RECURSE usual CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(REMOVE_ITEM usual "" ${arg_EXCLUDE} ${arg_APART})
  if(arg_FAST)
    set(fast ${usual})
    list(FILTER fast INCLUDE REGEX ${arg_FAST})
    list(FILTER usual EXCLUDE REGEX ${arg_FAST})
  endif()
  foreach(group usual fast)
    if(BYPARTS_UNITY AND ${group})
      list(TRANSFORM ${group} REPLACE ".+" "#include \"${CMAKE_CURRENT_SOURCE_DIR}/\\0\"\n")
      string(CONCAT lines ${${group}})
      set(${group} ${CMAKE_CURRENT_BINARY_DIR}/${group}.cpp)
      file(CONFIGURE OUTPUT ${${group}} CONTENT "@lines@" @ONLY)
    endif()
  endforeach()
  # The linker keeps the first copy of a shared template.
  add_library(${target} STATIC ${fast} ${usual} ${arg_APART})
  set_source_files_properties(${fast} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)

  set(view ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${view}/byparts)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/byparts/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${view}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PRIVATE fmt::fmt $<BUILD_INTERFACE:Eigen3::Eigen>)
  target_compile_definitions(${target} PRIVATE EIGEN_MPL2_ONLY)
  byparts_compile_options(${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${folder} POSITION_INDEPENDENT_CODE ON)
  # Position-independent code otherwise inlines no function that another library could replace.
  target_compile_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>)
endfunction()
