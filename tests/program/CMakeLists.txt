# What all chapter binaries share: flags, exit codes, and their answers to bad input.
steps_add_test(program SOURCES flags_test.cpp bad_input_test.cpp DEPENDS ${STEPS_CHAPTERS} LABELS common)
steps_add_test(common SOURCES common_test.cpp picture_file_test.cpp LABELS common VULKAN_HPP)
steps_add_test(faults SOURCES faults_test.cpp DEPENDS 14_graphics_pipeline LABELS 14_graphics_pipeline SLOW)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_dl_find_object dlfcn.h STEPS_HAS_FIND_OBJECT)
if(STEPS_HAS_FIND_OBJECT)
    add_library(count_allocations MODULE count_allocations.cpp)
    set_target_properties(count_allocations PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    steps_add_test(allocations SOURCES allocations_test.cpp DEPENDS ${STEPS_CHAPTERS} count_allocations LABELS common)
else()
    message(STATUS "The count of allocations is left out: it needs glibc 2.35 or later.")
endif()
