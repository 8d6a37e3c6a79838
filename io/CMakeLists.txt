byparts_folder(io FAST "^(samples/|encoding)")
target_link_libraries(byparts_io PUBLIC byparts_core PRIVATE Iconv::Iconv $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# GCC 12 sees an uninitialised value inside the date library's parser.
target_compile_options(byparts_io PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_include_directories(byparts_io SYSTEM PRIVATE ${BYPARTS_DATE_INCLUDE_DIR} ${BYPARTS_FAST_FLOAT_INCLUDE_DIR})
