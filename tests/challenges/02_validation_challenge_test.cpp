#include "01_instance/instance.hpp"
#include "challenge/tally.hpp"
#include "names.hpp"
#include "support/expect.hpp"
#include "support/run.hpp"

#include <fmt/format.h>

#include <future>
#include <thread>

namespace steps::test {
namespace {

constexpr const char* chapter = "02_validation";

using Lines = std::vector<std::string>;

/// An instance with no layer, so that it has only the messages that a test sends.
struct Speaker {
    vk::raii::Context context;
    vk::raii::Instance instance = createInstance(context, {.extensions = {"VK_EXT_debug_utils"}});

    void say(const char* id, Severity severity = Severity::eError,
             vk::DebugUtilsMessageTypeFlagsEXT types = MessageType::eValidation) const {
        instance.submitDebugUtilsMessageEXT(severity, types, {.pMessageIdName = id, .pMessage = "text"});
    }
};

Lines summaryOf(const std::vector<TallyEntry>& entries) {
    Lines lines;
    lines.reserve(entries.size());
    for (const TallyEntry& entry : entries) {
        lines.push_back(fmt::format("{} x {} {}", entry.count, shown(entry.severity), entry.id));
    }
    return lines;
}

/// Whether `work` waits while another thread holds the mutex. Only code that does not wait can lose this
/// race.
bool waitsFor(std::mutex& mutex, const std::function<void()>& work) {
    std::future<void> done;
    bool waited = false;
    {
        const std::scoped_lock lock{mutex};
        done = std::async(std::launch::async, work);
        waited = done.wait_for(std::chrono::milliseconds{100}) == std::future_status::timeout;
    }
    done.get();
    return waited;
}

TEST_CASE("messages with one ID share an entry", "[Tallies::add]") {
    const auto note = readLesson(chapter, "Reading a message");
    Tallies tallies;
    tallies.add({.severity = Severity::eWarning, .id = "b", .text = "first", .objects = {"sky", "sea"}});
    tallies.add({.severity = Severity::eWarning, .id = "a", .text = "first"});
    tallies.add({.severity = Severity::eError, .id = "b", .text = "second", .objects = {"sky"}});
    tallies.add({.severity = Severity::eError, .id = "bb", .text = "first"});
    tallies.add({.severity = Severity::eWarning, .id = "b", .text = "third", .objects = {"sun"}});
    require(isEqual("`entries` after a warning b, a warning a, an error b, an error bb and a warning b",
                    summaryOf(tallies.entries), Lines{"3 x Error b", "1 x Warning a", "1 x Error bb"}));
    expect(isEqual("the text that is kept, of the texts first, second and third", tallies.entries[0].text,
                   "first"));
    expect(isEqual("the objects of three messages: about sky and sea, about sky, and about sun",
                   tallies.entries[0].objects, Names{"sea", "sky", "sun"}));
}

TEST_CASE("one thread at a time adds a message", "[Tallies::add]") {
    const auto note = readLesson(chapter, "Filtering and logging");
    Tallies tallies;
    expect(waitsFor(tallies.mutex, [&] { tallies.add({.id = "a"}); }),
           "Tallies::add went on while another thread held `mutex`. The callback runs on whichever thread "
           "made the "
           "Vulkan call, so two may add at once.");
}

TEST_CASE("only findings are counted, and a message may lack an ID",
          "[MessageTally::MessageTally][MessageTally::entries]") {
    const auto note = readLesson(chapter, "The debug messenger");
    const Speaker speaker;
    for (const Severity severity :
         {Severity::eError, Severity::eWarning, Severity::eInfo, Severity::eVerbose}) {
        // Every combination of general (1), validation (2) and performance (4).
        for (std::uint32_t bits = 1; bits < 8; ++bits) {
            const MessageTally tally{speaker.instance};
            const vk::DebugUtilsMessageTypeFlagsEXT types{bits};
            speaker.say("a", severity, types);
            const bool counts = severity >= Severity::eWarning && bits != 1;
            require(isEqual(
                fmt::format("the entries after a message a, with the severity {} and the types {}",
                            shown(severity), shown(types)),
                summaryOf(tally.entries()), counts ? Lines{"1 x " + shown(severity) + " a"} : Lines{}));
        }
    }
    INFO("This message has a null pMessageIdName, and one of its objects has a null pObjectName.");
    const MessageTally tally{speaker.instance};
    const std::vector<vk::DebugUtilsObjectNameInfoEXT> objects{
        {.objectType = vk::ObjectType::eImage, .objectHandle = 1, .pObjectName = "sea"},
        {.objectType = vk::ObjectType::eImage, .objectHandle = 2},
        {.objectType = vk::ObjectType::eImage, .objectHandle = 3, .pObjectName = "sky"},
    };
    speaker.instance.submitDebugUtilsMessageEXT(
        Severity::eError, MessageType::eValidation,
        {.pMessage = "words", .objectCount = 3, .pObjects = objects.data()});
    const std::vector<TallyEntry> entries = tally.entries();
    require(isEqual("the number of entries", entries.size(), 1));
    expect(isEqual("the entry's id", entries[0].id, ""));
    expect(isEqual("the entry's text", entries[0].text, "words"));
    expect(isEqual("the entry's objects", entries[0].objects, Names{"sea", "sky"}));
}

TEST_CASE("the callback lets the reported call go on", "[MessageTally::MessageTally]") {
    const auto note = readLesson(chapter, "The debug messenger");
    static PFN_vkCreateDebugUtilsMessengerEXT create = nullptr;
    static VkDebugUtilsMessengerCreateInfoEXT given{};
    const Speaker speaker;
    create = std::exchange(dispatcherOf(speaker.instance).vkCreateDebugUtilsMessengerEXT,
                           [](VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT* info,
                              const VkAllocationCallbacks* allocator, VkDebugUtilsMessengerEXT* messenger) {
                               given = *info;
                               return create(instance, info, allocator, messenger);
                           });
    const MessageTally tally{speaker.instance};
    require(given.pfnUserCallback != nullptr, "The constructor created no messenger with a callback.");
    const vk::DebugUtilsMessengerCallbackDataEXT data{.pMessageIdName = "a", .pMessage = "text"};
    const VkDebugUtilsMessengerCallbackDataEXT& plain = data;
    expect(given.pfnUserCallback(VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
                                 VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, &plain,
                                 given.pUserData) == VK_FALSE,
           "The callback did not return VK_FALSE, so the layer would abandon the call that it reported.");

    const auto* start = reinterpret_cast<const std::byte*>(&tally);
    const auto* address = static_cast<const std::byte*>(given.pUserData);
    expect(
        !(std::less_equal{}(start, address) && std::less{}(address, start + sizeof tally)),
        "pUserData points into the MessageTally itself. After a move, the callback would use the old place.");
}

TEST_CASE("errors come first, and each kind in the order that it was first heard",
          "[MessageTally::entries]") {
    const auto note = readLesson(chapter, "Reading a message");
    const Speaker speaker;
    const MessageTally tally{speaker.instance};
    speaker.say("z", Severity::eWarning);
    speaker.say("y", Severity::eWarning);
    speaker.say("x");
    speaker.say("w");
    speaker.say("w");
    INFO("The tally has heard a warning z, a warning y, an error x, and twice an error w.");
    require(isEqual("the entries", summaryOf(tally.entries()),
                    Lines{"1 x Error x", "2 x Error w", "1 x Warning z", "1 x Warning y"}));
    speaker.say("y");
    require(isEqual("the entries after that call to entries(), and then an error y",
                    summaryOf(tally.entries()),
                    Lines{"2 x Error y", "1 x Error x", "2 x Error w", "1 x Warning z"}));

    // std::sort happens to keep the order of a short list.
    const MessageTally many{speaker.instance};
    Lines expected;
    for (int index = 0; index < 40; ++index) {
        speaker.say(shown(index).c_str());
        expected.push_back("1 x Error " + shown(index));
    }
    expect(isEqual("the entries of another tally, after 40 errors with the IDs 0 to 39",
                   summaryOf(many.entries()), expected));
}

TEST_CASE("a tally can be moved, and two count apart",
          "[MessageTally::MessageTally][MessageTally::entries]") {
    const auto note = readLesson(chapter, "The debug messenger");
    const Speaker speaker;
    MessageTally first{speaker.instance};
    speaker.say("a");
    const MessageTally moved{std::move(first)};
    {
        const MessageTally second{speaker.instance};
        speaker.say("a");
        expect(isEqual("a second tally, made between two errors", summaryOf(second.entries()),
                       Lines{"1 x Error a"}));
    }
    speaker.say("a");
    expect(isEqual("a tally that was moved after the first of three errors", summaryOf(moved.entries()),
                   Lines{"3 x Error a"}));
}

TEST_CASE("the entries can be read while other threads report", "[Tallies::add][MessageTally::entries]") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const Speaker speaker;
    const MessageTally tally{speaker.instance};
    INFO("Two threads each report 200 IDs, while a third calls entries(). Both add and entries need the "
         "mutex.");
    const auto report = [&] {
        for (int index = 0; index < 200; ++index) {
            speaker.say(fmt::format("a long ID that lives on the heap: {}", index).c_str());
        }
    };
    {
        const std::future<void> one = std::async(std::launch::async, report);
        const std::future<void> other = std::async(std::launch::async, report);
        while (other.wait_for(std::chrono::seconds{0}) == std::future_status::timeout) {
            static_cast<void>(tally.entries());
            std::this_thread::yield();
        }
        one.wait();
    }
    const std::vector<TallyEntry> entries = tally.entries();
    expect(isEqual("the number of entries with a count of 2",
                   std::ranges::count(entries, 2u, &TallyEntry::count), 200));
}

TEST_CASE("the program counts the layer's own messages",
          "[Tallies::add][MessageTally::MessageTally][MessageTally::entries]") {
    const auto note = readLesson(chapter, "Reading a message");
    const Run run = runChapter("02_validation_challenge", {"--validation", "on", "--mistake"});
    require(run.exitedWith(0));
    expect(hasText("the program's output with --mistake", run.outcome.out,
                   "3 x Error VUID-VkSemaphoreCreateInfo-flags-zerobitmask\n"));
    expect(hasText("the program's output with --mistake", run.outcome.out,
                   "1 x Error VUID-vkDestroyDevice-device-"));
}

} // namespace
} // namespace steps::test
