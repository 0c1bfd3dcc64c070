find_package(Catch2 QUIET)
if(NOT Catch2_FOUND OR Catch2_VERSION VERSION_LESS 2.13)
    message(STATUS "The tests are left out: they need Catch2 2.13 or later. Install it, then configure again.")
    return()
endif()

# Once for all the tests, since each search starts Python again.
find_package(Python3 3.11 QUIET COMPONENTS Interpreter)

if(STEPS_TOOLCHAIN)
    # CTest reads this before it starts any test, and tests then find the toolchain's programs first.
    file(CONFIGURE OUTPUT path.cmake CONTENT [[set(ENV{PATH} "@STEPS_TOOLCHAIN@/bin:$ENV{PATH}")]] @ONLY)
    set_property(DIRECTORY PROPERTY TEST_INCLUDE_FILES "${CMAKE_CURRENT_BINARY_DIR}/path.cmake")
endif()

include(Exercises)
include(Testing)
add_subdirectory(support)
add_subdirectory(oracles)

# One program, which runs whichever chapter it is told.
add_executable(every_profile_test chapters/every_profile.cpp)
target_link_libraries(every_profile_test PRIVATE steps_test_support steps_profiles Threads::Threads)
set_target_properties(every_profile_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")

foreach(id IN LISTS STEPS_CHAPTERS)
    steps_register_test(${id}.profiles every_profile_test ENVIRONMENT STEPS_CHAPTER=${id} LABELS ${id} PER_DRIVER)
    file(GLOB source CONFIGURE_DEPENDS "chapters/${id}_test.cpp")
    if(source)
        set(programs ${id} every_profile_test)
        if(TARGET c_${id})
            list(APPEND programs c_${id})
        endif()
        steps_add_test(${id} SOURCES "${source}" LIBRARIES steps_${id} steps_oracles DEPENDS ${programs}
            LABELS ${id} PER_DRIVER VULKAN_HPP)
        steps_add_exercise(${id} ${id})
    endif()
endforeach()
# Test cases tagged [.newer] need more than Debian 12's own packages. They run apart, so that their skip hides
# no other test.
foreach(id IN ITEMS 33_allocators 36_ray_tracing 41_gpu_driven 42_mesh_shaders 43_vulkan_1_4)
    if(TARGET ${id}_test)
        add_test(NAME ${id}.newer COMMAND ${id}_test [newer])
        set_tests_properties(${id}.newer PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300 LABELS ${id})
    endif()
endforeach()
# It compares its pictures with theirs.
if(TARGET 43_vulkan_1_4_test)
    add_dependencies(43_vulkan_1_4_test 19_textures 25_render_passes)
endif()
foreach(id IN LISTS STEPS_MISSING_CHAPTERS)
    steps_register_test(${id} ${id} LABELS ${id})
endforeach()

file(GLOB lists CONFIGURE_DEPENDS "*/CMakeLists.txt")
list(FILTER lists EXCLUDE REGEX "/(support|oracles)/CMakeLists.txt$")
foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS "tools/*.cmake")
foreach(script IN LISTS scripts)
    include("${script}")
endforeach()

add_subdirectory("${PROJECT_SOURCE_DIR}/challenges" "${PROJECT_BINARY_DIR}/challenges" EXCLUDE_FROM_ALL)

file(GLOB assignments CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/assignments/CMakeLists.txt")
if(assignments)
    add_subdirectory("${PROJECT_SOURCE_DIR}/assignments" "${PROJECT_BINARY_DIR}/assignments")
endif()
