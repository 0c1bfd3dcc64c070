# The simulator layer, the test support library, and the canary for the validation layer.
set(here "${CMAKE_CURRENT_LIST_DIR}/simulator")

steps_add_shaders(steps_shaders_rig "${here}/canary.comp" "${here}/corner.vert")
add_library(steps_simulator_rig STATIC "${here}/pipelines.cpp" "${here}/resources.cpp" "${here}/rig.cpp")
target_link_libraries(steps_simulator_rig PUBLIC Vulkan::Vulkan PRIVATE steps_shaders_rig)

add_executable(simulator_client "${here}/client.cpp")
target_link_libraries(simulator_client PRIVATE steps_simulator_rig)
set_target_properties(simulator_client PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")

if(UNIX)
    foreach(name IN ITEMS subject places timed)
        add_executable(simulate_${name} "${here}/${name}.cpp")
        target_link_libraries(simulate_${name} PRIVATE steps_simulator_rig Threads::Threads)
        target_compile_options(simulate_${name} PRIVATE -g1 -O0)
        set_target_properties(simulate_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
    endforeach()
    target_link_libraries(simulate_timed PRIVATE glfw)

    set(inspected "${CMAKE_CURRENT_LIST_DIR}/inspect")
    steps_add_shaders(steps_shaders_stage "${inspected}/shape.frag" "${inspected}/shape.vert")
    add_executable(inspect_subject "${inspected}/stage.cpp" "${inspected}/subject.cpp")
    target_link_libraries(inspect_subject PRIVATE steps_simulator_rig steps_shaders_stage)
    target_compile_options(inspect_subject PRIVATE -g1 -O0)
    set_target_properties(inspect_subject PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
endif()

steps_add_test(simulator
    SOURCES "${here}/capture_test.cpp" "${here}/faults_test.cpp" "${here}/swapchain_test.cpp" "${here}/trace_test.cpp"
    LIBRARIES steps_simulator_rig Threads::Threads DEPENDS simulator_client LABELS simulator PER_DRIVER)
steps_add_test(profiles
    SOURCES "${here}/display_test.cpp" "${here}/gpu_test.cpp" "${here}/memory_test.cpp" "${here}/poison_test.cpp"
        "${here}/profile_test.cpp" "${here}/queues_test.cpp" "${here}/families_test.cpp"
    LIBRARIES steps_simulator_rig steps_profiles Threads::Threads LABELS simulator PER_DRIVER)
steps_add_test(gpus
    SOURCES "${here}/described.cpp" "${here}/legality_test.cpp" "${here}/offer_test.cpp" "${here}/reports_test.cpp"
    LIBRARIES steps_simulator_rig steps_profiles nlohmann_json::nlohmann_json pugixml::pugixml LABELS simulator PER_DRIVER)
target_include_directories(gpus_test PRIVATE "${PROJECT_SOURCE_DIR}/tools/simulator" "${PROJECT_BINARY_DIR}/tools/simulator")
target_compile_definitions(gpus_test PRIVATE STEPS_VULKAN_REGISTRY="${STEPS_VULKAN_REGISTRY}")
set_target_properties(gpus_test PROPERTIES UNITY_BUILD ON)
steps_add_test(host_side SOURCES "${here}/host_test.cpp" "${here}/state_test.cpp" "${here}/uses_test.cpp"
    LIBRARIES steps_simulator_rig Threads::Threads LABELS simulator PER_DRIVER)
steps_add_test(heaps SOURCES "${here}/heaps_test.cpp" LIBRARIES steps_simulator_rig steps_shaders_rig LABELS simulator)
# Compiled as one, the files share the cost of Catch2's header.
set_target_properties(simulator_test profiles_test host_side_test PROPERTIES UNITY_BUILD ON)
# Vulkan 1.4 and the extensions after it. The last of those came with these headers.
if(Vulkan_VERSION VERSION_GREATER_EQUAL 1.4.321)
    set(newer "${here}/newer")
    steps_add_shaders(steps_shaders_newer
        "${newer}/follow.frag" "${newer}/gather.frag" "${newer}/paint.frag" "${newer}/whole.mesh" "${newer}/whole.vert")
    steps_add_test(newer_features
        SOURCES "${newer}/bench.cpp" "${newer}/drawing_test.cpp" "${newer}/host_copies_test.cpp"
            "${newer}/presenting_test.cpp" "${newer}/uses_test.cpp"
        LIBRARIES steps_simulator_rig steps_shaders_newer LABELS simulator)
    set_target_properties(newer_features_test PROPERTIES UNITY_BUILD ON)
endif()
steps_add_test(simulator_windows SOURCES "${here}/windows_test.cpp" LABELS simulator SLOW)

if(TARGET steps_spirv)
    file(GLOB cases CONFIGURE_DEPENDS "${here}/shaders/*.*")
    list(FILTER cases EXCLUDE REGEX "\\.(glsl|[ch]pp)$")
    steps_add_shaders(steps_shaders_cases ${cases})
    steps_add_test(shader_checks SOURCES "${here}/shaders/shaders_test.cpp" "${here}/shaders/workbench.cpp"
        LIBRARIES steps_shaders_cases steps_common LABELS simulator VULKAN_HPP)
    steps_add_test(shader_rewriting SOURCES "${here}/shaders/rewrite_test.cpp"
        LIBRARIES steps_spirv steps_shaders_cases Vulkan::Headers LABELS simulator)
endif()

steps_add_test(canary SOURCES "${here}/canary_test.cpp"
    LIBRARIES steps_simulator_rig LABELS support PER_DRIVER)
steps_add_test(support SOURCES "${here}/support_test.cpp" DEPENDS simulator_client LABELS support)
steps_add_test(vocabulary SOURCES "${here}/barriers_test.cpp" "${here}/forms_test.cpp"
    LIBRARIES steps_simulator_rig steps_formats LABELS support)

foreach(sanitizers IN ITEMS address,undefined thread)
    string(REPLACE , _ name ${sanitizers})
    add_test(NAME sanitizers.${name} CONFIGURATIONS Full
        COMMAND "${here}/sanitize.sh" "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}" ${sanitizers})
    set_tests_properties(sanitizers.${name} PROPERTIES LABELS "slow;simulator" TIMEOUT 3600 SKIP_RETURN_CODE 77
        RESOURCE_LOCK sanitized_${name})
    steps_start_early(sanitizers.${name})
endforeach()
