# For students' programs.
add_library(steps_starter INTERFACE)
set(starterHeaders "${PROJECT_BINARY_DIR}/include/steps_starter")
file(CONFIGURE OUTPUT "${starterHeaders}/shared/not_written.hpp"
    CONTENT "#include \"@CMAKE_CURRENT_SOURCE_DIR@/shared/not_written.hpp\"\n" @ONLY)
target_include_directories(steps_starter INTERFACE "${starterHeaders}")

# For the tests that judge them.
add_library(steps_rubric STATIC shared/rubric.cpp)
steps_export_headers(steps_rubric "${CMAKE_CURRENT_SOURCE_DIR}/shared" rubric.hpp)
target_link_libraries(steps_rubric PUBLIC steps_test_support PRIVATE nlohmann_json::nlohmann_json)

include(Assignments)
steps_add_assignments("${CMAKE_CURRENT_SOURCE_DIR}")
