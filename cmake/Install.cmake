# `cmake --install`, the CMake package, and the Debian package.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/byparts)

install(DIRECTORY runtime/byparts tables/byparts DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY tables/json DESTINATION ${CMAKE_INSTALL_DATADIR}/byparts)
install(FILES tables/recipes.json DESTINATION ${CMAKE_INSTALL_DATADIR}/byparts)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(TARGETS byparts_runtime EXPORT runtime)
install(EXPORT runtime NAMESPACE byparts:: DESTINATION ${package_folder})

if(TARGET byparts_command)
  install(TARGETS byparts_command EXPORT command)
  install(TARGETS byparts_exact byparts_core byparts_io byparts_generator byparts_verifier EXPORT exact)
  install(EXPORT command NAMESPACE byparts:: DESTINATION ${package_folder})
  install(EXPORT exact NAMESPACE byparts:: DESTINATION ${package_folder})

  # The public headers are those that exact.hpp includes, and their other names beside it.
  install(DIRECTORY exact/byparts DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  file(STRINGS exact/byparts/exact.hpp includes REGEX "^#include")
  list(TRANSFORM includes REPLACE ".*\"byparts/(.*)\"" "\\1")
  # The public templates are written over these, which make no promise of their own.
  foreach(header IN LISTS includes ITEMS core/description.hpp core/fields.hpp core/half_line.hpp core/kinds/list.hpp)
    get_filename_component(folder ${header} DIRECTORY)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/byparts/${folder})
  endforeach()
endif()

# Every release keeps what earlier ones offered. The runtime suits any architecture.
write_basic_package_version_file(byparts-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
configure_file(cmake/byparts-config.cmake byparts-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/byparts-config.cmake ${PROJECT_BINARY_DIR}/byparts-config-version.cmake
              cmake/BypartsArithmetic.cmake cmake/BypartsTables.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The byparts developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-dev, libeigen3-dev, libflint-arb-dev | libflint-dev (>= 3), libfmt-dev, libgmp-dev")
include(CPack)
