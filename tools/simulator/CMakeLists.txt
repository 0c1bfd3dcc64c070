# The layer's tables are made from the header that it is compiled with, and from the registry that comes with it.
set(header "${Vulkan_INCLUDE_DIR}/vulkan/vulkan_core.h")
find_file(STEPS_VULKAN_REGISTRY vk.xml HINTS "${Vulkan_INCLUDE_DIR}/../share/vulkan/registry" NO_DEFAULT_PATH
    DOC "vk.xml, of the same version as the Vulkan headers")
if(NOT STEPS_VULKAN_REGISTRY)
    message(FATAL_ERROR "vk.xml is not in share/vulkan/registry beside the Vulkan headers. "
        "Install the registry, or name the file with -DSTEPS_VULKAN_REGISTRY=.")
endif()

add_executable(steps_simulator_generator generator/api.cpp generator/main.cpp generator/requirements.cpp)
target_link_libraries(steps_simulator_generator PRIVATE pugixml::pugixml)
set(made "${CMAKE_CURRENT_BINARY_DIR}")
set(generated "${made}/dispatch.hpp" "${made}/catalog_tables.cpp" "${made}/tracing.cpp")
add_custom_command(
    OUTPUT ${generated}
    COMMAND steps_simulator_generator "${header}" "${STEPS_VULKAN_REGISTRY}" ${generated}
    DEPENDS steps_simulator_generator "${header}" "${STEPS_VULKAN_REGISTRY}"
    COMMENT "Cataloging the Vulkan API"
    VERBATIM)

add_custom_target(steps_simulator_tables DEPENDS ${generated})

