# Finds what the tests and `vksteps simulate` run on.

# steps_find_drivers()
#
# Sets STEPS_TEST_DRIVERS to the software drivers that are installed, and the STEPS_* paths that the test environment
# is made from. Nothing is cached, so configuring again notices what has been installed or removed since.
macro(steps_find_drivers)
    set(STEPS_CHROMIUM_FOLDER /usr/lib/chromium CACHE PATH "Where SwiftShader and a current validation layer are")
    set(vulkanFolders "${STEPS_TOOLCHAIN}/share/vulkan" "$ENV{VULKAN_SDK}/share/vulkan" /usr/local/share/vulkan
        /usr/share/vulkan /opt/homebrew/share/vulkan)
    find_file(STEPS_LAVAPIPE NAMES lvp_icd.${CMAKE_SYSTEM_PROCESSOR}.json lvp_icd.json
        PATHS ${vulkanFolders} PATH_SUFFIXES icd.d NO_DEFAULT_PATH NO_CACHE)
    find_file(STEPS_SWIFTSHADER vk_swiftshader_icd.json PATHS "${STEPS_CHROMIUM_FOLDER}" NO_DEFAULT_PATH NO_CACHE)
    find_path(STEPS_SYSTEM_VALIDATION VkLayer_khronos_validation.json
        PATHS ${vulkanFolders} PATH_SUFFIXES explicit_layer.d NO_DEFAULT_PATH NO_CACHE)
    find_file(chromiumValidation libVkLayer_khronos_validation.so
        PATHS "${STEPS_CHROMIUM_FOLDER}" NO_DEFAULT_PATH NO_CACHE)

    foreach(path IN ITEMS STEPS_LAVAPIPE STEPS_SWIFTSHADER STEPS_SYSTEM_VALIDATION)
        if(NOT ${path})
            set(${path} "")
        endif()
    endforeach()

    set(STEPS_TEST_DRIVERS "")
    if(STEPS_LAVAPIPE)
        list(APPEND STEPS_TEST_DRIVERS lavapipe)
    endif()
    if(STEPS_SWIFTSHADER)
        list(APPEND STEPS_TEST_DRIVERS swiftshader)
    endif()

    set(STEPS_VALIDATION "${PROJECT_BINARY_DIR}/validation")
    if(STEPS_TOOLCHAIN)
        # Its manifest has a bare name, for which any other loader would take the system's library.
        file(READ "${STEPS_SYSTEM_VALIDATION}/VkLayer_khronos_validation.json" manifest)
        string(REPLACE "\"libVkLayer" "\"${STEPS_TOOLCHAIN}/lib/libVkLayer" manifest "${manifest}")
        file(CONFIGURE OUTPUT "${STEPS_VALIDATION}/VkLayer_khronos_validation.json" CONTENT "@manifest@" @ONLY)
        # What another program has to be given, to run on this driver and these layers. One that has loaded the
        # system's older copy of such a library could not load the driver.
        file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/runtime")
        foreach(name IN ITEMS libvulkan.so libvulkan.so.1 libstdc++.so.6 libgcc_s.so.1 libdrm.so.2 libxcb.so.1
                libxcb-dri3.so.0 libxcb-present.so.0 libxcb-randr.so.0 libxcb-shm.so.0 libxcb-sync.so.1
                libxcb-xfixes.so.0)
            file(CREATE_LINK "${STEPS_TOOLCHAIN}/lib/${name}" "${PROJECT_BINARY_DIR}/runtime/${name}" SYMBOLIC)
        endforeach()
    elseif(chromiumValidation)
        # Chromium ships the library alone, and the loader finds a layer only through a manifest.
        # An older loader would list this extension, and then refuse it.
        set(layerSettings "")
        if(Vulkan_VERSION VERSION_GREATER_EQUAL 1.3.272)
            set(layerSettings [[{"name": "VK_EXT_layer_settings", "spec_version": "2"},]])
        endif()
        configure_file("${PROJECT_SOURCE_DIR}/cmake/validation_layer.json.in"
            "${STEPS_VALIDATION}/VkLayer_khronos_validation.json" @ONLY)
    else()
        file(REMOVE_RECURSE "${STEPS_VALIDATION}")
        set(STEPS_VALIDATION "${STEPS_SYSTEM_VALIDATION}")
    endif()
endmacro()
