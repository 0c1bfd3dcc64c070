# steps_export_headers(<target> <folder> <header>... [PREFIX <name>])
#
# Lets <target>, and only what links to it, write #include "<folder's name>/<header>". Putting the folder's parent on
# the include path would expose its siblings too, so each target gets a private folder of one-line forwarding headers.
# PREFIX takes the place of the folder's name.
function(steps_export_headers target folder)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" PREFIX "")
    cmake_path(GET folder FILENAME prefix)
    if(arg_PREFIX)
        set(prefix ${arg_PREFIX})
    endif()
    set(root "${PROJECT_BINARY_DIR}/include/${target}")
    foreach(header IN LISTS arg_UNPARSED_ARGUMENTS)
        file(CONFIGURE OUTPUT "${root}/${prefix}/${header}" CONTENT "#include \"@folder@/@header@\"\n" @ONLY)
    endforeach()
    target_include_directories(${target} PUBLIC "${root}")
endfunction()

set(STEPS_PRECOMPILED steps_precompiled)

# steps_use_vulkan_hpp(<target>)
#
# Links common/ and shares its precompiled header, which takes most of the cost out of including Vulkan-Hpp.
function(steps_use_vulkan_hpp target)
    target_link_libraries(${target} PUBLIC steps_common)
    target_precompile_headers(${target} REUSE_FROM ${STEPS_PRECOMPILED})
endfunction()
