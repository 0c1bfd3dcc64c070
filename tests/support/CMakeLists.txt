# Catch2 2 is one header, whose implementation is slow to compile: it gets a library that never needs rebuilding.
add_library(steps_catch INTERFACE)
target_link_libraries(steps_catch INTERFACE Catch2::Catch2)
if(Catch2_VERSION VERSION_LESS 3)
    add_library(steps_catch_implementation STATIC catch2_implementation.cpp)
    target_link_libraries(steps_catch_implementation PRIVATE Catch2::Catch2)
    target_compile_options(steps_catch_implementation PRIVATE -g0)
    target_link_libraries(steps_catch INTERFACE steps_catch_implementation)
endif()

add_library(steps_test_support STATIC
    barriers.cpp catch.cpp environment.cpp expect.cpp forms.cpp main.cpp observer.cpp pictures.cpp record.cpp run.cpp
    scopes.cpp srgb.cpp trace.cpp value.cpp)
# Most of a test's time would go into parsing traces and comparing pixels.
set_source_files_properties(pictures.cpp srgb.cpp trace.cpp value.cpp PROPERTIES COMPILE_OPTIONS -O2)
# It configures Catch2's header, so it has to be the first to include it.
set_source_files_properties(record.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.hpp)
steps_export_headers(steps_test_support "${CMAKE_CURRENT_SOURCE_DIR}" ${headers})
target_link_libraries(steps_test_support PUBLIC steps_catch steps_layers steps_process Vulkan::Headers
    PRIVATE steps_formats nlohmann_json::nlohmann_json)
target_compile_definitions(steps_test_support PUBLIC STEPS_CATCH_MAJOR=${Catch2_VERSION_MAJOR})
