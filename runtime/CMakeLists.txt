add_library(byparts_runtime INTERFACE)
add_library(byparts::runtime ALIAS byparts_runtime)
set_target_properties(byparts_runtime PROPERTIES EXPORT_NAME runtime)
target_compile_features(byparts_runtime INTERFACE cxx_std_17)
target_include_directories(byparts_runtime INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tables>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
