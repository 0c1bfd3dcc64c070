# Reading the files that people write, for the command and the simulator.
add_library(steps_formats STATIC text.cpp)
steps_export_headers(steps_formats "${CMAKE_CURRENT_SOURCE_DIR}" text.hpp toml_fields.hpp)
target_link_libraries(steps_formats PUBLIC steps_base tomlplusplus::tomlplusplus)
set_target_properties(steps_formats PROPERTIES POSITION_INDEPENDENT_CODE ON)
