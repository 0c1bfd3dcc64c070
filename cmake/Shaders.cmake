find_program(STEPS_GLSLANG NAMES glslang glslangValidator HINTS "$ENV{VULKAN_SDK}/bin" REQUIRED)

# The endings of the files that are shaders, as a regular expression.
set(STEPS_SHADER_STAGES "vert|tesc|tese|geom|frag|comp|task|mesh|rgen|rint|rahit|rchit|rmiss|rcall")

function(steps_shaders_in result folder)
    file(GLOB files CONFIGURE_DEPENDS "${folder}/*")
    list(FILTER files INCLUDE REGEX "\\.(${STEPS_SHADER_STAGES})$")
    set(${result} "${files}" PARENT_SCOPE)
endfunction()

# steps_add_shaders(<library> <GLSL file>... [OWN] [DEPENDS <included file>...])
#
# Makes a static library that holds the shaders as SPIR-V, so that a program finds them wherever it is run from.
# For triangle.vert, #include "shaders/triangle.vert.h" declares steps::shaders::triangleVert in C++, and
# triangle_vert with triangle_vert_size in C. An edit to a shader recompiles one small C file and no C++.
# A shader can #include "NN_name/file.glsl" from shaders/.
#
# OWN is for another project's shaders. They can include the course's files as well as that project's, and one with
# the name of a chapter's shader leaves that chapter as it is.
function(steps_add_shaders library)
    cmake_parse_arguments(PARSE_ARGV 1 arg OWN "" DEPENDS)
    set(root "${PROJECT_BINARY_DIR}/shaders/${library}")
    add_library(${library} STATIC)
    target_include_directories(${library} PUBLIC "${root}")
    file(GLOB included CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*/*.glsl")
    set(folders "-I${PROJECT_SOURCE_DIR}/shaders")
    set(namespace steps::shaders)
    if(arg_OWN)
        cmake_path(SET courseShaders NORMALIZE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../shaders")
        file(GLOB included "${courseShaders}/*/*.glsl")
        list(APPEND folders "-I${courseShaders}")
        string(APPEND namespace "::inline own")
    endif()
    foreach(source IN LISTS arg_UNPARSED_ARGUMENTS)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source FILENAME file)
        string(MAKE_C_IDENTIFIER "${file}" cName)
        steps_lower_camel(cppName "${cName}")
        if(DEFINED fileOf_${cppName})
            message(FATAL_ERROR "${fileOf_${cppName}} and ${source} would both be shaders::${cppName}. Rename one.")
        endif()
        set(fileOf_${cppName} "${source}")
        if(arg_OWN)
            string(PREPEND cName own_)
        endif()
        configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shader.h.in" "${root}/shaders/${file}.h" @ONLY)
        configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shader.c.in" "${root}/${file}.c" @ONLY)
        set(command "${STEPS_GLSLANG}" --quiet -g --target-env vulkan1.3 ${folders}
            -x -o "${root}/${file}.words" "${source}")
        # For repeating it on a learner's version of the shader, as cmake/Exercises.cmake has it for C++.
        list(JOIN command "\n" words)
        file(CONFIGURE OUTPUT "${root}/${file}.command" CONTENT "@root@\n@words@\n" @ONLY)
        add_custom_command(
            OUTPUT "${root}/${file}.words"
            COMMAND ${command}
            DEPENDS "${source}" ${included} ${arg_DEPENDS}
            COMMENT "Compiling shader ${file}"
            VERBATIM)
        target_sources(${library} PRIVATE "${root}/${file}.c" "${root}/${file}.words")
        set_source_files_properties("${root}/${file}.c" PROPERTIES OBJECT_DEPENDS "${root}/${file}.words")
    endforeach()
endfunction()

# Turns blur_rows_comp into blurRowsComp.
function(steps_lower_camel result name)
    while(name MATCHES "^([^_]+)_+(.)(.*)$")
        string(TOUPPER "${CMAKE_MATCH_2}" capital)
        set(name "${CMAKE_MATCH_1}${capital}${CMAKE_MATCH_3}")
    endwhile()
    set(${result} "${name}" PARENT_SCOPE)
endfunction()
