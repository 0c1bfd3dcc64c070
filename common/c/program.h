// How a C twin ends when something fails.
#pragma once

#include <vulkan/vulkan.h>

#include <stddef.h>

/// The same codes as in the C++ chapters.
typedef enum ExitCode { exitDone = 0, exitFailed = 1, exitUsage = 2, exitUnsupported = 77 } ExitCode;

/// Prints one message, formatted as by printf, and ends the program. The system takes back what it held.
_Noreturn void fail(ExitCode code, const char* format, ...);

/// Ends the program where `call` returned an error. Errors are negative: VK_INCOMPLETE and VK_SUBOPTIMAL_KHR
/// are kinds of success.
void check(VkResult result, const char* call);

/// An array filled with zeros, for the caller to free(). Never null, even for a count of 0.
void* allocateArray(size_t count, size_t itemSize);
