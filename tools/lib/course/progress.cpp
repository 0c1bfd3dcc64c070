#include "course/progress.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/toml_files.hpp"

namespace steps {
namespace {

namespace fs = std::filesystem;

/// One file for each unit, so that two checks at once cannot undo each other. Empty where there is no home.
fs::path progressFile(const Unit& unit) {
    return stateFolder().empty() ? fs::path{} : stateFolder() / "progress" / (unit.id + ".toml");
}

} // namespace

std::optional<Progress> loadProgress(const Unit& unit) {
    std::error_code ignored;
    if (!fs::exists(progressFile(unit), ignored)) {
        return std::nullopt;
    }
    return readProgressFile(progressFile(unit));
}

void saveProgress(const Unit& unit, const Progress& progress) {
    const fs::path file = progressFile(unit);
    if (file.empty()) {
        throw Error{"neither HOME nor XDG_STATE_HOME is set. Set one of them."};
    }
    if (isFromLaterRelease(file)) {
        throw Error{file.string() + " was written by a later release. Update the course."};
    }
    fs::create_directories(file.parent_path());
    replaceFile(file, formatProgressFile(progress));
}

} // namespace steps
