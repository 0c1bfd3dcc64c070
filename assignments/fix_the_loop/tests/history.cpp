#include "history.hpp"

#include <map>

namespace steps::test {
namespace {

class Historian {
public:
    void read(const Call& call) {
        if (call.name == "vkQueueInsertDebugUtilsLabelEXT") {
            readMark(call["labelName"].text(), call.position);
        } else if (call.name == "vkCreateSwapchainKHR" && call["result"] == "VK_SUCCESS") {
            const Value extent = call["imageExtent"];
            extentOf_[call["swapchain"].integer()] = extent["width"].json() + 'x' + extent["height"].json();
        } else if (call.name == "vkQueuePresentKHR" && presented_ < frames.size()) {
            frames[presented_++].swapchainExtent = extentOf_[call["swapchains"].items().front().integer()];
        } else if (call.name.starts_with("vkQueueSubmit")) {
            readSubmission(call);
        } else if (call.has("result") && call["result"] == "VK_SUCCESS") {
            readWait(call);
        }
    }

    std::vector<FrameHistory> frames;
    bool returned = false;

private:
    void readMark(const std::string& mark, std::size_t position) {
        returned = mark == "returned";
        if (mark.starts_with("record ")) {
            frames.push_back({.recorded = position});
        } else if (constexpr std::string_view start = "extent "; mark.starts_with(start) && !frames.empty()) {
            frames.back().extent = mark.substr(start.size());
        }
        for (std::size_t number = 0; number < frames.size(); ++number) {
            if (mark == "retire " + std::to_string(number)) {
                frames[number].retired.push_back(position);
            }
        }
    }

    void readSubmission(const Call& call) {
        if (!frames.empty() && !frames.back().submitted) {
            frames.back().submitted = call.position;
        }
        if (!call["fence"].isNull()) {
            submissionOf_[call["fence"].integer()] = call.position;
        }
    }

    void readWait(const Call& call) {
        if (call.name.ends_with("WaitIdle")) {
            finishUpTo(call.position, call);
        } else if (call.name == "vkGetFenceStatus") {
            finishUpTo(submissionOf_[call["fence"].integer()], call);
        } else if (call.name == "vkWaitForFences" && (call["waitAll"] == true || call["fenceCount"] == 1)) {
            for (const Value& fence : call["fences"].items()) {
                finishUpTo(submissionOf_[fence.integer()], call);
            }
        }
    }

    /// A fence speaks for all that was submitted to its queue before it.
    void finishUpTo(std::size_t submission, const Call& wait) {
        for (FrameHistory& frame : frames) {
            if (frame.submitted && *frame.submitted <= submission && !frame.knownFinished) {
                frame.knownFinished = wait.position;
            }
        }
    }

    std::map<std::uint64_t, std::size_t> submissionOf_;
    std::map<std::uint64_t, std::string> extentOf_;
    std::size_t presented_ = 0;
};

} // namespace

std::vector<FrameHistory> readHistory(const Trace& trace) {
    Historian historian;
    for (const Call& call : trace) {
        historian.read(call);
        if (historian.returned) {
            return historian.frames;
        }
    }
    return {};
}

} // namespace steps::test
