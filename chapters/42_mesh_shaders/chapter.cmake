target_include_directories(steps_42_mesh_shaders SYSTEM PRIVATE "${STEPS_MESHOPT_INCLUDE_DIR}")
target_link_libraries(steps_42_mesh_shaders PRIVATE "${STEPS_MESHOPT_LIBRARY}")
