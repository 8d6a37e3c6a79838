byparts_folder(integration FAST "^(column|inspection|local_rule|pass|spacing|stretch)")
target_link_libraries(byparts_integration PUBLIC byparts_generator byparts_verifier byparts_runtime fmt::fmt Threads::Threads)
