# What the CMakeLists.txt of a project from `vksteps new` includes: the course's libraries, and steps_set_up_program.

# A program can share the libraries' precompiled header only where it is compiled as they are.
include("${CMAKE_CURRENT_LIST_DIR}/Settings.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Headers.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Shaders.cmake")
add_subdirectory("${CMAKE_CURRENT_LIST_DIR}/.." course)

# steps_set_up_program(<target>)
#
# Has the program built into bin/, with common/, every shader in shaders/, and ASSET_FOLDER as the path of assets/.
function(steps_set_up_program target)
    get_target_property(cSources ${target} SOURCES)
    list(FILTER cSources INCLUDE REGEX "\\.c$")
    set_property(SOURCE ${cSources} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
    steps_use_vulkan_hpp(${target})
    target_sources(${target} PRIVATE ${STEPS_UTF8_MANIFEST})
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/src")
    target_compile_definitions(${target} PRIVATE "ASSET_FOLDER=\"${PROJECT_SOURCE_DIR}/assets\"")
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin$<0:>")

    file(GLOB_RECURSE shaders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*")
    list(FILTER shaders EXCLUDE REGEX "/\\.[^/]*$") # what editors leave there
    set(included ${shaders})
    list(FILTER shaders INCLUDE REGEX "\\.(${STEPS_SHADER_STAGES})$")
    list(FILTER included EXCLUDE REGEX "(\\.(${STEPS_SHADER_STAGES})|[~#])$")
    if(shaders)
        steps_add_shaders(${target}_shaders ${shaders} OWN DEPENDS ${included})
        target_link_libraries(${target} PRIVATE ${target}_shaders)
        # Where a chapter has a shader of the same name, the program's #include means its own.
        target_include_directories(${target} BEFORE PRIVATE
            "$<TARGET_PROPERTY:${target}_shaders,INTERFACE_INCLUDE_DIRECTORIES>")
    endif()
endfunction()
