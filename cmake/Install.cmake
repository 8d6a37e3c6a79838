# `cmake --install`, the CMake package, and the Debian package.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/byparts)

install(DIRECTORY runtime/byparts tables/byparts DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY tables/json DESTINATION ${CMAKE_INSTALL_DATADIR}/byparts)
install(FILES tables/recipes.json DESTINATION ${CMAKE_INSTALL_DATADIR}/byparts)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES cmake/debian/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(TARGETS byparts_runtime EXPORT runtime)
install(EXPORT runtime NAMESPACE byparts:: DESTINATION ${package_folder})

if(TARGET byparts_command)
  install(TARGETS byparts_command EXPORT command)
  install(TARGETS byparts_exact byparts_core byparts_io byparts_generator byparts_verifier EXPORT exact)
  install(EXPORT command NAMESPACE byparts:: DESTINATION ${package_folder})
  install(EXPORT exact NAMESPACE byparts:: DESTINATION ${package_folder})

  # The command writes its own manual page and completions.
  install(CODE "
    set(command \"$<TARGET_FILE:byparts_command>\")
    set(source \"${PROJECT_SOURCE_DIR}\")
    set(work \"${PROJECT_BINARY_DIR}/described\")
    set(share \"${CMAKE_INSTALL_DATADIR}\")
    set(documents \"${CMAKE_INSTALL_DOCDIR}\")
    include(\"${PROJECT_SOURCE_DIR}/cmake/InstallDescriptions.cmake\")")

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
set(BYPARTS_MAINTAINER "The byparts authors <byparts@users.noreply.invalid>" CACHE STRING "Of the Debian package")
set(CPACK_PACKAGE_CONTACT ${BYPARTS_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "exact summation-by-parts operators and quadrature rules")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "byparts derives the boundary coefficients of high-order finite differences
and quadrature rules in rational arithmetic, proves or refutes published
ones, and writes them as source code. The package has the command, the
header-only C++ runtime and the exact library.")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-dev, libeigen3-dev, libflint-arb-dev | libflint-dev (>= 3), libfmt-dev, libgmp-dev")
include(CPack)
