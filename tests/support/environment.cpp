#include "support/environment.hpp"

#include "common/environment.hpp"
#include "support/catch.hpp"

#include <sstream>

namespace steps::test {
namespace {

void change(const Environment& changes) {
    for (const auto& [name, value] : changes) {
        setEnvironment(name.c_str(), value);
    }
}

} // namespace

std::filesystem::path sourceFolder() {
    return found::sourceFolder;
}

std::filesystem::path buildFolder() {
    return found::buildFolder;
}

std::filesystem::path programFile(const std::string& name) {
    const std::filesystem::path own = getEnvironment("STEPS_PROGRAM");
    return own.filename() == name ? own : buildFolder() / "bin" / name;
}

void enterTestEnvironment() {
    change(referenceEnvironment());
}

Environment withSystemValidation() {
    if (found::systemValidation.empty()) {
        skipTest("the system has no validation layer. On Debian, install vulkan-validationlayers.");
    }
    return withValidationFrom(found::systemValidation);
}

Environment withoutValidation() {
    return withValidationFrom({});
}

Environment withoutDriver() {
    return {{"VK_DRIVER_FILES", (buildFolder() / "no_such_driver.json").string()}};
}

std::filesystem::path validationFolder(const Environment& changes) {
    const auto changed = changes.find("VK_LAYER_PATH");
    std::istringstream folders{changed != changes.end() ? changed->second : getEnvironment("VK_LAYER_PATH")};
    for (std::string folder; std::getline(folders, folder, listSeparator);) {
        if (std::filesystem::exists(folder + "/VkLayer_khronos_validation.json")) {
            return folder;
        }
    }
    return {};
}

Environment merged(Environment earlier, const Environment& later) {
    for (const auto& [name, value] : later) {
        earlier[name] = value;
    }
    return earlier;
}

ScopedEnvironment::ScopedEnvironment(const Environment& changes) {
    for (const auto& [name, value] : changes) {
        before_[name] = getEnvironment(name.c_str());
    }
    change(changes);
}

ScopedEnvironment::~ScopedEnvironment() {
    change(before_);
}

} // namespace steps::test
