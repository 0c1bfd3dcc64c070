#pragma once

#include <vulkan/vulkan.h>

#include <stdbool.h>

/// The flags that every twin accepts.
typedef struct Options {
    const char* programName;
    /// 0 means no limit.
    uint32_t frames;
    VkExtent2D size;
    bool headless;
} Options;

/// Ends the program after --help, and on wrong usage. It accepts --mistake only where `mistake` is not null.
Options parseOptions(int argc, char** argv, bool* mistake);
