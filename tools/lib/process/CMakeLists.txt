add_library(steps_process STATIC janitor.cpp keyboard.cpp process.cpp $<IF:$<BOOL:${WIN32}>,windows.cpp,posix.cpp>)
steps_export_headers(steps_process "${CMAKE_CURRENT_SOURCE_DIR}" janitor.hpp keyboard.hpp process.hpp)
target_link_libraries(steps_process PUBLIC steps_base PRIVATE steps_formats)
