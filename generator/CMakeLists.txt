byparts_folder(generator FAST "^uneven/(advected|closure|descent)|semidefinite")
target_link_libraries(byparts_generator PUBLIC byparts_io)
