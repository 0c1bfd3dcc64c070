# The sandbox, and the instructor's verbs from outside.

set(withinReach "${CMAKE_CURRENT_SOURCE_DIR}/within_reach.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
if(TARGET vksteps_warden)
    add_executable(sandbox_probe probe.cpp)
    target_link_libraries(sandbox_probe PRIVATE Threads::Threads)
    set_target_properties(sandbox_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    steps_build_test(sandbox SOURCES sandbox_test.cpp LIBRARIES steps_sandbox Threads::Threads
        DEPENDS sandbox_probe vksteps_warden)

    # Bubblewrap is used in one way by root, and in another by anyone else. Only root can try all three.
    add_test(NAME sandbox.namespaces COMMAND ${withinReach} --as-nobody $<TARGET_FILE:sandbox_test>)
    add_test(NAME sandbox.namespaces_as_root COMMAND sandbox_test CONFIGURATIONS Full)
    add_test(NAME sandbox.user COMMAND ${withinReach} $<TARGET_FILE:sandbox_test> CONFIGURATIONS Full)
    set_tests_properties(sandbox.namespaces sandbox.namespaces_as_root sandbox.user PROPERTIES
        LABELS "teach;slow" SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT STEPS_ISOLATION=namespaces)
    set_tests_properties(sandbox.namespaces PROPERTIES LABELS teach)
    set_tests_properties(sandbox.user PROPERTIES ENVIRONMENT STEPS_ISOLATION=user)
endif()

if(NOT Python3_FOUND OR NOT TARGET vksteps_teach)
    return()
endif()
foreach(name IN ITEMS intake reports gradebook term sheet_property similarity bundle)
    steps_add_python_test(teach.${name} ${name}_test LABELS teach)
endforeach()
steps_add_python_test(teach.limits mishaps_test.Limits LABELS teach)
steps_add_python_test(teach.full_disk mishaps_test.FullDisk LABELS teach SLOW)
steps_add_python_test(teach.interrupted mishaps_test.Interrupted LABELS teach SLOW)
steps_add_python_test(teach.fairness fairness_test.Limits LABELS teach SLOW)
file(GLOB manifests RELATIVE "${PROJECT_SOURCE_DIR}/assignments" "${PROJECT_SOURCE_DIR}/assignments/*/assignment.toml")
foreach(manifest IN LISTS manifests)
    cmake_path(GET manifest PARENT_PATH id)
    steps_add_python_test(${id}.fairness fairness_test.EachAssignment LABELS ${id} ENVIRONMENT STEPS_UNIT=${id} SLOW)
endforeach()
foreach(name IN ITEMS guards class own_course leaderboard)
    steps_add_python_test(teach.${name} ${name}_test LABELS teach TIMEOUT 5400 SLOW)
endforeach()
steps_start_early(teach.class teach.own_course)
