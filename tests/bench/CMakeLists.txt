find_library(BYPARTS_FLINT_LIBRARY flint REQUIRED)
find_package(OpenMP REQUIRED)

add_executable(bench_gregory gregory.cpp)
target_link_libraries(bench_gregory PRIVATE byparts::exact ${BYPARTS_FLINT_LIBRARY})

foreach(flavour native plain)
  add_executable(bench_${flavour} runtime.cpp)
  target_link_libraries(bench_${flavour} PRIVATE byparts::runtime Eigen3::Eigen OpenMP::OpenMP_CXX)
  target_compile_features(bench_${flavour} PRIVATE cxx_std_20)
endforeach()
target_compile_options(bench_native PRIVATE -O3 -march=native)
target_compile_options(bench_plain PRIVATE -O2)

add_custom_target(benchmarks DEPENDS byparts_command bench_gregory bench_native bench_plain)
