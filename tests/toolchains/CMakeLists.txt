# fresh_root.sh, newest_headers.sh and platforms.py download a great deal, so they are run by hand. See docs/testing.md.
add_test(NAME toolchains.plain_cmake CONFIGURATIONS Full
    COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/plain_cmake.sh" "${PROJECT_SOURCE_DIR}")
set_tests_properties(toolchains.plain_cmake PROPERTIES LABELS slow TIMEOUT 1800 PROCESSORS 2)
