byparts_folder(core)
target_link_libraries(byparts_core PUBLIC byparts::arithmetic)
