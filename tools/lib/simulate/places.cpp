#include "simulate/places.hpp"

#include "formats/text.hpp"
#include "layers/found.hpp"
#include "process/paths.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

std::string binutil(const std::string& name) {
    return found::toolchain.empty() ? name : std::string{found::toolchain} + "/bin/" + name;
}

/// Without its parameters, which are long. A lambda so goes by the function that it is in.
std::string shortNameOf(const std::string& function) {
    const std::string name = replaceAll(function, "(anonymous namespace)::", "");
    return name == "??" ? "" : name.substr(0, name.find('('));
}

/// `location` is as in "/src/main.cpp:12 (discriminator 3)". What is not known is "??".
Place placeFrom(const Caller& caller, const std::string& function, const std::string& location) {
    const std::size_t colon = std::min(location.rfind(':'), location.size());
    const std::string_view rest = std::string_view{location}.substr(std::min(colon + 1, location.size()));
    const std::uint64_t line = parseWholeNumber(rest.substr(0, rest.find(' '))).value_or(0);
    return {.caller = caller,
            .function = shortNameOf(function),
            .file =
                line == 0 ? "" : std::filesystem::path{location.substr(0, colon)}.lexically_normal().string(),
            .line = line};
}

bool isAWrapper(const Place& place) {
    const auto liesIn = [&](const char* part) { return place.file.find(part) != std::string::npos; };
    return liesIn("/include/vulkan/") || liesIn("/include/c++/") || place.function.starts_with("vk::") ||
           place.function == "_start";
}

} // namespace

std::string Place::describe() const {
    const std::string where =
        line > 0 ? fmt::format("{}:{}", shortest(file).string(), line)
                 : std::filesystem::path{caller.binary}.filename().string() + '+' + caller.address;
    return function.empty() ? where : function + " at " + where;
}

std::string Place::lastingName() const {
    return function.empty() ? std::filesystem::path{caller.binary}.filename().string() : function;
}

void PlaceFinder::learn(const std::vector<Finding>& findings) {
    std::map<std::string, std::vector<std::string>> unknown;
    for (const Finding& finding : findings) {
        for (const Caller& caller : finding.callers) {
            if (places_.try_emplace({caller.binary, caller.address}).second) {
                unknown[caller.binary].push_back(caller.address);
            }
        }
    }
    for (const auto& [binary, addresses] : unknown) {
        // With only the exported names to go by, addr2line would give the nearest, which is often wrong.
        if (runCaptured({.words = {binutil("readelf"), "--sections", binary}}).out.find(".symtab") ==
            std::string::npos) {
            continue;
        }
        Command command{.words = {binutil("addr2line"), "--addresses", "--functions", "--demangle",
                                  "--inlines", "-e", binary}};
        command.words.insert(command.words.end(), addresses.begin(), addresses.end());
        // Each address is followed by two lines for each of its places.
        const std::vector<std::string> lines = split(runCaptured(command).out, '\n');
        auto line = lines.begin();
        for (auto address = addresses.begin(); address != addresses.end() && line != lines.end(); ++address) {
            for (++line; lines.end() - line >= 2 && !line->starts_with("0x"); line += 2) {
                places_[{binary, *address}].push_back(placeFrom({binary, *address}, line[0], line[1]));
            }
        }
    }
}

std::vector<Place> PlaceFinder::backtraceOf(const Finding& finding) const {
    std::vector<Place> backtrace;
    for (const Caller& caller : finding.callers) {
        const std::vector<Place>& known = places_.at({caller.binary, caller.address});
        backtrace.insert(backtrace.end(), known.begin(), known.end());
        if (known.empty()) {
            backtrace.push_back({.caller = caller});
        }
    }
    std::erase_if(backtrace, isAWrapper);
    return backtrace;
}

} // namespace steps
