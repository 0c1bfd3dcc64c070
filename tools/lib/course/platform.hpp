// Where the command differs on Windows. docs/windows.md lists the verbs that work there.
#pragma once

#include "common/error.hpp"

namespace steps {

#ifdef _WIN32
inline constexpr bool onWindows = true;
#else
inline constexpr bool onWindows = false;
#endif

/// What may stand between the parts of a path.
inline constexpr const char* pathSeparators = onWindows ? "/\\" : "/";

/// For what builds or runs the tests, which are made for Linux's drivers and tools.
inline void refuseOnWindows(const std::string& what) {
    if (onWindows) {
        throw Unsupported{what +
                          " does not work on Windows itself. Run it under WSL or in the dev container, "
                          "as docs/windows.md describes. A workspace can be used from both."};
    }
}

} // namespace steps
