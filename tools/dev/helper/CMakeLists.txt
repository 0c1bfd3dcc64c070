add_executable(vksteps_helper main.cpp)
target_link_libraries(vksteps_helper PRIVATE steps_course)
set_target_properties(vksteps_helper PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
