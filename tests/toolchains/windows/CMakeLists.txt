# What wine_test.py runs. The course adds this folder only when it is cross-compiled.
add_executable(process_probe process_probe.cpp ${STEPS_UTF8_MANIFEST})
target_link_libraries(process_probe PRIVATE steps_process)
set_target_properties(process_probe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")

set(linked ${STEPS_CHAPTERS})
list(REMOVE_ITEM linked 32_shader_tooling)
set(twins ${STEPS_CHAPTERS})
list(TRANSFORM twins REPLACE ".+" "$<TARGET_NAME_IF_EXISTS:c_\\0>")
add_custom_target(for_wine DEPENDS ${linked} ${twins} steps_32_shader_tooling vksteps process_probe)
