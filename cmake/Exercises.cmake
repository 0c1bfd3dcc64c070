# Records the commands that build a chapter and its tests, in the build's exercises/NN_name. The vksteps command
# repeats them with a learner's files in place of the course's.

function(steps_record_commands target folder)
    file(MAKE_DIRECTORY "${folder}")
    set(record sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/record_command.sh" "${folder}")
    foreach(kind IN LISTS ARGN)
        if(kind STREQUAL link)
            set_target_properties(${target} PROPERTIES CXX_LINKER_LAUNCHER "${record};link")
        else()
            # A compiler cache, if there is one, comes after ours.
            set_property(TARGET ${target} PROPERTY C_COMPILER_LAUNCHER ${record} compile ${CMAKE_C_COMPILER_LAUNCHER})
            set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
                ${record} compile ${CMAKE_CXX_COMPILER_LAUNCHER})
        endif()
    endforeach()
endfunction()

function(steps_add_exercise id)
    set(records "${PROJECT_BINARY_DIR}/exercises/${id}")
    steps_record_commands(steps_${id} "${records}" compile)
    if(TARGET steps_shaders_${id})
        steps_record_commands(steps_shaders_${id} "${records}" compile)
    endif()
    steps_record_commands(${id} "${records}" link)
    steps_record_commands(${id}_test "${records}/test" link)

    if(TARGET vksteps AND Python3_FOUND)
        add_test(NAME exercise.${id} CONFIGURATIONS Full
            COMMAND "${Python3_EXECUTABLE}" -B "${PROJECT_SOURCE_DIR}/tests/tools/verify_exercise.py")
        set_tests_properties(exercise.${id} PROPERTIES LABELS "slow;${id}" TIMEOUT 600
            ENVIRONMENT "STEPS_COMMAND=$<TARGET_FILE:vksteps>;STEPS_UNIT=${id}")
    endif()
endfunction()
