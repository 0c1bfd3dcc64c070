# Turns each folder chapters/NN_name into targets:
#
#   steps_NN_name     the component: every .cpp but main.cpp
#   NN_name           the binary, bin/NN_name
#   steps_c_NN_name   the component in C: c_api.c
#   c_NN_name         the C twin, bin/c/NN_name, from c_main.c
#
# A chapter that needs a library of its own adds it in a file chapter.cmake. If it cannot do without, it looks for it
# in a file needs.cmake, which sets `lacking` to what is missing.

# steps_manifest_uses(<result> <manifest>): the chapters that a unit's manifest lists under `uses`.
function(steps_manifest_uses result manifest)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${manifest}")
    file(READ "${manifest}" text)
    string(REPLACE "\r" "\n" text "${text}")
    string(REGEX REPLACE "#[^\n]*" "" text "\n${text}")
    if(NOT text MATCHES "\n[ \t]*uses[ \t]*=[ \t]*\\[([^]]*)\\]")
        message(FATAL_ERROR "${manifest} must list the chapters that it includes, as in: uses = [\"01_instance\"]")
    endif()
    string(REGEX MATCHALL "[A-Za-z0-9_]+" uses "${CMAKE_MATCH_1}")
    set(${result} "${uses}" PARENT_SCOPE)
endfunction()

# Further arguments go to steps_export_headers.
function(steps_add_chapter_cpp id folder uses)
    file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${folder}" "${folder}/*.hpp")
    list(REMOVE_ITEM sources "${folder}/main.cpp")
    list(TRANSFORM uses PREPEND steps_)

    add_library(steps_${id} STATIC ${sources})
    steps_export_headers(steps_${id} "${folder}" ${headers} ${ARGN})
    steps_use_vulkan_hpp(steps_${id})
    target_link_libraries(steps_${id} PUBLIC ${uses} $<TARGET_NAME_IF_EXISTS:steps_shaders_${id}>)

    if(STEPS_LIBRARIES_ONLY)
        return()
    endif()
    add_executable(${id} "${folder}/main.cpp" ${STEPS_UTF8_MANIFEST})
    steps_use_vulkan_hpp(${id})
    target_link_libraries(${id} PRIVATE steps_${id})
    set_target_properties(${id} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
    add_dependencies(${id} steps_simulator)
endfunction()

function(steps_add_chapter_c id folder uses)
    list(TRANSFORM uses PREPEND steps_c_)
    add_library(steps_c_${id} STATIC "${folder}/c_api.c")
    steps_export_headers(steps_c_${id} "${folder}" c_api.h)
    target_link_libraries(steps_c_${id} PUBLIC steps_c_common ${uses} $<TARGET_NAME_IF_EXISTS:steps_shaders_${id}>)

    add_executable(c_${id} "${folder}/c_main.c")
    target_link_libraries(c_${id} PRIVATE steps_c_${id})
    set_target_properties(c_${id} PROPERTIES
        OUTPUT_NAME ${id} RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin/c$<0:>")
    add_dependencies(c_${id} steps_simulator)
endfunction()

# In place of a chapter that cannot be built: a program that says why, and exits with 77.
function(steps_add_missing_chapter id lacking)
    message(STATUS "${id} is left out: it needs ${lacking}. Install that, then configure again.")
    if(STEPS_LIBRARIES_ONLY)
        return()
    endif()
    add_executable(${id} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/missing_chapter.cpp")
    target_compile_definitions(${id} PRIVATE "STEPS_LACKING=\"${lacking}\"")
    set_target_properties(${id} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")
endfunction()

# Adds the chapters in order. It sets STEPS_CHAPTERS to their names, and STEPS_MISSING_CHAPTERS to those left out.
function(steps_add_chapters root)
    file(GLOB manifests CONFIGURE_DEPENDS "${root}/*/chapter.toml")
    set(earlier "")
    set(missing "")
    foreach(manifest IN LISTS manifests)
        cmake_path(GET manifest PARENT_PATH folder)
        cmake_path(GET folder FILENAME id)
        steps_manifest_uses(uses "${manifest}")
        set(lacking "")
        include("${folder}/needs.cmake" OPTIONAL)
        foreach(used IN LISTS uses)
            if(used IN_LIST missing)
                set(lacking "${lacking_${used}}")
            elseif(NOT used IN_LIST earlier)
                message(FATAL_ERROR "${id} uses ${used}, which is not an earlier chapter. See ${manifest}")
            endif()
        endforeach()
        if(lacking)
            steps_add_missing_chapter(${id} "${lacking}")
            set(lacking_${id} "${lacking}")
            list(APPEND missing ${id})
            continue()
        endif()

        steps_shaders_in(shaders "${PROJECT_SOURCE_DIR}/shaders/${id}")
        if(shaders)
            steps_add_shaders(steps_shaders_${id} ${shaders})
        endif()
        steps_add_chapter_cpp(${id} "${folder}" "${uses}")
        include("${folder}/chapter.cmake" OPTIONAL)
        if(EXISTS "${folder}/c_main.c" AND NOT STEPS_LIBRARIES_ONLY)
            steps_add_chapter_c(${id} "${folder}" "${uses}")
        endif()
        list(APPEND earlier ${id})
    endforeach()
    set(STEPS_CHAPTERS "${earlier}" PARENT_SCOPE)
    set(STEPS_MISSING_CHAPTERS "${missing}" PARENT_SCOPE)
endfunction()
