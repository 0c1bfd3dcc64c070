#include "02_validation/borrowed.hpp"
#include "02_validation/validation.hpp"
#include "common/error.hpp"
#include "support/expect.hpp"
#include "twin.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <functional>
#include <map>

namespace steps::test {
namespace {

constexpr const char* chapter = "02_validation";

/// The rule that --mistake breaks. The number at its end depends on the layer's version.
constexpr const char* leakRule = "VUID-vkDestroyDevice-device-";

/// Diverts standard error, so that messages that a test provokes are not taken for its failure.
class CapturedErrors {
public:
    CapturedErrors() {
        const int file = creat(path().c_str(), S_IRUSR | S_IWUSR);
        dup2(file, STDERR_FILENO);
        close(file);
    }
    ~CapturedErrors() {
        dup2(original_, STDERR_FILENO);
        close(original_);
    }
    CapturedErrors(const CapturedErrors&) = delete;
    CapturedErrors& operator=(const CapturedErrors&) = delete;

    [[nodiscard]] std::string text() const { return readFile(path()); }

private:
    [[nodiscard]] std::filesystem::path path() const { return folder_.path() / "errors.txt"; }

    TemporaryFolder folder_;
    int original_ = dup(STDERR_FILENO);
};

struct Heard {
    /// Up to the moment that createValidatedInstance returned.
    std::string duringCreation;
    std::string text;
    unsigned findings = 0;
};

/// What the chapter's log receives in the life of one instance. Nothing forces the layer on from outside.
Heard listen(const ValidationSettings& settings, const std::function<void(const vk::raii::Instance&)>& body,
             const InstanceRequest& request = {}) {
    const CapturedErrors errors;
    steps::Findings findings{0};
    std::string duringCreation;
    {
        const ValidatedInstance instance = createValidatedInstance(request, settings, findings);
        duringCreation = errors.text();
        body(instance.handle);
    }
    return {.duringCreation = duringCreation, .text = errors.text(), .findings = findings};
}

/// Writes a small buffer twice with nothing to order the writes. Chapters 07, 08 and 10 explain the calls.
void recordHazard(const vk::raii::Instance& instance) {
    const vk::raii::Device device = borrowDevice(listGpus(instance).front());
    const vk::raii::Buffer buffer =
        device.createBuffer({.size = 64, .usage = vk::BufferUsageFlagBits::eTransferDst});
    const vk::MemoryRequirements needs = buffer.getMemoryRequirements();
    const vk::raii::DeviceMemory memory = device.allocateMemory({
        .allocationSize = needs.size,
        .memoryTypeIndex = static_cast<std::uint32_t>(std::countr_zero(needs.memoryTypeBits)),
    });
    buffer.bindMemory(*memory, 0);
    const vk::raii::CommandPool pool = device.createCommandPool({});
    const vk::raii::CommandBuffers commands{device, {.commandPool = *pool, .commandBufferCount = 1}};
    commands[0].begin({});
    commands[0].fillBuffer(*buffer, 0, 64, 1);
    commands[0].fillBuffer(*buffer, 0, 64, 2);
    commands[0].end();
}

/// Runs the chapter with no layer forced on, so that all that is heard is the program's own doing.
Run runAlone(const std::vector<std::string>& flags, const Environment& changes = {}) {
    return runChapter(chapter, flags,
                      merged({{"VK_INSTANCE_LAYERS", ""}, {"VK_LAYER_SETTINGS_PATH", ""}}, changes));
}

/// A second messenger is the cheapest child to leak. It ignores what it hears.
void leakChild(const vk::raii::Instance& instance) {
    vk::raii::DebugUtilsMessengerEXT leaked = instance.createDebugUtilsMessengerEXT({
        .messageSeverity = Severity::eVerbose,
        .messageType = MessageType::eGeneral,
        .pfnUserCallback = [](DebugSeverity, DebugTypes, const DebugData*, void*) -> vk::Bool32 {
            return VK_FALSE;
        },
    });
    leaked.release();
}

/// A life with three mistakes: the caller chains a struct that does not belong, records a hazard, and leaks.
/// With extra checks, there are two: synchronization validation and best practices.
const Heard& faultyLife(bool hasExtraChecks) {
    static std::map<bool, Heard> lives;
    if (!lives.contains(hasExtraChecks)) {
        const vk::SemaphoreCreateInfo misplaced{};
        const ValidationSettings settings{.mode = hasExtraChecks ? Validation::strict : Validation::on,
                                          .bestPractices = hasExtraChecks};
        const auto makeMistakes = [](const vk::raii::Instance& instance) {
            recordHazard(instance);
            leakChild(instance);
        };
        lives.emplace(hasExtraChecks, listen(settings, makeMistakes, {.next = &misplaced}));
    }
    return lives.at(hasExtraChecks);
}

/// The call to vkCreateInstance, as the simulator sees it.
Call creationWith(const ValidationSettings& settings, const Environment& changes = {}) {
    const Observer observer;
    const ScopedEnvironment scope{observer.environment(changes)};
    try {
        listen(settings, [](const vk::raii::Instance&) {}, {.extensions = {"VK_KHR_device_group_creation"}});
    } catch (const Error& error) {
        require(std::string_view{error.what()}.find("VK_EXT_validation_features") == std::string_view::npos,
                "vkCreateInstance failed, since the request has VK_EXT_validation_features and the layer is "
                "not on. Only the layer offers that extension.");
        throw;
    }
    return observer.trace().first("vkCreateInstance");
}

constexpr std::array severities{Severity::eError, Severity::eWarning, Severity::eInfo, Severity::eVerbose};

bool isSerious(Severity severity) {
    return severity == Severity::eError || severity == Severity::eWarning;
}

Verdict isShown(bool expected, const Message& message, const MessageFilter& filter) {
    return isEqual(
        fmt::format("whether a message is shown that has the severity {}, the types {} and the id {},\n"
                    "  where verbose is {} and ignoredIds is {}",
                    shown(message.severity), shown(message.types), shown(message.id), filter.verbose,
                    shown(filter.ignoredIds)),
        shouldShow(message, filter), expected);
}

TEST_CASE("warnings and errors are shown, except the loader's, and verbose shows all", "[shouldShow]") {
    const auto note = readLesson(chapter, "Filtering and logging");
    for (const std::string id : {"rule-1", "Loader Message", "Loader", "Loader Message 2", ""}) {
        for (const Severity severity : severities) {
            for (const MessageType type :
                 {MessageType::eValidation, MessageType::eGeneral, MessageType::ePerformance}) {
                const Message message{.severity = severity, .types = type, .id = id};
                require(isShown(isSerious(severity) && id != "Loader Message", message, {}));
                require(isShown(true, message, {.verbose = true}));
            }
        }
    }
}

TEST_CASE("an ignored id is never shown, and no other id is hidden with it", "[shouldShow]") {
    const auto note = readLesson(chapter, "Filtering and logging");
    for (const bool verbose : {false, true}) {
        const MessageFilter filter{.verbose = verbose,
                                   .ignoredIds = {"rule-7", "Loader Message", "rule-1", "rule-3", "rule-3"}};
        for (const Severity severity : severities) {
            for (const std::string& id : filter.ignoredIds) {
                require(isShown(false, {.severity = severity, .types = MessageType::eValidation, .id = id},
                                filter));
            }
            for (const char* id : {"rule-12", "rule-", ""}) {
                require(isShown(
                    verbose || isSerious(severity),
                    {.severity = severity, .types = MessageType::eValidation, .id = id, .text = "rule-1"},
                    filter));
            }
        }
    }
}

TEST_CASE("only a warning or an error about our program is a finding", "[isFinding]") {
    const auto note = readLesson(chapter, "Filtering and logging");
    for (const Severity severity : severities) {
        // Every combination of general (1), validation (2), performance (4) and device address binding (8).
        for (std::uint32_t bits = 1; bits < 16; ++bits) {
            const vk::DebugUtilsMessageTypeFlagsEXT types{bits};
            require(
                isEqual(fmt::format("whether a message with the severity {} and the types {} is a finding",
                                    shown(severity), shown(types)),
                        isFinding({.severity = severity, .types = types, .id = "rule-1"}),
                        isSerious(severity) && (bits & 6) != 0));
        }
    }
}

TEST_CASE("without the layer, the log still hears the loader, and no extra checks are asked for", "[chain]") {
    const auto note = readLesson(chapter, "Before and after the messenger");
    {
        INFO("Validation is off, and best practices are wanted. Only the layer offers "
             "VK_EXT_validation_features.");
        const Call created =
            creationWith({.mode = Validation::off, .bestPractices = true}, withoutValidation());
        expect(!created.has("VkValidationFeaturesEXT"),
               "A vk::ValidationFeaturesEXT is in the pNext chain, though the layer is not on.");
    }
    const Heard heard =
        listen({.mode = Validation::off, .filter = {.verbose = true}}, [](const vk::raii::Instance&) {});
    expect(heard.duringCreation.find("Loader Message") != std::string::npos,
           "With validation off and a verbose filter, the log heard nothing during vkCreateInstance. The "
           "messenger's "
           "description has to be in the pNext chain, with or without the layer.");
}

TEST_CASE("a leak is heard when the instance is destroyed", "[chain]") {
    const auto note = readLesson(chapter, "Before and after the messenger");
    for (const bool hasExtraChecks : {false, true}) {
        INFO((hasExtraChecks ? "With extra checks, so that the chain has two links of yours:"
                             : "With no extra checks:"));
        require(faultyLife(hasExtraChecks).text.find("VUID-vkDestroyInstance-instance-") != std::string::npos,
                "An object was leaked, and the log heard nothing of it during vkDestroyInstance. It hears "
                "that call "
                "only if the messenger's description can be reached from request.next.");
    }
}

TEST_CASE("a mistake in creating the instance is heard, and the caller's chain is kept", "[chain]") {
    const auto note = readLesson(chapter, "Before and after the messenger");
    for (const bool hasExtraChecks : {false, true}) {
        INFO((hasExtraChecks ? "With extra checks, so that the chain has two links of yours:"
                             : "With no extra checks:"));
        require(
            faultyLife(hasExtraChecks).duringCreation.find("VUID-VkInstanceCreateInfo-pNext-pNext") !=
                std::string::npos,
            "request.next pointed to a struct that is not allowed there, and the log heard no complaint. The "
            "last of your links has to point to what request.next pointed to before.");
    }
}

TEST_CASE("every extra check that is listed reaches the layer, and no other", "[chain]") {
    const auto note = readLesson(chapter, "Checks that you have to ask for");
    for (const auto& [check, sign] :
         {std::pair{"eSynchronizationValidation", "SYNC-HAZARD-WRITE-AFTER-WRITE"},
          {"eBestPractices", "small-dedicated-allocation"}}) {
        expect(
            faultyLife(true).text.find(sign) != std::string::npos,
            fmt::format(
                "chooseExtraChecks listed two checks, and the layer did not report a mistake that {} finds. "
                "The pNext chain needs a vk::ValidationFeaturesEXT with the count of the checks and a "
                "pointer to them, and both it and the list have to live until createInstance.",
                check));
        expect(faultyLife(false).text.find(sign) == std::string::npos,
               fmt::format("chooseExtraChecks listed nothing, but the layer ran with {}.", check));
    }
}

TEST_CASE("the extra checks come with their extension", "[chain]") {
    const auto note = readLesson(chapter, "Checks that you have to ask for");
    const Call created = creationWith({.mode = Validation::on, .bestPractices = true});
    expect(created.has("VkValidationFeaturesEXT"),
           "The layer is on and chooseExtraChecks lists eBestPractices, but the pNext chain has no "
           "vk::ValidationFeaturesEXT.");
    for (const char* name : {"VK_EXT_validation_features", "VK_KHR_device_group_creation"}) {
        expect(includes(
            "the instance's extensions, for a request with VK_KHR_device_group_creation and one extra check",
            created["enabledExtensionNames"], name));
    }
}

TEST_CASE("the program reports and counts the mistake that it is told to make",
          "[shouldShow][isFinding][chain]") {
    const auto note = readLesson(chapter, "Reading a message");
    const Run run = runAlone({"--validation", "on", "--mistake"});
    require(run.exitedWith(0));
    expect(hasText("what the program logs with --mistake", run.outcome.err, leakRule));
    expect(hasText("what the program prints with --mistake", run.outcome.out, "Findings: 1\n"));
}

TEST_CASE("a correct program is validated, and nothing is found") {
    const auto note = readLesson(chapter, "Turning the layer on");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("Validation layer: on\n"));
    CHECK_THAT(run.outcome.out, containsText("Findings: 0\n"));
}

TEST_CASE("without the layer the program goes on with a notice, unless it needs the layer") {
    const auto note = readLesson(chapter, "Turning the layer on");
    const Run run = runAlone({"--validation", "on", "--best-practices"}, withoutValidation());
    CHECK(run.exitedWith(0));
    CHECK_THAT(run.outcome.out, containsText("Validation layer: off\n"));
    CHECK_THAT(run.outcome.err, containsText("vulkan-validationlayers"));

    CHECK(runAlone({"--validation", "strict"}, withoutValidation()).exitedWith(1));
    CHECK(runAlone({"--validation", "on", "--mistake"}, withoutValidation()).exitedWith(77));
}

TEST_CASE("with validation off, the layer is not loaded") {
    const auto note = readLesson(chapter, "Turning the layer on");
    const Run run = runChapter(chapter, {"--validation", "off"});
    CHECK(run.exitedWith(0));
    CHECK_FALSE(run.findings.validated);
    CHECK_THAT(run.outcome.out, containsText("Validation layer: off\n"));
}

TEST_CASE("--mistake is reported with its rule and the object's name, and fails under strict") {
    const auto note = readLesson(chapter, "Reading a message");
    const Environment layer = GENERATE(false, true) ? withSystemValidation() : Environment{};
    const Run run = runAlone({"--validation", "on", "--mistake"}, layer);
    CHECK(run.exitedWith(0));
    CHECK_THAT(run.outcome.err, containsText(std::string{"[Vulkan Error] "} + leakRule));
    CHECK_THAT(run.outcome.err, containsText("the forgotten semaphore"));
    CHECK_THAT(run.outcome.out, containsText("Findings: 1\n"));
    CHECK(runAlone({"--mistake"}, layer).exitedWith(3));
}

TEST_CASE("the name goes to the right object") {
    const auto note = readLesson(chapter, "Naming objects");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    const Call named = run.trace.first("vkSetDebugUtilsObjectNameEXT");
    CHECK(named["objectType"] == "VK_OBJECT_TYPE_SEMAPHORE");
    CHECK(named["objectHandle"] == run.trace.first("vkCreateSemaphore")["semaphore"]);
}

TEST_CASE("the callback passes on all of a message, and copes with one that has no id") {
    const auto note = readLesson(chapter, "The debug messenger");
    const Heard heard = listen({}, [](const vk::raii::Instance& instance) {
        const std::vector<vk::DebugUtilsObjectNameInfoEXT> objects{
            {.objectType = vk::ObjectType::eImage, .objectHandle = 1},
            {.objectType = vk::ObjectType::eImage, .objectHandle = 2, .pObjectName = "sky"},
        };
        instance.submitDebugUtilsMessageEXT(
            Severity::eError, MessageType::eValidation,
            {.pMessageIdName = "rule-1", .pMessage = "first", .objectCount = 2, .pObjects = objects.data()});
        instance.submitDebugUtilsMessageEXT(Severity::eWarning, MessageType::eGeneral,
                                            {.pMessage = "second"});
    });
    CHECK(heard.text == "[Vulkan Error] rule-1\n  first\n  Object: \"sky\"\n[Vulkan Warning] \n  second\n");
    CHECK(heard.findings == 1);
}

TEST_CASE("a call that is reported still goes on to the driver") {
    const auto note = readLesson(chapter, "The debug messenger");
    const Heard heard = listen({}, [](const vk::raii::Instance& instance) {
        // The flags are reserved and have to be 0. The software drivers never read them.
        const vk::raii::Device device = borrowDevice(listGpus(instance).front());
        CHECK_NOTHROW(device.createSemaphore({.flags = vk::SemaphoreCreateFlags{1}}));
    });
    CHECK_THAT(heard.text, containsText("VUID-VkSemaphoreCreateInfo-flags-zerobitmask"));
}

TEST_CASE("--ignore hides one rule, which then does not count") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const std::string report = runAlone({"--mistake"}).outcome.err;
    const std::size_t start = report.find(leakRule);
    REQUIRE(start != std::string::npos);
    const std::string id = report.substr(start, report.find('\n', start) - start);

