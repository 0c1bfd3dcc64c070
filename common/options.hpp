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

/// Something that a key turns on and off. The flag `--name on|off` says how it starts.
struct Switch {
    /// A capital letter.
    char key = 0;
    std::string name;
    bool* on = nullptr;
    std::string help;
};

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
    /// The program's own, already set by their flags.
    std::vector<Switch> switches;
};

/// A flag that one chapter adds, and the variable that receives it.
struct Flag {
    std::string name;
    std::variant<bool*, std::uint32_t*, float*, std::string*> variable;
    std::string help;
    /// The values that are allowed. Empty allows any.
    std::vector<std::string> choices;
};

/// Returns nothing after it has answered --help or --version. Wrong usage throws an Error.
std::optional<Options> parseOptions(int argc, const char* const* argv, const std::string& summary,
                                    std::span<const Flag> flags, std::span<const Switch> switches = {});

} // namespace steps
