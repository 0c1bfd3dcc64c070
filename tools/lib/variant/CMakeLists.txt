add_library(steps_variant STATIC patch.cpp variant.cpp)
steps_export_headers(steps_variant "${CMAKE_CURRENT_SOURCE_DIR}" patch.hpp variant.hpp)
target_link_libraries(steps_variant PUBLIC steps_process PRIVATE steps_formats Threads::Threads)
set_target_properties(steps_variant PROPERTIES UNITY_BUILD ON)
