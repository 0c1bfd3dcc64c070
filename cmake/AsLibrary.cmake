# The course as a part of another project, by find_package, FetchContent or add_subdirectory: no programs and no tests,
# and only the libraries that the project links are built.
set(STEPS_LIBRARIES_ONLY ON)
set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
include("${CMAKE_CURRENT_LIST_DIR}/Course.cmake")

# --headless, --screenshot and --simulate load the layer.
add_dependencies(steps_common steps_simulator)
foreach(id IN LISTS STEPS_CHAPTERS ITEMS common)
    add_library(VulkanSteps::${id} ALIAS steps_${id})
endforeach()
