# Finds the libraries, and adds all that the chapters need. The course includes this, and so does AsLibrary.cmake.
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
include(Settings)
include(Libraries)
include(Headers)
include(Shaders)
include(Chapters)

add_subdirectory(common)
add_subdirectory(tools/lib/formats)
add_subdirectory(tools/simulator)
steps_add_chapters("${PROJECT_SOURCE_DIR}/chapters")
