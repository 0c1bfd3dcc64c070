# Language, warnings and linker for everything in the course.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Debug CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${STEPS_WARNINGS_AS_ERRORS})

if(MSVC)
    add_compile_options(/W4 /utf-8 /permissive-)
    add_compile_definitions(NOMINMAX _CRT_SECURE_NO_WARNINGS)
else()
    # Vulkan's structs are meant to be filled in part, with the other fields left zero.
    add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
endif()
# Clang 19 warns about code inside GCC 12's library wherever a program calls std::stable_sort.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^19\\.")
    add_compile_options(-Wno-deprecated-declarations)
endif()

# The default linker takes as long as compiling the edited file does. Use lld where the compiler can find it.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    include(CheckLinkerFlag)
    check_linker_flag(CXX -fuse-ld=lld STEPS_HAS_LLD)
    if(STEPS_HAS_LLD)
        add_link_options($<$<LINK_LANGUAGE:CXX>:-fuse-ld=lld>)
    endif()
endif()

# With this among its sources, a Windows program gets its arguments and environment in UTF-8, and so can be given any path.
set(STEPS_UTF8_MANIFEST "")
if(WIN32)
    set(STEPS_UTF8_MANIFEST "${PROJECT_BINARY_DIR}/utf8.manifest")
    file(CONFIGURE OUTPUT "${STEPS_UTF8_MANIFEST}" CONTENT [[
<assembly manifestVersion="1.0" xmlns="urn:schemas-microsoft-com:asm.v1">
  <application xmlns="urn:schemas-microsoft-com:asm.v3">
    <windowsSettings>
      <activeCodePage xmlns="http://schemas.microsoft.com/SMI/2019/WindowsSettings">UTF-8</activeCodePage>
    </windowsSettings>
  </application>
</assembly>
]])
    # MinGW's linker takes a manifest only as a resource: number 1 of type 24.
    if(MINGW)
        file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/utf8.rc" CONTENT "1 24 \"@STEPS_UTF8_MANIFEST@\"\n" @ONLY)
        set(STEPS_UTF8_MANIFEST "${PROJECT_BINARY_DIR}/utf8.rc")
    endif()
endif()
