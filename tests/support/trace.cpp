#include "support/trace.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/text.hpp"
#include "support/forms.hpp"

#include <algorithm>
#include <sstream>

namespace steps::test {
namespace {

bool matches(std::string_view name, std::string_view pattern) {
    if (const std::size_t bar = pattern.find('|'); bar != std::string_view::npos) {
        return matches(name, pattern.substr(0, bar)) || matches(name, pattern.substr(bar + 1));
    }
    return pattern.ends_with('*') ? name.starts_with(pattern.substr(0, pattern.size() - 1)) : name == pattern;
}

Trace requireSome(const Trace& trace, std::string_view pattern) {
    Trace found = trace.all(pattern);
    if (found.empty()) {
        throw Error{"expected a call to " + replaceAll(std::string{pattern}, "|", " or ") +
                    ", but the program made none"};
    }
    return found;
}

} // namespace

Trace Trace::read(const std::filesystem::path& file) {
    std::istringstream lines{readFile(file)};
    std::string line;
    if (std::getline(lines, line) && Value::parse(line)["version"] != 1) {
        throw Error{file.string() + " is not a trace of version 1. Build the simulator and the tests again."};
    }
    std::vector<Value> calls;
    while (std::getline(lines, line) && !lines.eof()) {
        calls.push_back(Value::parse(line));
    }
    return of(calls);
}

Trace Trace::of(const std::vector<Value>& calls) {
    Trace trace;
    for (const Value& fields : calls) {
        trace.calls_.push_back({.name = fields["call"].text(), .position = trace.size(), .fields = fields});
    }
    trace.whole_ = std::make_shared<const std::vector<Call>>(trace.calls_);
    return trace;
}

Trace Trace::inTaughtForm() const {
    std::vector<Value> calls;
    for (const Call& call : calls_) {
        std::ranges::move(test::inTaughtForm(call.fields), std::back_inserter(calls));
    }
    return of(calls);
}

Trace Trace::whole() const {
    Trace result = *this;
    result.calls_ = whole_ ? *whole_ : calls_;
    return result;
}

std::string Trace::describe(const Value& handle) const {
    if (const Trace made = whole().all("vkCreateBuffer").with("buffer", handle); !made.empty()) {
        std::string usage;
        for (const std::string& flag : made[0]["usage"].texts()) {
            constexpr std::size_t start = std::string_view{"VK_BUFFER_USAGE_"}.size();
            usage += (usage.empty() ? "" : " | ") + flag.substr(start, flag.rfind("_BIT") - start);
        }
        return "buffer " + handle.json() + " (" + made[0]["size"].json() + " bytes, usage " + usage + ')';
    }
    if (const Trace made = whole().all("vkCreateImage").with("image", handle); !made.empty()) {
        const Value extent = made[0]["extent"];
        return "image " + handle.json() + " (" + extent["width"].json() + 'x' + extent["height"].json() +
               ", " + made[0]["format"].text() + ')';
    }
    for (const Call& call : whole().all("vkGetSwapchainImagesKHR")) {
        if (call.has("swapchainImages") && !call["swapchainImages"].isNull() &&
            std::ranges::count(call["swapchainImages"].items(), handle) != 0) {
            return "the swapchain's image " + handle.json();
        }
    }
    return handle.isNull() ? "a null handle" : "object " + handle.json();
}

Call Trace::operator[](std::size_t index) const {
    if (index >= size()) {
        throw Error{"expected at least " + std::to_string(index + 1) + " call(s) to " +
                    (pattern_.empty() ? "Vulkan" : replaceAll(pattern_, "|", " or ")) +
                    ", but the program made " + std::to_string(size())};
    }
    return calls_[index];
}

Call Trace::first(std::string_view pattern) const {
    return requireSome(*this, pattern).calls_.front();
}

Call Trace::last(std::string_view pattern) const {
    return requireSome(*this, pattern).calls_.back();
}

Trace Trace::all(std::string_view pattern) const {
    Trace result = where([&](const Call& call) { return matches(call.name, pattern); });
    result.pattern_ = pattern;
    return result;
}

Trace Trace::where(const std::function<bool(const Call&)>& wanted) const {
    Trace result;
    result.whole_ = whole_;
    result.pattern_ = pattern_;
    std::ranges::copy_if(calls_, std::back_inserter(result.calls_), wanted);
    return result;
}

Trace Trace::with(std::string_view key, const Value& value) const {
    return where([&](const Call& call) { return call.has(key) && call[key] == value; });
}

Trace Trace::before(const Call& call) const {
    return where([&](const Call& other) { return other.position < call.position; });
}

Trace Trace::after(const Call& call) const {
    return where([&](const Call& other) { return other.position > call.position; });
}

std::vector<Trace> Trace::frames() const {
    std::vector<Trace> result;
    Trace frame;
    frame.whole_ = whole_;
    for (const Call& call : calls_) {
        frame.calls_.push_back(call);
        if (call.name == "vkQueuePresentKHR") {
            result.push_back(frame);
            frame.calls_.clear();
        }
    }
    return result;
}

Verdict Trace::inOrder(const std::vector<std::string>& patterns) const {
    std::size_t found = 0;
    std::string anyOfThem;
    for (const Call& call : calls_) {
        if (found < patterns.size() && matches(call.name, patterns[found])) {
            ++found;
        }
    }
    std::ostringstream message;
    message << "expected, in this order:";
    for (const std::string& pattern : patterns) {
        message << ' ' << pattern;
        anyOfThem += pattern + '|';
    }
    message << "\nthe program called: " << all(anyOfThem);
    return {found == patterns.size(), message.str()};
}

std::ostream& operator<<(std::ostream& stream, const Trace& trace) {
    constexpr std::size_t shown = 40;
    stream << '[';
    for (std::size_t index = 0; index < std::min(shown, trace.size()); ++index) {
        stream << (index == 0 ? "" : " ") << trace.calls_[index].name;
    }
    return stream << (trace.size() > shown ? " ...]" : "]");
}

} // namespace steps::test
