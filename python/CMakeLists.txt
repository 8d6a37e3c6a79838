# The package is whole in this build folder, so that PYTHONPATH can name it.
find_package(Python3 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

Python3_add_library(byparts_python MODULE WITH_SOABI arrays.cpp commands.cpp module.cpp)
target_link_libraries(byparts_python PRIVATE byparts_cli pybind11::headers)
byparts_compile_options(byparts_python)
target_compile_options(byparts_python PRIVATE $<$<CONFIG:Release>:-O2>)
set_target_properties(byparts_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY byparts CXX_VISIBILITY_PRESET hidden UNITY_BUILD ${BYPARTS_UNITY})

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} byparts/*.py byparts/*.pyi byparts/py.typed)
foreach(file IN LISTS files)
  configure_file(${file} ${file} COPYONLY)
endforeach()
