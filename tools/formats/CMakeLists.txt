# Reading text, TOML and validation's log, for the command and the simulator.
add_library(steps_formats STATIC text.cpp validation_log.cpp)
steps_export_headers(steps_formats "${CMAKE_CURRENT_SOURCE_DIR}" text.hpp toml_fields.hpp validation_log.hpp)
target_link_libraries(steps_formats PUBLIC steps_base tomlplusplus::tomlplusplus)
set_target_properties(steps_formats PROPERTIES POSITION_INDEPENDENT_CODE ON)
