# Turns each folder assignments/name into targets:
#
#   steps_name      program/*.cpp: what the student is given. Tests link it too, for the inputs that a seed makes.
#   steps_main_name program/main.cpp
#   name            those and solution/, as bin/assignments/name
#   name_test       tests/*.cpp: the rubric, which judges the solution unless it is given another program
#
# An assignment with no program/ is a whole program. It gets Vulkan, GLFW and GLM, and nothing of the course.
#
# The commands that build the solution are recorded in the build's assignments/name. The vksteps command repeats
# them on a student's files, so a workspace needs no build system, and shares the precompiled header.

function(steps_add_given_program id folder)
    steps_manifest_uses(uses "${folder}/assignment.toml")
    list(TRANSFORM uses PREPEND steps_)
    file(GLOB given CONFIGURE_DEPENDS "${folder}/program/*.cpp")
    list(REMOVE_ITEM given "${folder}/program/main.cpp")
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/*.hpp")
    add_library(steps_${id} STATIC ${given})
    steps_export_headers(steps_${id} "${folder}" ${headers})
    steps_use_vulkan_hpp(steps_${id})
    target_link_libraries(steps_${id} PUBLIC steps_starter ${uses})
    add_library(steps_main_${id} STATIC "${folder}/program/main.cpp")
    steps_use_vulkan_hpp(steps_main_${id})
    target_link_libraries(steps_main_${id} PUBLIC steps_${id})
    steps_use_vulkan_hpp(${id})
    target_link_libraries(${id} PRIVATE steps_main_${id})
endfunction()

function(steps_add_assignment_program id folder)
    set(records "${PROJECT_BINARY_DIR}/assignments/${id}")

    # A student's edition has only the starter, which is compiled in the same way.
    set(edited "${folder}/solution")
    if(NOT EXISTS "${edited}")
        set(edited "${folder}/starter")
    endif()
    file(GLOB sources CONFIGURE_DEPENDS "${edited}/*.cpp")
    add_executable(${id} ${sources})
    if(EXISTS "${folder}/program")
        steps_add_given_program(${id} "${folder}")
    else()
        add_library(steps_${id} INTERFACE)
        target_compile_definitions(${id} PRIVATE VULKAN_HPP_NO_STRUCT_CONSTRUCTORS VK_ENABLE_BETA_EXTENSIONS)
        target_link_libraries(${id} PRIVATE Vulkan::Vulkan glfw glm::glm ${CMAKE_DL_LIBS})
    endif()
    set_target_properties(${id} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin/assignments$<0:>")
    steps_record_commands(${id} "${records}" compile link)

    steps_shaders_in(shaders "${edited}")
    if(shaders)
        steps_add_shaders(steps_shaders_${id} ${shaders})
        steps_record_commands(steps_shaders_${id} "${records}" compile)
        target_link_libraries(${id} PRIVATE steps_shaders_${id})
    endif()
endfunction()

function(steps_add_assignment_tests id folder)
    file(GLOB sources CONFIGURE_DEPENDS "${folder}/tests/*.cpp")
    steps_build_test(${id} SOURCES ${sources} LIBRARIES steps_rubric steps_${id} DEPENDS ${id} VULKAN_HPP)
    # Compiled as one, the files share the cost of Catch2's header.
    set_target_properties(${id}_test PROPERTIES UNITY_BUILD ON)
    # An oracle runs for every pixel.
    list(FILTER sources INCLUDE REGEX "oracle\\.cpp$")
    foreach(oracle IN LISTS sources)
        set_source_files_properties("${oracle}" PROPERTIES
            COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
    endforeach()

    if(NOT EXISTS "${folder}/solution")
        # The oracles are left out, and never called. See assignments/shared/answers.hpp.
        target_link_options(${id}_test PRIVATE "$<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>")
        return()
    endif()
    steps_register_test(${id} ${id}_test LABELS ${id} PER_DRIVER)

    # These go through the command, as a student and an instructor do.
    if(NOT TARGET vksteps OR NOT Python3_FOUND)
        return()
    endif()
    add_dependencies(${id}_test vksteps)
    set(shared FOLDER "${PROJECT_SOURCE_DIR}/tests/tools" LABELS ${id} ENVIRONMENT STEPS_UNIT=${id})
    # A whole program has no precompiled header, and so takes several seconds to compile each time.
    set(tier SLOW)
    if(EXISTS "${folder}/program")
        set(tier "")
    endif()
    steps_add_python_test(${id}.starter_and_solution verify_assignment.StarterAndSolution ${shared} ${tier})
    steps_add_python_test(${id}.verify verify_assignment.Verified ${shared} TIMEOUT 1800 SLOW)
    steps_add_python_test(${id}.recorded verify_assignment.Recorded ${shared} SLOW)
    steps_start_early(${id}.verify)
endfunction()

function(steps_add_assignments root)
    file(GLOB manifests CONFIGURE_DEPENDS "${root}/*/assignment.toml")
    foreach(manifest IN LISTS manifests)
        cmake_path(GET manifest PARENT_PATH folder)
        cmake_path(GET folder FILENAME id)
        steps_add_assignment_program(${id} "${folder}")
        steps_add_assignment_tests(${id} "${folder}")
        include("${folder}/assignment.cmake" OPTIONAL)
    endforeach()
endfunction()
