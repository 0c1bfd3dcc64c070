# Finds what the tests and `vksteps simulate` run on.

# steps_find_drivers()
#
# Sets STEPS_TEST_DRIVERS to the software drivers that are installed, and the STEPS_* paths that the test environment
# is made from. Nothing is cached, so configuring again notices what has been installed or removed since.
macro(steps_find_drivers)
    set(STEPS_CHROMIUM_FOLDER /usr/lib/chromium CACHE PATH "Where SwiftShader and a current validation layer are")
    set(vulkanFolders "$ENV{VULKAN_SDK}/share/vulkan" /usr/local/share/vulkan /usr/share/vulkan
        /opt/homebrew/share/vulkan)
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

    # Chromium ships the library alone, and the loader finds a layer only through a manifest.
    set(STEPS_CURRENT_VALIDATION "")
    if(chromiumValidation)
        set(STEPS_CURRENT_VALIDATION "${PROJECT_BINARY_DIR}/validation")
        # An older loader would list this extension, and then refuse it.
        set(layerSettings "")
        if(Vulkan_VERSION VERSION_GREATER_EQUAL 1.3.272)
            set(layerSettings [[{"name": "VK_EXT_layer_settings", "spec_version": "2"},]])
        endif()
        configure_file("${PROJECT_SOURCE_DIR}/cmake/validation_layer.json.in"
            "${STEPS_CURRENT_VALIDATION}/VkLayer_khronos_validation.json" @ONLY)
    endif()
endmacro()
