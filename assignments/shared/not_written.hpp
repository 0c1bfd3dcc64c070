#pragma once

#include "common/error.hpp"

#include <string>

namespace steps {

/// A region's name, and the place in the source where the name was written.
struct RegionPlace {
    RegionPlace(const char* name, const char* file = __builtin_FILE(), int line = __builtin_LINE())
        : text{std::string{file} + ':' + std::to_string(line) + ", the region '" + name + "'"} {}

    std::string text;
};

/// Stands in a starter where code is missing. The other arguments only keep the compiler from calling them
/// unused.
[[noreturn]] void notWrittenYet(const RegionPlace& region, const auto&...) {
    throw Error{"not written yet: " + region.text + ". Replace that line with your code."};
}

} // namespace steps
