# The program draws the list, so it has shaders of its own.
steps_shaders_in(givenShaders "${CMAKE_CURRENT_LIST_DIR}/program")
steps_add_shaders(steps_given_shaders_culling ${givenShaders})
target_link_libraries(steps_culling PRIVATE steps_given_shaders_culling)

# Thousands of matrices are made for each frame.
set_source_files_properties("${CMAKE_CURRENT_LIST_DIR}/program/building.cpp" PROPERTIES
    COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
