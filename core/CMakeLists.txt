byparts_folder(core)
target_link_libraries(byparts_core PUBLIC byparts::arithmetic)
# FLINT's macros must not reach other files.
set_source_files_properties(ball.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(byparts_core SYSTEM PRIVATE ${BYPARTS_ARB_INCLUDE_DIR})
