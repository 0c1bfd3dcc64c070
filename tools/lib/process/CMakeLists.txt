add_library(steps_process STATIC entry.cpp janitor.cpp keyboard.cpp process.cpp
    $<IF:$<BOOL:${WIN32}>,windows.cpp,posix.cpp>)
steps_export_headers(steps_process "${CMAKE_CURRENT_SOURCE_DIR}" entry.hpp janitor.hpp keyboard.hpp paths.hpp process.hpp)
target_link_libraries(steps_process PUBLIC steps_base PRIVATE steps_formats)
