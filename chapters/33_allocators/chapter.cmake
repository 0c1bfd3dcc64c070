# VMA is one header, which we compile. Without it, the chapter still has its own allocator.
find_path(STEPS_VMA_INCLUDE_DIR vk_mem_alloc.h HINTS "${Vulkan_INCLUDE_DIR}" PATH_SUFFIXES vma)
if(NOT STEPS_VMA_INCLUDE_DIR)
    message(STATUS "Chapter 33 leaves out VMA, which is not installed.")
    return()
endif()
set(implementation "${PROJECT_BINARY_DIR}/vk_mem_alloc.cpp")
file(CONFIGURE OUTPUT "${implementation}"
    CONTENT "#include <cstdio>\n#define VMA_IMPLEMENTATION\n#include <vk_mem_alloc.h>\n")
add_library(steps_vma STATIC "${implementation}")
target_include_directories(steps_vma SYSTEM PUBLIC "${STEPS_VMA_INCLUDE_DIR}")
target_compile_definitions(steps_vma PUBLIC STEPS_HAS_VMA VMA_STATIC_VULKAN_FUNCTIONS=0)
target_link_libraries(steps_vma PUBLIC Vulkan::Vulkan)
target_link_libraries(steps_33_allocators PRIVATE steps_vma)
