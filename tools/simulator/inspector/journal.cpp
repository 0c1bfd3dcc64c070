#include "inspector/journal.hpp"

#include "callers.hpp"
#include "formats/encoding.hpp"
#include "inspector/recording.hpp"
#include "inspector/submissions.hpp"
#include "report.hpp"
#include "settings.hpp"
#include "trace/describe.hpp"
#include "trace/ids.hpp"

#include <fmt/ranges.h>

#include <atomic>
#include <cstdio>
#include <thread>
#include <unordered_map>

namespace steps::simulator::inspector {
namespace {

/// A call that made objects or named one. It is written only if the frame turns out to use them.
struct Origin {
    std::string json;
    Ids inputs;
    std::uint32_t site = 0;
    bool written = false;
};

struct KnownObject {
    std::shared_ptr<Origin> creation;
    std::shared_ptr<Origin> naming;
    bool mentioned = false;
};

struct Journal {
    std::recursive_mutex mutex;
    bool opened = false;
    std::FILE* lines = nullptr;
    std::FILE* pictures = nullptr;
    std::size_t bytesOfText = 0;
    std::size_t bytesOfPictures = 0;
    std::unordered_map<std::uint64_t, KnownObject> objects;
    std::set<std::uint32_t> sites;
    std::map<std::uint64_t, std::size_t> callsOfFrame;
    std::map<std::thread::id, std::size_t> threads;
    std::map<std::pair<std::string, std::string>, std::size_t> leftOut;
    const Moment start = std::chrono::steady_clock::now();

    static Journal& get() {
        static Journal& journal = *new Journal;
        return journal;
    }

    /// Of several processes, the first to come here is inspected.
    void open() {
        if (std::exchange(opened, true)) {
            return;
        }
        lines = std::fopen((settings().inspectionFolder + "/journal").c_str(), "wbx");
        if (lines == nullptr) {
            reportUnchecked("The frames of a second process. The page shows the first that used a queue.");
            return;
        }
        pictures = std::fopen((settings().inspectionFolder + "/pictures").c_str(), "wb");
        put("journal", R"({"version":1})");
    }

    void put(std::string_view kind, std::string_view json) {
        open();
        const std::string line = fmt::format("{}\t{}\n", kind, json);
        bytesOfText += line.size();
        if (lines != nullptr) {
            std::fwrite(line.data(), 1, line.size(), lines);
        }
    }

    void mention(const Ids& ids) {
        for (const std::uint64_t id : ids) {
            if (KnownObject& object = objects[id]; !std::exchange(object.mentioned, true)) {
                put(object.creation.get());
                put(object.naming.get());
            }
        }
    }

