# steps_export_for_own_assignments(<library>...)
#
# Writes, in the build's own/, what cmake/own needs to use these libraries and all that they link.
function(steps_export_for_own_assignments)
    set(waiting ${ARGN})
    set(libraries "")
    while(waiting)
        list(POP_FRONT waiting library)
        if(TARGET ${library} AND NOT library IN_LIST libraries)
            list(APPEND libraries ${library})
            get_target_property(linked ${library} INTERFACE_LINK_LIBRARIES)
            string(REGEX MATCHALL "steps_[a-z0-9_]+" linked "${linked}")
            list(APPEND waiting ${linked})
        endif()
    endwhile()
    export(TARGETS ${libraries} FILE "${PROJECT_BINARY_DIR}/own/libraries.cmake")

    set(STEPS_COURSE_BUILD "${PROJECT_BINARY_DIR}")
    set(settings "")
    foreach(name STEPS_COURSE_BUILD CMAKE_C_COMPILER CMAKE_CXX_COMPILER CMAKE_C_FLAGS CMAKE_CXX_FLAGS CMAKE_BUILD_TYPE
            CMAKE_PREFIX_PATH CMAKE_TOOLCHAIN_FILE CMAKE_MAKE_PROGRAM Vulkan_INCLUDE_DIR Vulkan_LIBRARY Catch2_DIR
            STEPS_GLSLANG)
        string(APPEND settings "set(${name} [==[${${name}}]==] CACHE STRING \"\")\n")
    endforeach()
    file(WRITE "${PROJECT_BINARY_DIR}/own/settings.cmake" "${settings}")
endfunction()
