# Chapters in real windows. These need Xvfb, Openbox and Weston, which `vksteps test --full` installs.
if(NOT Python3_FOUND OR NOT STEPS_LAVAPIPE)
    message(STATUS "The tests in real windows are left out: they need Python 3.11 and lavapipe.")
    return()
endif()

set(waylandGlfw "${CMAKE_CURRENT_BINARY_DIR}/wayland_glfw")
set(environment
    "STEPS_DRIVER_MANIFEST=${STEPS_LAVAPIPE}"
    "STEPS_VALIDATION_FOLDER=${STEPS_VALIDATION}" "STEPS_WAYLAND_GLFW=${waylandGlfw}")

set(systems x11 wayland)
if(STEPS_RENDERDOC_INCLUDE_DIR AND STEPS_SWIFTSHADER)
    list(APPEND systems renderdoc)
    list(APPEND environment "STEPS_SWIFTSHADER=${STEPS_SWIFTSHADER}")
endif()
foreach(system IN LISTS systems)
    steps_add_python_test(windows.${system} test_${system} SLOW ENVIRONMENT ${environment})
endforeach()

if(glfw3_VERSION VERSION_LESS 3.4)
    add_test(NAME windows.wayland_glfw CONFIGURATIONS Full
        COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/wayland_glfw.sh" "${waylandGlfw}")
    set_tests_properties(windows.wayland_glfw PROPERTIES LABELS slow TIMEOUT 300 FIXTURES_SETUP waylandGlfw)
    set_tests_properties(windows.wayland PROPERTIES FIXTURES_REQUIRED waylandGlfw)
endif()
