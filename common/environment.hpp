#pragma once

#include <string>

namespace steps {

/// Empty where the variable is not set.
std::string getEnvironment(const char* name);

/// An empty value removes the variable. Call it before any other thread has started.
void setEnvironment(const char* name, const std::string& value);

/// Separates the items of a variable that holds a list, such as VK_LAYER_PATH.
#ifdef _WIN32
constexpr char listSeparator = ';';
#else
constexpr char listSeparator = ':';
#endif

} // namespace steps
