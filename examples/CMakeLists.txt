# Each folder here is a project of its own, which builds alone. The course builds them too, into build/examples/NAME.
file(GLOB examples CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "*/CMakeLists.txt")
list(TRANSFORM examples REPLACE "/.*" "")
foreach(example IN LISTS examples)
    add_subdirectory(${example})
endforeach()
set(STEPS_EXAMPLES ${examples} PARENT_SCOPE)
