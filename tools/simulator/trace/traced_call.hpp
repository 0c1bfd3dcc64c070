// VKSTEPS_TRACE: one line of JSON for each call that the program makes.
#pragma once

#include "stages.hpp"

namespace steps::simulator {

/// Starts the file, unless it is the one that is open already. Throws an Error where it cannot be written.
void openTrace(const char* file);

/// One for each function, made by the build.
Hooks tracingFunctions();

/// Lives for the length of one call, and writes its line at the end. The generated functions use it.
class TracedCall {
public:
    TracedCall(const char* name, const void* arguments);
    ~TracedCall();
    TracedCall(const TracedCall&) = delete;
    TracedCall& operator=(const TracedCall&) = delete;

    [[nodiscard]] const Dispatch& below() const;
    VkResult returned(VkResult result);

private:
    /// Out of line, so that the large generated file needs no heavy header.
    struct Line;
    Line* line_;
};

} // namespace steps::simulator
