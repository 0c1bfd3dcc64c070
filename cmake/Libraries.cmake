# What the chapters need from the system.
find_package(Vulkan 1.3.239 REQUIRED)
find_package(glfw3 3.3 REQUIRED)
find_package(glm REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(pugixml REQUIRED)
find_package(PNG 1.6 REQUIRED)
find_path(STEPS_TURBOJPEG_INCLUDE_DIR turbojpeg.h REQUIRED)
find_library(STEPS_TURBOJPEG_LIBRARY turbojpeg REQUIRED)
find_path(STEPS_EXIF_INCLUDE_DIR libexif/exif-data.h REQUIRED)
find_library(STEPS_EXIF_LIBRARY exif REQUIRED)
find_package(Threads REQUIRED)

# steps_use_system_header(<target> <folder> <file or folder in it>)
#
# For a library that the pinned toolchain lacks. Its compiler must see nothing else of /usr/include, which belongs to
# another C library.
function(steps_use_system_header target folder name)
    if(STEPS_TOOLCHAIN)
        set(own "${PROJECT_BINARY_DIR}/borrowed/${target}")
        file(MAKE_DIRECTORY "${own}")
        file(CREATE_LINK "${folder}/${name}" "${own}/${name}" SYMBOLIC)
        set(folder "${own}")
    endif()
    target_include_directories(${target} SYSTEM PRIVATE "${folder}")
endfunction()
