#pragma once

#include <exception>
#include <functional>
#include <string>

namespace steps {

/// For a main function. Returns the exit code, and turns an exception into one message.
int runReportingErrors(const std::function<int()>& body);

/// Its message, with the next step where it has none. A full disk is called one, whoever ran into it.
std::string describeFailure(const std::exception& failure);

} // namespace steps
