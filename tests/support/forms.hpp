// Vulkan has two forms of many calls, such as vkCmdCopyBuffer and vkCmdCopyBuffer2, which do the same.
#pragma once

#include "support/value.hpp"

namespace steps::test {

/// A traced call, in the form that the course teaches. That is the newer one for barriers, events, timestamps
/// and submissions, and the older for all else. A call that binds several memories becomes one for each.
std::vector<Value> inTaughtForm(const Value& call);

} // namespace steps::test
