# Programs written against release 0.1, which are never edited. They must build and run with every later one.
cmake_minimum_required(VERSION 3.21)
project(earlier_programs LANGUAGES CXX)

find_package(byparts REQUIRED COMPONENTS runtime exact)
add_subdirectory(examples)
add_executable(names names.cpp)
target_link_libraries(names PRIVATE byparts::exact)
