#include "common/c/options.h"

#include "common/c/program.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// Nobody can close a window that is not there, so a headless run stops after this many frames.
enum { headlessFrames = 10 };

/// Reads decimal digits and moves past them. Returns 0 where there are none, or too many.
static uint32_t readCount(const char** text) {
    uint64_t count = 0;
    for (; **text >= '0' && **text <= '9'; ++*text) {
        count = 10 * count + (uint64_t)(**text - '0');
        if (count > UINT32_MAX) {
            return 0;
        }
    }
    return (uint32_t)count;
}

static uint32_t requireFrames(const char* text) {
    const char* rest = text;
    const uint32_t frames = readCount(&rest);
    if (frames == 0 || *rest != '\0') {
        fail(exitUsage, "--frames needs a whole number of 1 or more, not '%s'. Try --frames 2.", text);
    }
    return frames;
}

static VkExtent2D requireSize(const char* text) {
    const char* rest = text;
    VkExtent2D size = {.width = readCount(&rest)};
    if (*rest == 'x' || *rest == 'X') {
        ++rest;
        size.height = readCount(&rest);
    }
    if (size.width == 0 || size.height == 0 || *rest != '\0') {
        fail(exitUsage, "--size needs a width and a height of 1 pixel or more, not '%s'. Try --size 800x600.",
             text);
    }
    return size;
}

static const char* fileName(const char* path) {
    const char* name = path;
    for (const char* next = path; *next != '\0'; ++next) {
        if (*next == '/' || *next == '\\') {
            name = next + 1;
        }
    }
    return name;
}

/// Some drivers cannot draw in Wayland's windows. Its desktops also offer those of X11.
static void chooseWindowSystem(void) {
#ifdef GLFW_PLATFORM
    uint32_t count = 0;
    if (glfwInit() == GLFW_TRUE && glfwGetPlatform() == GLFW_PLATFORM_WAYLAND &&
        glfwGetRequiredInstanceExtensions(&count) == NULL) {
        glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
    }
    glfwTerminate();
#endif
}

Options parseOptions(int argc, char** argv, bool* mistake) {
    Options options = {.programName = fileName(argv[0]), .size = {.width = 800, .height = 600}};
    for (int index = 1; index < argc; ++index) {
        const char* flag = argv[index];
        const char* value = index + 1 < argc ? argv[index + 1] : "";
        if (strcmp(flag, "--frames") == 0) {
            options.frames = requireFrames(value);
            ++index;
        } else if (strcmp(flag, "--size") == 0) {
            options.size = requireSize(value);
            ++index;
        } else if (strcmp(flag, "--headless") == 0) {
            options.headless = true;
        } else if (strcmp(flag, "--mistake") == 0 && mistake != NULL) {
            *mistake = true;
        } else if (strcmp(flag, "--help") == 0) {
            printf("Usage: %s [--headless] [--frames N] [--size WxH]%s\n", options.programName,
                   mistake != NULL ? " [--mistake]" : "");
            exit(exitDone);
        } else {
            fail(exitUsage, "'%s' is not a flag. Run %s --help to see the flags.", flag, options.programName);
        }
    }
    if (options.headless && options.frames == 0) {
        options.frames = headlessFrames;
    }
#ifdef GLFW_PLATFORM
    // GLFW would look for the loader by itself, and not in every folder, such as Homebrew's.
    glfwInitVulkanLoader(vkGetInstanceProcAddr);
#endif
    if (!options.headless && getenv("WAYLAND_DISPLAY") != NULL) {
        chooseWindowSystem();
    }
    return options;
}
