# What wine_test.py runs. The course adds this folder only when it is cross-compiled.
set(helpers difference process_probe)
foreach(name IN LISTS helpers)
    add_executable(${name} ${name}.cpp ${STEPS_UTF8_MANIFEST})
    target_link_libraries(${name} PRIVATE steps_process)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests$<0:>")
endforeach()

set(linked ${STEPS_CHAPTERS})
list(REMOVE_ITEM linked 32_shader_tooling)
set(twins ${STEPS_CHAPTERS})
list(TRANSFORM twins REPLACE ".+" "$<TARGET_NAME_IF_EXISTS:c_\\0>")
add_custom_target(for_wine DEPENDS ${linked} ${twins} steps_32_shader_tooling vksteps ${helpers})