    const Run run = runAlone({"--mistake", "--ignore", id});
    CHECK(run.exitedWith(0));
    CHECK_THAT(run.outcome.err, !containsText(id));
    CHECK(runAlone({"--mistake", "--ignore", "another-rule"}).exitedWith(3));
}

TEST_CASE("--verbose shows the loader at work, which is no finding") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const Run run = runAlone({"--verbose"});
    CHECK(run.exitedWith(0));
    CHECK_THAT(run.outcome.err, containsText("[Vulkan Info] Loader Message"));
    CHECK_THAT(runAlone({}).outcome.err, !containsText("Loader Message"));
}

TEST_CASE("--log appends to a file, and refuses one that cannot be written") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "log.txt").string();
    writeFile(file, "an earlier run\n");
    const Run run = runAlone({"--validation", "on", "--mistake", "--log", file});
    CHECK_THAT(readFile(file), containsText("an earlier run\n[Vulkan "));
    CHECK_THAT(readFile(file), containsText(leakRule));
    CHECK_THAT(run.outcome.err, containsText(leakRule));

    const Run refused = runAlone({"--log", (folder.path() / "missing" / "log.txt").string()});
    CHECK(refused.exitedWith(1));
    CHECK_THAT(refused.outcome.err, containsText("log.txt"));
}

