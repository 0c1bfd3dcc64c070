#include "profile/profile.hpp"

#include "profile/values.hpp"

#include <fmt/ranges.h>

namespace steps::simulator {

std::filesystem::path findProfile(const std::string& wanted, const std::filesystem::path& folder) {
    std::error_code ignored;
    std::set<std::string> names;
    for (const auto& file : std::filesystem::directory_iterator{folder, ignored}) {
        names.insert(file.path().stem().string());
    }
    if (names.contains(wanted)) {
        return folder / (wanted + ".toml");
    }
    if (std::filesystem::exists(wanted, ignored)) {
        return wanted;
    }
    throw Error{
        fmt::format("there is no profile '{}'. Name a file, or one of: {}.", wanted, fmt::join(names, ", ")),
        exitUsage};
}

Profile readProfile(const std::filesystem::path& file) {
    constexpr std::string_view nextStep = "See docs/profiles.md for the format.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    fields.allowOnly({"version", "summary", "same_picture", "capabilities", "memory", "queues", "display"});

    Profile profile{
        .name = file.stem().string(),
        .summary = fields.text("summary"),
        .samePicture = readBoolean(fields, "same_picture", true),
    };
    if (const std::optional<Fields> part = readTable(fields, "capabilities")) {
        profile.capabilities = readCapabilities(*part);
    }
    if (const std::optional<Fields> part = readTable(fields, "memory")) {
        profile.memory = readMemory(*part);
    }
    if (const std::optional<Fields> part = readTable(fields, "queues")) {
        profile.queues = readQueues(*part);
    }
    if (const std::optional<Fields> part = readTable(fields, "display")) {
        profile.display = readDisplay(*part);
    }
    return profile;
}

} // namespace steps::simulator
