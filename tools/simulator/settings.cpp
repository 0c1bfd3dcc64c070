#include "settings.hpp"

#include "common/environment.hpp"
#include "common/error.hpp"
#include "faults.hpp"
#include "layer.hpp"
#include "trace/traced_call.hpp"

#include <charconv>

namespace steps::simulator {
namespace {

std::mutex holdersMutex;
int holders = 0;

Settings& current() {
    static Settings& instance = *new Settings;
    return instance;
}

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts{""};
    for (const char letter : text) {
        if (letter == separator) {
            parts.emplace_back();
        } else {
            parts.back() += letter;
        }
    }
    return parts;
}

bool parseNumber(const std::string& text, std::uint64_t& number) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size();
}

Fault parseFault(const std::string& text) {
    const std::string start = "VKSTEPS_FAIL has \"" + text + "\", but ";
    const std::vector<std::string> parts = split(text, ':');
    if (parts.size() != 3) {
        throw Error{start + "each item must be FUNCTION:N:RESULT, as in "
                            "vkAcquireNextImageKHR:3:VK_ERROR_OUT_OF_DATE_KHR."};
    }
    Fault fault{.function = parts[0]};
    if (!parseNumber(parts[1], fault.call) || fault.call == 0) {
        throw Error{start + "N must be a whole number, and the first call is 1."};
    }
    std::string functions;
    for (const Fallible& fallible : fallibleFunctions()) {
        functions += std::string{" "} + fallible.function;
        if (fault.function != fallible.function) {
            continue;
        }
        std::string results;
        for (const VkResult result : fallible.results) {
            if (parts[2] == nameOf(result)) {
                fault.result = result;
                return fault;
            }
            results += std::string{" "} + nameOf(result);
        }
        throw Error{start + results.insert(0, "the result must be one of:")};
    }
    throw Error{start + "the function must be one of:" + functions};
}

std::uint32_t parseApiVersion(const std::string& text) {
    if (text.size() != 3 || !text.starts_with("1.") || text[2] < '0' || text[2] > '9') {
        throw Error{"VKSTEPS_API_VERSION is \"" + text + "\", but must be a Vulkan version such as 1.2."};
    }
    return VK_MAKE_API_VERSION(0, 1, text[2] - '0', 0);
}

Settings readSettings() {
    Settings result{.reportFile = getEnvironment("VKSTEPS_REPORT"),
                    .captureFile = getEnvironment("VKSTEPS_CAPTURE"),
                    .traceFile = getEnvironment("VKSTEPS_TRACE")};
    if (const std::string profile = getEnvironment("VKSTEPS_PROFILE"); !profile.empty()) {
        result.profile = readProfile(findProfile(profile, STEPS_PROFILE_FOLDER));
    }
    if (const std::string seed = getEnvironment("VKSTEPS_SEED");
        !seed.empty() && !parseNumber(seed, result.seed)) {
        throw Error{"VKSTEPS_SEED is \"" + seed + "\", but must be a whole number."};
    }
    if (const std::string list = getEnvironment("VKSTEPS_FAIL"); !list.empty()) {
        for (const std::string& item : split(list, ',')) {
            result.faults.push_back(parseFault(item));
        }
    }
    if (const std::string version = getEnvironment("VKSTEPS_API_VERSION"); !version.empty()) {
        result.apiVersion = parseApiVersion(version);
    }
    return result;
}

} // namespace

bool acquireSettings() {
    const std::lock_guard lock{holdersMutex};
    if (holders == 0) {
        try {
            current() = readSettings();
            openTrace(current().traceFile.c_str());
            resetFaults();
        } catch (const Error& error) {
            complain(error.what());
            return false;
        }
    }
    ++holders;
    return true;
}

void releaseSettings() {
    const std::lock_guard lock{holdersMutex};
    --holders;
}

const Settings& settings() {
    return current();
}

} // namespace steps::simulator
