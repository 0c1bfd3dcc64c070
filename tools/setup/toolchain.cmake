# Has CMake build with the pinned toolchain. The launcher copies this file to the top of that toolchain's folder.
set(STEPS_TOOLCHAIN "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "The pinned toolchain's folder")
set(CMAKE_C_COMPILER "${CMAKE_CURRENT_LIST_DIR}/bin/clang")
set(CMAKE_CXX_COMPILER "${CMAKE_CURRENT_LIST_DIR}/bin/clang++")
set(CMAKE_AR "${CMAKE_CURRENT_LIST_DIR}/bin/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "${CMAKE_CURRENT_LIST_DIR}/bin/ranlib" CACHE FILEPATH "")
# RPATH, not RUNPATH, which does not hold where a tool such as RenderDoc loads libraries for the program.
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--disable-new-dtags)
list(PREPEND CMAKE_PREFIX_PATH "${CMAKE_CURRENT_LIST_DIR}")
set(Python3_ROOT_DIR "${CMAKE_CURRENT_LIST_DIR}")
# Its Clang looks there by itself. Editors and the linter go by the flags.
set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_LIST_DIR}/include")
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_LIST_DIR}/include")
# The system's libraries belong to another C library. Only the few that conda-forge lacks are looked for there.
set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)
set(STEPS_SYSTEM_INCLUDE /usr/local/include /usr/include)
set(STEPS_SYSTEM_LIB /usr/local/lib /usr/lib/x86_64-linux-gnu /usr/lib64 /usr/lib)