    void put(Origin* origin) {
        if (origin != nullptr && !std::exchange(origin->written, true)) {
            mention(origin->inputs);
            writeSite(origin->site);
            put("objects", origin->json);
        }
    }
};

thread_local Call* currentCall = nullptr;

bool createsObjects(std::string_view name) {
    return (name.starts_with("vkCreate") && name != "vkCreateInstance" && name != "vkCreateDevice") ||
           name.starts_with("vkGetDeviceQueue") || name == "vkGetSwapchainImagesKHR";
}

bool belongsOnTimeline(std::string_view name) {
    static constexpr std::array names{
        "vkQueueSubmit",          "vkQueueSubmit2",   "vkQueuePresentKHR",    "vkAcquireNextImageKHR",
        "vkAcquireNextImage2KHR", "vkWaitForFences",  "vkWaitSemaphores",     "vkSignalSemaphore",
        "vkQueueWaitIdle",        "vkDeviceWaitIdle", "vkBeginCommandBuffer", "vkEndCommandBuffer"};
    return std::ranges::count(names, name) > 0;
}

void keepOrigin(const Call& call, const std::string& arguments, bool names) {
    const std::uint32_t site = currentChain();
    const auto origin = std::make_shared<Origin>(Origin{
        .json = fmt::format(R"({{"ids":[{}],"site":{},"details":[{}],"arguments":{}}})",
                            fmt::join(call.outputs, ","), site, fmt::join(call.details, ","), arguments),
        .inputs = call.inputs,
        .site = site});
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    for (const std::uint64_t id : call.outputs) {
        journal.objects[id].creation = origin;
    }
    if (names && !call.inputs.empty()) {
        KnownObject& named = journal.objects[call.inputs.back()];
        named.naming = origin;
        journal.put(named.mentioned ? origin.get() : nullptr);
    }
}

void writeTimedCall(const Call& call, const std::string& arguments) {
    // Work that this call has waited for must not seem to end after it.
    noteProgress();
    const Moment ended = std::chrono::steady_clock::now();
    const std::uint32_t site = currentChain();
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    if (++journal.callsOfFrame[call.frame] > mostCallsOfAFrame) {
        leaveOut("calls on the timeline", 1, fmt::format("{} in a frame", mostCallsOfAFrame));
        return;
    }
    const std::size_t thread =
        journal.threads.emplace(std::this_thread::get_id(), journal.threads.size()).first->second;
    writeSite(site);
    writeLine("calls",
              fmt::format(R"({{"number":{},"frame":{},"thread":{},"began":{},"ended":{},"site":{},)"
                          R"("arguments":{}}})",
                          call.number, call.frame, thread, millisecondsAt(call.began), millisecondsAt(ended),
                          site, arguments),
              call.inputs);
    flushJournal();
}

} // namespace

bool isOn() {
    return !settings().inspectionFolder.empty();
}

std::uint64_t inspectedFrame() {
    return settings().inspectedFrame;
}

std::uint64_t frameInProgress() {
    return framesShown() + 1;
}

bool isOnTimeline(std::uint64_t frame) {
    return frame + framesAround >= inspectedFrame() && frame <= inspectedFrame() + framesAround;
}

void beginCall(Call& call) {
    static std::atomic<std::uint64_t> calls;
    Journal::get(); // Its clock starts with the first call.
    call.number = ++calls;
    call.frame = frameInProgress();
    call.began = std::chrono::steady_clock::now();
    currentCall = &call;
}

void endCall(const Call& call, const std::string& arguments) {
    currentCall = nullptr;
    if (call.name.starts_with("vkCmd")) {
        if (Recording* recording = recordingOf(static_cast<VkCommandBuffer>(call.handle))) {
            recording->add(currentCommand().recording, currentChain(), arguments, call.inputs);
        }
    } else if (const bool names = call.name == "vkSetDebugUtilsObjectNameEXT";
               names || createsObjects(call.name)) {
        keepOrigin(call, arguments, names);
    } else if (belongsOnTimeline(call.name) && isOnTimeline(call.frame)) {
        writeTimedCall(call, arguments);
    }
}

Call* callInProgress() {
    return currentCall;
}

bool isProgramsCall(std::string_view nameOrItsStart) {
    return currentCall != nullptr && currentCall->name.starts_with(nameOrItsStart);
}

std::uint64_t idOfHandle(const char* type, std::uint64_t handle) {
    static thread_local std::map<const char*, const Type*> types;
    const Type*& found = types[type];
    found = found != nullptr ? found : findType(type);
    return handle == 0 ? 0 : idOf(*found, handle);
}

std::string quotedText(std::string_view text) {
    rapidjson::StringBuffer quoted;
    JsonWriter{quoted}.String(validUtf8(text).c_str());
    return quoted.GetString();
}

std::string hexOf(std::span<const char> bytes) {
    std::string digits;
    for (const unsigned char byte : bytes) {
        digits += {"0123456789abcdef"[byte / 16], "0123456789abcdef"[byte % 16]};
    }
    return digits;
}

double millisecondsAt(Moment moment) {
    return static_cast<double>((moment - Journal::get().start) / std::chrono::microseconds{1}) / 1000;
}

void writeLine(std::string_view kind, std::string_view json, const Ids& mentioned) {
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    journal.mention(mentioned);
    journal.put(kind, json);
}

void writeSite(std::uint32_t site) {
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    if (site == 0 || !journal.sites.insert(site).second) {
        return;
    }
    std::vector<std::string> callers;
    for (const Caller& caller : callersOf(site)) {
        callers.push_back(fmt::format("[{},{}]", quotedText(caller.binary), quotedText(caller.address)));
    }
    journal.put("sites", fmt::format(R"({{"site":{},"callers":[{}]}})", site, fmt::join(callers, ",")));
}

std::size_t writePixels(std::span<const char> bytes) {
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    journal.open();
    if (journal.pictures != nullptr) {
        std::fwrite(bytes.data(), 1, bytes.size(), journal.pictures);
    }
    return std::exchange(journal.bytesOfPictures, journal.bytesOfPictures + bytes.size());
}

void leaveOut(const std::string& what, std::size_t count, const std::string& limit) {
    const std::lock_guard lock{Journal::get().mutex};
    Journal::get().leftOut[{what, limit}] += count;
}

bool journalIsFull() {
    const std::lock_guard lock{Journal::get().mutex};
    return Journal::get().bytesOfText > mostBytesOfText;
}

void flushJournal() {
    Journal& journal = Journal::get();
    const std::lock_guard lock{journal.mutex};
    for (const auto& [kind, count] : std::exchange(journal.leftOut, {})) {
        journal.put("leftOut", fmt::format(R"({{"what":{},"count":{},"limit":{}}})", quotedText(kind.first),
                                           count, quotedText(kind.second)));
    }
    for (std::FILE* file : {journal.pictures, journal.lines}) {
        if (file != nullptr && (std::fflush(file) != 0 || std::ferror(file) != 0)) {
            reportUnchecked("Part of the frame, since the temporary folder could not be written to.");
        }
    }
}

} // namespace steps::simulator::inspector
