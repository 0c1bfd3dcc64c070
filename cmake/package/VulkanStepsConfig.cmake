# find_package(VulkanSteps) adds the installed source to the project, just as FetchContent would.
if(NOT TARGET VulkanSteps::common)
    add_subdirectory("${CMAKE_CURRENT_LIST_DIR}/../../vulkan-steps" "${CMAKE_BINARY_DIR}/vulkan-steps")
endif()
