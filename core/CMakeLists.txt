# FLINT's macros must not reach other files.
byparts_folder(core FAST "^floating" APART ball.cpp)
target_link_libraries(byparts_core PUBLIC byparts::arithmetic)
target_include_directories(byparts_core SYSTEM PRIVATE ${BYPARTS_ARB_INCLUDE_DIR})
