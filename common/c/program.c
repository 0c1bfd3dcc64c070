#include "common/c/program.h"

#include "common/c/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

_Noreturn void fail(ExitCode code, const char* format, ...) {
    // Flushing first keeps the two streams in order when they share a pipe.
    fflush(stdout);
    fputs("error: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(code);
}

static const char* nextStepAfter(VkResult result) {
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return "Close other programs, or try a smaller --size.";
    case VK_ERROR_SURFACE_LOST_KHR:
        return "The window has gone. Start the program again.";
    default:
        return "The validation layer, where it is installed, often names the cause above.";
    }
}

// [begin check]
void check(VkResult result, const char* call) {
    if (result < VK_SUCCESS) {
        fail(exitFailed, "%s returned %s. %s", call, resultText(result).chars, nextStepAfter(result));
    }
}
// [end check]

void* allocateArray(size_t count, size_t itemSize) {
    void* items = calloc(count > 0 ? count : 1, itemSize);
    if (items == NULL) {
        fail(exitFailed, "out of memory. Close other programs, or try a smaller --size.");
    }
    return items;
}
