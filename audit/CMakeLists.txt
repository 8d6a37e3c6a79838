byparts_folder(audit)
target_link_libraries(byparts_audit PUBLIC byparts_verifier fmt::fmt Threads::Threads)
