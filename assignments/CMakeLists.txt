# For students' programs.
add_library(steps_starter INTERFACE)
set(starterHeaders "${PROJECT_BINARY_DIR}/include/steps_starter")
foreach(header dice.hpp dragging.hpp mark.hpp not_written.hpp orbiting.hpp quiz.hpp scene_choice.hpp)
    file(CONFIGURE OUTPUT "${starterHeaders}/shared/${header}"
        CONTENT "#include \"@CMAKE_CURRENT_SOURCE_DIR@/shared/@header@\"\n" @ONLY)
endforeach()
target_include_directories(steps_starter INTERFACE "${starterHeaders}")

# For the tests that judge them.
add_library(steps_rubric STATIC
    shared/answers.cpp shared/causes.cpp shared/commands.cpp shared/conduct.cpp shared/drawing_judge.cpp
    shared/examination.cpp shared/rubric.cpp)
steps_export_headers(steps_rubric "${CMAKE_CURRENT_SOURCE_DIR}/shared"
    answers.hpp causes.hpp commands.hpp conduct.hpp drawing_judge.hpp examination.hpp rubric.hpp viewer.hpp)
target_link_libraries(steps_rubric PUBLIC steps_test_support steps_oracles steps_starter steps_window_script
    PRIVATE steps_formats steps_sandbox nlohmann_json::nlohmann_json)
if(TARGET vksteps_warden)
    add_dependencies(steps_rubric vksteps_warden)
endif()

include(Export)
list(TRANSFORM STEPS_CHAPTERS PREPEND steps_ OUTPUT_VARIABLE chapters)
steps_export_for_own_assignments(steps_rubric ${chapters})

include(Assignments)
steps_add_assignments("${CMAKE_CURRENT_SOURCE_DIR}")
# A students' edition lacks it, since it has a solution.
if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/shared/template")
    add_subdirectory(shared/template EXCLUDE_FROM_ALL)
endif()
