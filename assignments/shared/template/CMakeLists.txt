# What `vksteps scaffold` copies. It has targets only so that editors and the linter know how it is compiled.
set(folder "${CMAKE_CURRENT_SOURCE_DIR}/example_assignment")
steps_add_assignment_program(example_assignment "${folder}")
steps_build_test(example_assignment SOURCES "${folder}/tests/visible.cpp" "${folder}/tests/hidden.cpp"
    LIBRARIES steps_rubric steps_example_assignment VULKAN_HPP)
