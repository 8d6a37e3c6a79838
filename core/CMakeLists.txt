byparts_folder(core)
target_link_libraries(byparts_core PUBLIC byparts::arithmetic PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
