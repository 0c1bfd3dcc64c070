#pragma once

#include <functional>

namespace steps {

/// For a main function. Returns the exit code, and turns an exception into one message.
int runReportingErrors(const std::function<int()>& body);

} // namespace steps
