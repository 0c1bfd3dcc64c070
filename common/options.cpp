#include "common/options.hpp"

#include "common/error.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <string_view>

namespace steps {
namespace {

/// Decimal digits only. CLI11's own conversion would read 010 as 8.
std::optional<std::uint32_t> parseCount(std::string_view text) {
    std::uint32_t count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    if (error != std::errc{} || end != text.data() + text.size() || count == 0) {
        return std::nullopt;
    }
    return count;
}

std::uint32_t requireCount(const std::string& flag, const std::string& text) {
    if (const auto count = parseCount(text)) {
        return *count;
    }
    throw Error{fmt::format("{0} needs a whole number of 1 or more, not '{1}'. Try {0} 2.", flag, text),
                exitUsage};
}

float requireNumber(const std::string& flag, const std::string& text) {
    char* end = nullptr;
    const float number = std::strtof(text.c_str(), &end);
    if (text.empty() || *end != '\0' || !std::isfinite(number)) {
        throw Error{fmt::format("{0} needs a number, not '{1}'. Try {0} 1.5.", flag, text), exitUsage};
    }
    return number;
}

vk::Extent2D requireSize(std::string_view text) {
    const std::size_t cross = text.find_first_of("xX");
    if (cross != std::string_view::npos) {
        const auto width = parseCount(text.substr(0, cross));
        const auto height = parseCount(text.substr(cross + 1));
        if (width && height) {
            return {.width = *width, .height = *height};
        }
    }
    throw Error{
        fmt::format("--size needs a width and a height of 1 pixel or more, not '{}'. Try --size 800x600.",
                    text),
        exitUsage};
}

CLI::Option* addValue(CLI::App& app, const std::string& name, const std::string& help,
                      const std::function<void(const std::string&)>& store) {
    // The last one wins, so that a flag can override one that a script has already passed.
    return app.add_option_function<std::string>(name, store, help)->take_last();
}

void addSharedFlags(CLI::App& app, Options& options) {
    addValue(app, "--frames", "Stop after N presented frames, with a fixed time step",
             [&](const std::string& text) { options.frames = requireCount("--frames", text); })
        ->type_name("N");
    addValue(app, "--size", "The picture's size in pixels (default 800x600)", [&](const std::string& text) {
        options.size = requireSize(text);
    })->type_name("WxH");
    app.add_flag("--headless", options.headless, "Open no window (the default where there is no display)");
    addValue(app, "--screenshot", "Save the last frame as PNG", [&](const std::string& text) {
        if (text.empty()) {
            throw Error{"--screenshot needs a file name. Try --screenshot frame.png.", exitUsage};
        }
        options.screenshot = text;
    })->type_name("FILE");
    addValue(app, "--gpu", "Use this GPU, as 04_physical_device lists it", [&](const std::string& text) {
        options.gpu = text;
    })->type_name("INDEX|NAME");
    addValue(app, "--simulate", "Run on a simulated GPU, such as mobile or lagging",
             [&](const std::string& text) {
                 if (text.empty()) {
                     throw Error{"--simulate needs a profile. Try --simulate mobile.", exitUsage};
                 }
                 options.simulate = text;
             })
        ->type_name("PROFILE");
    const auto storeValidation = [&](const std::string& text) {
        options.validation = text == "off"  ? Validation::off
                             : text == "on" ? Validation::on
                                            : Validation::strict;
    };
    addValue(app, "--validation", "strict adds synchronization checks, and exits with 3 on any finding",
             storeValidation)
        ->type_name("")
        ->check(CLI::IsMember({"off", "on", "strict"}));
}

void addChapterFlag(CLI::App& app, const Flag& flag) {
    if (bool* const* on = std::get_if<bool*>(&flag.variable)) {
        app.add_flag(flag.name, **on, flag.help);
        return;
    }
    CLI::Option* option = addValue(app, flag.name, flag.help, [&flag](const std::string& text) {
        if (std::uint32_t* const* count = std::get_if<std::uint32_t*>(&flag.variable)) {
            **count = requireCount(flag.name, text);
        } else if (float* const* number = std::get_if<float*>(&flag.variable)) {
            **number = requireNumber(flag.name, text);
        } else if (text.empty()) {
            throw Error{fmt::format("{} needs a value that is not empty.", flag.name), exitUsage};
        } else {
            *std::get<std::string*>(flag.variable) = text;
        }
    });
    if (flag.choices.empty()) {
        option->type_name(std::holds_alternative<std::string*>(flag.variable) ? "TEXT" : "N");
    } else {
        option->type_name("")->check(CLI::IsMember(flag.choices));
    }
}

void addSwitch(CLI::App& app, const Switch& choice) {
    const std::string help =
        fmt::format("{} (key {}, default {})", choice.help, choice.key, *choice.on ? "on" : "off");
    addValue(app, "--" + choice.name, help, [&choice](const std::string& text) { *choice.on = text == "on"; })
        ->type_name("")
        ->check(CLI::IsMember({"on", "off"}));
}

} // namespace

std::optional<Options> parseOptions(int argc, const char* const* argv, const std::string& summary,
                                    std::span<const Flag> flags, std::span<const Switch> switches) {
    Options options{.programName = std::filesystem::path{argv[0]}.stem().string(),
                    .switches = {switches.begin(), switches.end()}};
    CLI::App app{summary, options.programName};
    app.set_version_flag("--version", options.programName + " (Vulkan Steps " STEPS_VERSION ")");
    app.footer("Exit codes: 0 done, 1 failed, 2 wrong usage, 3 validation findings under strict,\n"
               "77 this GPU or build lacks what the chapter teaches.");
    addSharedFlags(app, options);
    for (const Flag& flag : flags) {
        addChapterFlag(app, flag);
    }
    for (const Switch& choice : switches) {
        addSwitch(app, choice);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& answered) {
        app.exit(answered);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw Error{fmt::format("{}. Run {} --help to see the flags.", error.what(), options.programName),
                    exitUsage};
    }
    return options;
}

} // namespace steps
