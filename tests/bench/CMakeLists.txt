find_package(OpenMP REQUIRED)

add_executable(bench_gregory gregory.cpp)
target_link_libraries(bench_gregory PRIVATE byparts::exact)

foreach(flavour native plain)
  add_executable(bench_${flavour} runtime.cpp)
  target_link_libraries(bench_${flavour} PRIVATE byparts::runtime Eigen3::Eigen OpenMP::OpenMP_CXX)
  target_compile_features(bench_${flavour} PRIVATE cxx_std_20)
endforeach()
target_compile_options(bench_native PRIVATE -O3 -march=native)
target_compile_options(bench_plain PRIVATE -O2)

add_executable(bench_singular singular.cpp)
target_link_libraries(bench_singular PRIVATE byparts::runtime)

add_custom_target(benchmarks DEPENDS byparts_command bench_singular bench_gregory bench_native bench_plain)
