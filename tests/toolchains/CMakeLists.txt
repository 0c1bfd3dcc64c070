# The other scripts here take too long for CI, so they are run by hand. See docs/testing.md.
add_test(NAME toolchains.plain_cmake CONFIGURATIONS Full
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/plain_cmake.sh" "${PROJECT_SOURCE_DIR}")
set_tests_properties(toolchains.plain_cmake PROPERTIES LABELS slow TIMEOUT 3600)

add_test(NAME toolchains.debian13 CONFIGURATIONS Full
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/debian13.sh" "${PROJECT_SOURCE_DIR}")
set_tests_properties(toolchains.debian13 PROPERTIES LABELS slow TIMEOUT 3600 SKIP_RETURN_CODE 77)

add_test(NAME toolchains.installed CONFIGURATIONS Full
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/installed.sh" "${PROJECT_BINARY_DIR}"
        "-DCMAKE_C_COMPILER=${CMAKE_C_COMPILER}" "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}")
set_tests_properties(toolchains.installed PROPERTIES LABELS slow TIMEOUT 3600)

file(GLOB manifests RELATIVE "${PROJECT_SOURCE_DIR}/assignments" "${PROJECT_SOURCE_DIR}/assignments/*/assignment.toml")
list(TRANSFORM manifests REPLACE "/.*" "" OUTPUT_VARIABLE assignments)
add_test(NAME toolchains.newest_headers CONFIGURATIONS Full
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/newest_headers.sh" --unity ${STEPS_CHAPTERS} ${assignments})
set_tests_properties(toolchains.newest_headers PROPERTIES LABELS slow TIMEOUT 3600 SKIP_RETURN_CODE 77)

steps_start_early(toolchains.plain_cmake toolchains.debian13 toolchains.installed toolchains.newest_headers)
