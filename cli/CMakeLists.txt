# The command carries the catalogue as its recipes.
set(recipe_file ${PROJECT_SOURCE_DIR}/tables/recipes.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${recipe_file})
file(READ ${recipe_file} recipes)
file(CONFIGURE OUTPUT generated/recipes.inc CONTENT "R\"recipes(@recipes@)recipes\"\n" @ONLY)

byparts_folder(cli EXCLUDE main.cpp)
target_include_directories(byparts_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_compile_options(byparts_cli PRIVATE -Wno-overlength-strings)
target_link_libraries(byparts_cli PUBLIC byparts_generator byparts_verifier byparts_runtime fmt::fmt Threads::Threads)

add_executable(byparts_command main.cpp)
add_executable(byparts::command ALIAS byparts_command)
set_target_properties(byparts_command PROPERTIES OUTPUT_NAME byparts EXPORT_NAME command RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(byparts_command PRIVATE BYPARTS_VERSION="${PROJECT_VERSION}")
# No lower than the libraries: the linker takes this file's copies of shared templates, such as std::string's.
target_compile_options(byparts_command PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(byparts_command PRIVATE byparts_cli CLI11::CLI11)
byparts_compile_options(byparts_command)
if(BYPARTS_FUZZ)
  target_link_options(byparts_command PRIVATE -fsanitize=address,undefined)
endif()
