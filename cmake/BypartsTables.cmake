# byparts_add_tables(<target> RECIPES <file> [OUTPUT <folder>])
#
# Makes <target> a library of the headers that a recipe file describes. The build derives them again whenever
# the file changes. Linking <target> gives those headers and the runtime.
function(byparts_add_tables target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "RECIPES;OUTPUT" "")
  if(NOT arg_RECIPES OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: byparts_add_tables(<target> RECIPES <file> [OUTPUT <folder>])")
  endif()
  if(NOT TARGET byparts::command)
    message(FATAL_ERROR "byparts_add_tables needs the byparts command, but only the runtime is available")
  endif()
  if(NOT arg_OUTPUT)
    set(arg_OUTPUT ${target}_files)
  endif()
  get_filename_component(recipes ${arg_RECIPES} ABSOLUTE BASE_DIR ${CMAKE_CURRENT_SOURCE_DIR})
  get_filename_component(folder ${arg_OUTPUT} ABSOLUTE BASE_DIR ${CMAKE_CURRENT_BINARY_DIR})

  # The build tool must know the headers' names, to recompile their users in the same run.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${recipes})
  file(READ ${recipes} text)
  set(prefix tables)
  if(text MATCHES "\"prefix\"[ \t\r\n]*:[ \t\r\n]*\"([A-Za-z0-9_/-]+)\"")
    set(prefix ${CMAKE_MATCH_1})
  endif()
  set(headers ${folder}/${prefix}.hpp)
  string(REGEX MATCHALL "\"name\"[ \t\r\n]*:[ \t\r\n]*\"[A-Za-z0-9_-]+" names "${text}")
  foreach(name IN LISTS names)
    string(REGEX REPLACE ".*\"" "" name ${name})
    string(REGEX REPLACE "[-_]+" "_" name ${name})
    list(APPEND headers ${folder}/${prefix}/${name}.hpp)
  endforeach()

  set(stamp ${CMAKE_CURRENT_BINARY_DIR}/${target}.stamp)
  add_custom_command(OUTPUT ${stamp} BYPRODUCTS ${headers}
    COMMAND byparts::command tables regenerate --recipes ${recipes} --output ${folder}
    COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
    DEPENDS ${recipes} byparts::command
    VERBATIM)
  add_custom_target(${target}_regenerate DEPENDS ${stamp})
  add_library(${target} INTERFACE)
  add_dependencies(${target} ${target}_regenerate)
  target_include_directories(${target} INTERFACE ${folder})
  target_link_libraries(${target} INTERFACE byparts::runtime)
endfunction()