TEST_CASE("a message is in the file at once, in case the program crashes next") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "log.txt").string();
    const CapturedErrors errors;
    steps::Findings findings{0};
    MessageLog log{findings, {}, file};
    log.write({.id = "rule-1", .text = "last words"});
    CHECK_THAT(readFile(file), containsText("last words"));
}

TEST_CASE("strict finds a hazard that plain validation does not") {
    const auto note = readLesson(chapter, "Checks that you have to ask for");
    CHECK(listen({.mode = Validation::on}, recordHazard).text.empty());
    const Heard strict = listen({.mode = Validation::strict}, recordHazard);
    CHECK_THAT(strict.text, containsText("SYNC-HAZARD-WRITE-AFTER-WRITE"));
    CHECK_THAT(strict.text, !containsText("BestPractices"));
}

TEST_CASE("best practices warn of a tiny allocation, which breaks no rule") {
    const auto note = readLesson(chapter, "Checks that you have to ask for");
    const Heard heard = listen({.bestPractices = true}, recordHazard);
    CHECK_THAT(heard.text, containsText("small-dedicated-allocation"));
    CHECK_THAT(runAlone({"--validation", "on", "--best-practices"}).outcome.out,
               containsText("Extra checks: BestPractices\n"));
}

TEST_CASE("the C twin validates in the same way") {
    const auto note = readLesson(chapter, "The debug messenger");
    checkTwinPrintsTheSame(chapter, {"Validation layer: on", "Findings: 0"});
    const Run run = runTwin(chapter, {"--mistake"});
    CHECK_THAT(run.outcome.err, containsText(std::string{"[Vulkan Error] "} + leakRule));
    CHECK_THAT(run.outcome.err, containsText("the forgotten semaphore"));
    CHECK_THAT(run.outcome.out, containsText("Findings: 1\n"));
}

} // namespace
} // namespace steps::test
