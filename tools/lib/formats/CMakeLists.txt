# Reading text and TOML, for the command and the simulator.
find_path(STEPS_UTFCPP_INCLUDE_DIR utf8.h PATH_SUFFIXES utf8cpp REQUIRED)
find_path(STEPS_RAPIDJSON_INCLUDE_DIR rapidjson/writer.h REQUIRED)

add_library(steps_formats STATIC encoding.cpp text.cpp)
steps_export_headers(steps_formats "${CMAKE_CURRENT_SOURCE_DIR}" encoding.hpp flags.hpp text.hpp toml_fields.hpp)
target_include_directories(steps_formats SYSTEM PUBLIC "${STEPS_RAPIDJSON_INCLUDE_DIR}"
    PRIVATE "${STEPS_UTFCPP_INCLUDE_DIR}")
target_link_libraries(steps_formats PUBLIC steps_base tomlplusplus::tomlplusplus)
set_target_properties(steps_formats PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD ON)
