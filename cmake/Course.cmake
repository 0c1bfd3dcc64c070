# Finds the libraries, and adds all that the chapters need. The course includes this, and so does a project that
# `vksteps new` has made.
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}")
include(Settings)
include(Headers)
include(Shaders)
include(Chapters)

find_package(Vulkan 1.3.239 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(glm REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(common)
add_subdirectory(tools/formats)
add_subdirectory(tools/simulator)
steps_add_chapters("${PROJECT_SOURCE_DIR}/chapters")
