#pragma once

#include "05_device/gpu.hpp"

#include <string>

namespace steps {

/// Puts a word in the trace, by which the tests know where the student's calls begin and end.
inline void markTrace(const Gpu& gpu, const std::string& word) {
    gpu.graphicsQueue.insertDebugUtilsLabelEXT({.pLabelName = word.c_str()});
}

} // namespace steps
