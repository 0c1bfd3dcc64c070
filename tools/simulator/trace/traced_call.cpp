#include "trace/traced_call.hpp"

#include "common/error.hpp"
#include "inspector/inspector.hpp"
#include "layer.hpp"
#include "settings.hpp"
#include "trace/describe.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

namespace steps::simulator {
namespace {

struct TraceFile {
    std::mutex mutex;
    std::string name;
    std::FILE* stream = nullptr;

    static TraceFile& get() {
        static TraceFile& file = *new TraceFile;
        return file;
    }

    /// Each line is flushed, so that a crash loses none.
    void write(const std::string& line) {
        if (stream != nullptr && (std::fputs(line.c_str(), stream) < 0 || std::fflush(stream) != 0)) {
            complain("the trace ends here, since writing to " + name + " failed: " + std::strerror(errno));
            close();
        }
    }

    void close() {
        if (stream != nullptr) {
            std::fclose(stream);
            stream = nullptr;
        }
    }
};

} // namespace

void openTrace(const char* file) {
    TraceFile& trace = TraceFile::get();
    const std::lock_guard lock{trace.mutex};
    if (trace.name == file) {
        return;
    }
    trace.close();
    trace.name.clear();
    if (*file == '\0') {
        return;
    }
    trace.stream = std::fopen(file, "wb");
    if (trace.stream == nullptr) {
        throw Error{std::string{"VKSTEPS_TRACE: cannot write "} + file + ": " + std::strerror(errno) +
                    ". Name a file in a folder that you may write to."};
    }
    trace.name = file;
    trace.write(R"({"version":1,"layer":")" STEPS_VERSION R"(","headers":)" +
                std::to_string(VK_HEADER_VERSION) + "}\n");
}

struct TracedCall::Line {
    std::string_view name;
    Record arguments;
    rapidjson::StringBuffer text{};
    JsonWriter json{text};
    std::optional<VkResult> result;
    inspector::Call inspected{.name = name, .handle = *static_cast<void* const*>(arguments.address)};
};

// Inputs are described before the call: after it, another thread may have been given the same handles anew.
TracedCall::TracedCall(const char* name, const void* arguments)
    : line_{new Line{.name = name, .arguments = {findFunction(name)->arguments, arguments}}} {
    line_->json.StartObject();
    line_->json.Key("call");
    line_->json.String(name);
    line_->inspected.inputs = describeInputs(line_->json, line_->name, line_->arguments);
    if (inspector::isOn()) {
        inspector::beginCall(line_->inspected);
    }
}

TracedCall::~TracedCall() {
    const VkResult result = line_->result.value_or(VK_SUCCESS);
    JsonWriter& json = line_->json;
    if (result == VK_SUCCESS || result == VK_INCOMPLETE || result == VK_SUBOPTIMAL_KHR) {
        line_->inspected.outputs = describeOutputs(json, line_->name, line_->arguments);
    }
    if (line_->result) {
        json.Key("result");
        json.String(nameOf(result) != nullptr ? nameOf(result) : std::to_string(result).c_str());
    }
    json.EndObject();
    if (inspector::isOn()) {
        inspector::endCall(line_->inspected, line_->text.GetString());
    }

    TraceFile& trace = TraceFile::get();
    const std::lock_guard lock{trace.mutex};
    trace.write(std::string{line_->text.GetString()} + '\n');
    delete line_;
}

const Dispatch& TracedCall::below() const {
    // The first argument of every function is a dispatchable handle.
    return stackOf(*static_cast<const void* const*>(line_->arguments.address)).below(Stage::trace);
}

VkResult TracedCall::returned(VkResult result) {
    line_->result = result;
    return result;
}

Hooks traceHooks() {
    return settings().traceFile.empty() && !inspector::isOn() ? Hooks{} : tracingFunctions();
}

} // namespace steps::simulator
