target_include_directories(steps_35_profiling SYSTEM PUBLIC "${STEPS_IMGUI_INCLUDE_DIR}")
target_link_libraries(steps_35_profiling PUBLIC "${STEPS_IMGUI_LIBRARY}" ${CMAKE_DL_LIBS})
# Debian builds Dear ImGui against its own library of stb.
find_library(STEPS_STB_LIBRARY stb)
if(STEPS_STB_LIBRARY)
    target_link_libraries(steps_35_profiling PUBLIC "${STEPS_STB_LIBRARY}")
endif()

# RenderDoc's header is all that we need of it.
find_path(STEPS_RENDERDOC_INCLUDE_DIR renderdoc_app.h PATHS ${STEPS_SYSTEM_INCLUDE} "$ENV{ProgramFiles}/RenderDoc")
if(STEPS_RENDERDOC_INCLUDE_DIR)
    steps_use_system_header(steps_35_profiling "${STEPS_RENDERDOC_INCLUDE_DIR}" renderdoc_app.h)
    target_compile_definitions(steps_35_profiling PRIVATE STEPS_HAS_RENDERDOC)
endif()
