// Results go to standard output. These go to standard error, so that results can be piped.
#pragma once

#include <string_view>

namespace steps {

void logLine(std::string_view line);
void logNotice(std::string_view message);
void logError(std::string_view message);

} // namespace steps
