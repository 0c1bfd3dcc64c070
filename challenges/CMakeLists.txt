# Turns each folder NN_name into the targets of a chapter named NN_name_challenge. They are built only on request.

function(steps_add_challenge folder)
    cmake_path(GET folder FILENAME chapter)
    set(id ${chapter}_challenge)
    steps_manifest_uses(uses "${folder}/challenge.toml")
    foreach(used IN LISTS uses ITEMS ${chapter})
        if(used IN_LIST STEPS_MISSING_CHAPTERS)
            return()
        elseif(used STRGREATER chapter OR NOT used IN_LIST STEPS_CHAPTERS)
            message(FATAL_ERROR "${id} uses ${used}, which is not its chapter or an earlier one. "
                "See ${folder}/challenge.toml")
        endif()
    endforeach()

    steps_shaders_in(shaders "${folder}")
    if(shaders)
        steps_add_shaders(steps_shaders_${id} ${shaders})
    endif()
    steps_add_chapter_cpp(${id} "${folder}" "${uses}" PREFIX challenge)
    set_target_properties(steps_${id} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}$<0:>")
    steps_build_test(${id} SOURCES "${PROJECT_SOURCE_DIR}/tests/challenges/${id}_test.cpp"
        LIBRARIES steps_${id} steps_oracles DEPENDS ${id} every_profile_test VULKAN_HPP)
    target_include_directories(${id}_test PRIVATE "${PROJECT_SOURCE_DIR}/tests/chapters")
    steps_add_exercise(${id} ${chapter})
endfunction()

file(GLOB manifests CONFIGURE_DEPENDS "*/challenge.toml")
foreach(manifest IN LISTS manifests)
    cmake_path(GET manifest PARENT_PATH folder)
    steps_add_challenge("${folder}")
endforeach()
