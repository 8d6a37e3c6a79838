byparts_folder(io)
target_link_libraries(byparts_io PUBLIC byparts_core PRIVATE Iconv::Iconv $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_include_directories(byparts_io SYSTEM PRIVATE ${BYPARTS_DATE_INCLUDE_DIR} ${BYPARTS_FAST_FLOAT_INCLUDE_DIR})
