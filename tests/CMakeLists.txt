find_package(doctest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(OpenMP)

add_library(test_main OBJECT main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# One program for the tests of each source folder. They compile faster without optimisation.
foreach(folder core generator verifier runtime)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_include_directories(${folder}_tests PRIVATE .)
  target_link_libraries(${folder}_tests PRIVATE test_main)
  byparts_compile_options(${folder}_tests)
  target_compile_options(${folder}_tests PRIVATE -O0)
  set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ${BYPARTS_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
  if(NOT folder STREQUAL "runtime")
    target_link_libraries(${folder}_tests PRIVATE byparts::exact)
  endif()
endforeach()

target_link_libraries(generator_tests PRIVATE Eigen3::Eigen)

set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
target_compile_options(runtime_tests PRIVATE ${sanitizers} -UNDEBUG -D_GLIBCXX_ASSERTIONS)
target_link_options(runtime_tests PRIVATE ${sanitizers})
target_link_libraries(runtime_tests PRIVATE byparts::runtime Eigen3::Eigen $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
target_include_directories(runtime_tests SYSTEM PRIVATE ${BYPARTS_BOOST_INCLUDE_DIR})
set_target_properties(runtime_tests PROPERTIES CXX_STANDARD 17)

# The command, the installation and the docs are tested from outside, as a user meets them.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${script})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${PROJECT_BINARY_DIR}/python;BYPARTS_BUILD=${PROJECT_BINARY_DIR};CXX=${CMAKE_CXX_COMPILER}")
endforeach()
