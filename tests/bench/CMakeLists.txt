find_package(OpenMP REQUIRED)

add_executable(bench_gregory gregory.cpp)
target_link_libraries(bench_gregory PRIVATE byparts::exact)

set(native_flags -O3 -march=native)
set(plain_flags -O2)
foreach(flavour native plain)
  add_executable(bench_${flavour} runtime.cpp)
  target_link_libraries(bench_${flavour} PRIVATE OpenMP::OpenMP_CXX)
  add_executable(bench_derivative_${flavour} derivative.cpp)
  foreach(program bench_${flavour} bench_derivative_${flavour})
    target_link_libraries(${program} PRIVATE byparts::runtime Eigen3::Eigen)
    target_compile_features(${program} PRIVATE cxx_std_20)
    target_compile_options(${program} PRIVATE ${${flavour}_flags})
    list(APPEND programs ${program})
  endforeach()
endforeach()

add_executable(bench_singular singular.cpp)
target_link_libraries(bench_singular PRIVATE byparts::runtime)

add_custom_target(benchmarks DEPENDS byparts_command byparts_python bench_singular bench_gregory ${programs})
