#pragma once

#include "common/vulkan.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace steps {

enum class Validation { off, on, strict };

/// The flags that every chapter accepts.
struct Options {
    std::string programName = "Vulkan Steps";
    std::optional<std::uint32_t> frames;
    vk::Extent2D size{.width = 800, .height = 600};
    bool headless = false;
    std::string screenshot;
    /// An index or a part of a name. Empty leaves the choice to the program.
    std::string gpu;
    /// A profile's name or file. Empty runs on the GPU as it is.
    std::string simulate;
#ifdef NDEBUG
    Validation validation = Validation::off;
#else
    Validation validation = Validation::on;
#endif
};

/// A flag that one chapter adds, and the variable that receives it.
struct Flag {
    std::string name;
    std::variant<bool*, std::uint32_t*, std::string*> variable;
    std::string help;
    /// The values that are allowed. Empty allows any.
    std::vector<std::string> choices;
};

/// Returns nothing after it has answered --help or --version. Wrong usage throws an Error.
std::optional<Options> parseOptions(int argc, const char* const* argv, const std::string& summary,
                                    std::span<const Flag> flags);

} // namespace steps
