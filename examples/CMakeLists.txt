# A user's project: cmake -S examples -B somewhere -DCMAKE_PREFIX_PATH=WHERE_BYPARTS_IS_INSTALLED
cmake_minimum_required(VERSION 3.21)
project(byparts_examples LANGUAGES CXX)

if(NOT TARGET byparts::runtime)
  find_package(byparts REQUIRED COMPONENTS runtime exact)
endif()

foreach(example samples curvilinear boundary_integral advection wave)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE byparts::runtime)
endforeach()

add_executable(certify certify.cpp)
target_link_libraries(certify PRIVATE byparts::exact)

byparts_add_tables(solver_tables RECIPES recipes.json)
add_executable(own_tables own_tables.cpp)
target_link_libraries(own_tables PRIVATE solver_tables)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI)
if(MPI_FOUND)
  foreach(example ranks wave_ranks)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE byparts::runtime MPI::MPI_CXX)
  endforeach()
endif()
