# Runs at installation. Needs command, source, work, share and documents.

function(install_output name folder)
  execute_process(${ARGN} OUTPUT_FILE "${work}/${name}" COMMAND_ERROR_IS_FATAL ANY)
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  file(INSTALL "${work}/${name}" DESTINATION "${folder}" FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  set(CMAKE_INSTALL_MANIFEST_FILES ${CMAKE_INSTALL_MANIFEST_FILES} PARENT_SCOPE)
endfunction()

file(MAKE_DIRECTORY "${work}")
install_output(byparts.1.gz "${share}/man/man1" COMMAND "${command}" manual COMMAND gzip -9n)
install_output(changelog.gz "${documents}" COMMAND gzip -9nc "${source}/cmake/debian/changelog")
install_output(byparts "${share}/bash-completion/completions" COMMAND "${command}" completions bash)
install_output(_byparts "${share}/zsh/vendor-completions" COMMAND "${command}" completions zsh)
install_output(byparts.fish "${share}/fish/vendor_completions.d" COMMAND "${command}" completions fish)