# The command reads profiles too. The readers are compiled as one, to pay for toml++ once.
file(GLOB readers CONFIGURE_DEPENDS profile/*.cpp)
add_library(steps_profiles STATIC ${readers} catalog.cpp "${made}/catalog_tables.cpp")
add_dependencies(steps_profiles steps_simulator_tables)
set_source_files_properties(${readers} PROPERTIES UNITY_GROUP readers)
set_target_properties(steps_profiles PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP POSITION_INDEPENDENT_CODE ON)
steps_export_headers(steps_profiles "${CMAKE_CURRENT_SOURCE_DIR}/profile" profile.hpp script.hpp)
target_include_directories(steps_profiles PRIVATE . "${made}")
# Debian 12's rapidjson/document.h does not compile with Clang 19, so reports are read with this.
find_package(nlohmann_json 3 REQUIRED)
target_link_libraries(steps_profiles PUBLIC steps_formats Vulkan::Headers PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(steps_profiles PRIVATE STEPS_PROFILE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/profiles")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/simulator/((generator|inspector|profile|shaders|spirv)/[^/]*|catalog.cpp)$")
if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/(witness|named_resources).cpp$")
endif()
# These run for every call, pixel or byte, or search the whole API. They are optimized in any kind of build. They are
# linked first, so that the linker keeps their copies of templates.
set(busiest callers.cpp capture/idle.cpp capture/progress.cpp capture/shown_picture.cpp display/swapchain_calls.cpp
    gpu/offer.cpp layer.cpp memory/cache.cpp memory/mapping.cpp queues/shared_queue.cpp recorded/commands.cpp report.cpp
    trace/describe.cpp trace/traced_call.cpp)
list(TRANSFORM busiest PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
list(REMOVE_ITEM sources ${busiest})
add_library(steps_busiest OBJECT ${busiest})
if(NOT MSVC)
    target_compile_options(steps_busiest PRIVATE -O2)
    set_source_files_properties(catalog.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()

add_library(steps_simulator MODULE ${sources} shaders/assisted.cpp shaders/stage.cpp "${made}/tracing.cpp")
target_include_directories(steps_simulator PRIVATE . "${made}")
target_link_libraries(steps_simulator PRIVATE steps_profiles Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(steps_simulator PRIVATE VK_NO_PROTOTYPES)
target_precompile_headers(steps_simulator PRIVATE precompiled.hpp)
# A new user waits for the layer before the first chapter. In batches, the files share the templates that they use.
set_target_properties(steps_simulator PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 24)

file(GLOB inspector CONFIGURE_DEPENDS inspector/*.cpp)
add_library(steps_inspector OBJECT ${inspector})
foreach(part IN ITEMS steps_busiest steps_inspector)
    add_dependencies(${part} steps_simulator_tables)
    target_include_directories(${part} PRIVATE . "${made}")
    target_link_libraries(${part} PRIVATE steps_profiles)
    target_compile_definitions(${part} PRIVATE VK_NO_PROTOTYPES)
    set_target_properties(${part} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(steps_simulator PRIVATE ${part})
endforeach()

# Without these, a run says that it has left the shaders unchecked.
find_package(SPIRV-Tools QUIET CONFIG)
find_package(SPIRV-Tools-opt QUIET CONFIG)
find_package(SPIRV-Headers QUIET CONFIG)
if(TARGET SPIRV-Tools-opt AND TARGET SPIRV-Headers::SPIRV-Headers)
    file(GLOB passes CONFIGURE_DEPENDS spirv/*.cpp)
    add_library(steps_spirv STATIC ${passes})
    target_include_directories(steps_spirv PUBLIC .)
    target_link_libraries(steps_spirv PRIVATE SPIRV-Tools-opt SPIRV-Headers::SPIRV-Headers Vulkan::Headers)
    set_target_properties(steps_spirv PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 POSITION_INDEPENDENT_CODE ON)

    file(GLOB hooks CONFIGURE_DEPENDS shaders/*.cpp)
    target_sources(steps_simulator PRIVATE ${hooks})
    target_link_libraries(steps_simulator PRIVATE steps_spirv)
    target_compile_definitions(steps_simulator PRIVATE STEPS_HAS_SPIRV_TOOLS)
    target_compile_definitions(steps_inspector PRIVATE STEPS_HAS_SPIRV_TOOLS)
endif()

# With XCB, a simulated display can resize an X11 window, and tell when it has gone.
find_package(X11 QUIET)
if(TARGET X11::xcb)
    target_link_libraries(steps_simulator PRIVATE X11::xcb)
    target_compile_definitions(steps_simulator PRIVATE STEPS_HAS_XCB)
    # And with this, it can press keys.
    find_library(STEPS_XCB_XTEST_LIBRARY xcb-xtest)
    if(STEPS_XCB_XTEST_LIBRARY)
        target_link_libraries(steps_simulator PRIVATE "${STEPS_XCB_XTEST_LIBRARY}")
        target_compile_definitions(steps_simulator PRIVATE STEPS_HAS_XTEST)
    endif()
endif()

# What `simulate` may preload. It is in C, so that it brings no C++ library into a program, and is named as the layer is,
# so that backtraces leave it out.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_library(steps_clock MODULE clock/replacements.c clock/virtual_clock.c)
    set_target_properties(steps_clock PROPERTIES C_VISIBILITY_PRESET hidden)
    add_library(steps_xlib MODULE input/xlib_queue.c)
    foreach(name IN ITEMS clock xlib)
        target_compile_definitions(steps_${name} PRIVATE _GNU_SOURCE)
        target_compile_options(steps_${name} PRIVATE -O2 -ftls-model=initial-exec)
        target_link_libraries(steps_${name} PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
        set_target_properties(steps_${name} PROPERTIES
            OUTPUT_NAME VkLayer_STEPS_${name} LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/layers$<0:>")
        add_dependencies(steps_simulator steps_${name})
    endforeach()
endif()

set_target_properties(steps_simulator PROPERTIES
    OUTPUT_NAME VkLayer_STEPS_simulator LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/layers$<0:>")

# One export a layer, so that nothing here clashes with the program's own symbols. The loader unloads a layer with each
# instance, which would restart the trace, so the library stays loaded where the linker can arrange that.
set(here "./")
if(WIN32)
    set(here ".\\\\")
    file(CONFIGURE OUTPUT exports.def CONTENT "EXPORTS\nvkNegotiateLoaderLayerInterfaceVersion\n")
    target_sources(steps_simulator PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/exports.def")
elseif(APPLE)
    target_link_options(steps_simulator PRIVATE LINKER:-exported_symbol,_vkNegotiateLoaderLayerInterfaceVersion
        LINKER:-exported_symbol,_stepsNegotiateWitness)
else()
    target_link_options(steps_simulator PRIVATE
        "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:-z,nodelete)
endif()

configure_file(manifest.json.in manifest.json.in @ONLY)
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/layers/VkLayer_STEPS_simulator.json"
    INPUT "${CMAKE_CURRENT_BINARY_DIR}/manifest.json.in")
# In a folder of its own, since an old loader stacks layers in the order that it finds them.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/layers/witness/VkLayer_STEPS_witness.json" INPUT witness.json.in)
