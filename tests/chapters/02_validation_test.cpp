#include "02_validation/borrowed.hpp"
#include "02_validation/validation.hpp"
#include "twin.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <functional>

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
    std::string text;
    unsigned findings = 0;
};

/// What the chapter's log receives in the life of one instance. Nothing forces the layer on from outside.
Heard listen(const ValidationSettings& settings, const std::function<void(const vk::raii::Instance&)>& body,
             const InstanceRequest& request = {}) {
    const CapturedErrors errors;
    steps::Findings findings{0};
    {
        const ValidatedInstance instance = createValidatedInstance(request, settings, findings);
        body(instance.handle);
    }
    return {.text = errors.text(), .findings = findings};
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

TEST_CASE("a mistake in creating the instance is heard, and the caller's chain is kept") {
    const auto note = readLesson(chapter, "Before and after the messenger");
    const vk::SemaphoreCreateInfo misplaced{};
    const Validation mode = GENERATE(Validation::on, Validation::strict);
    const Heard heard = listen({.mode = mode}, [](const vk::raii::Instance&) {}, {.next = &misplaced});
    CHECK_THAT(heard.text, containsText("VUID-VkInstanceCreateInfo-pNext-pNext"));
}

TEST_CASE("a leak is heard when the instance is destroyed") {
    const auto note = readLesson(chapter, "Before and after the messenger");
    const Validation mode = GENERATE(Validation::on, Validation::strict);
    const Heard heard = listen({.mode = mode}, [](const vk::raii::Instance& instance) {
        // A second messenger is the cheapest child to leak. It ignores what it hears.
        vk::raii::DebugUtilsMessengerEXT leaked = instance.createDebugUtilsMessengerEXT({
            .messageSeverity = Severity::eVerbose,
            .messageType = MessageType::eGeneral,
            .pfnUserCallback = [](DebugSeverity, DebugTypes, const DebugData*, void*) -> vk::Bool32 {
                return VK_FALSE;
            },
        });
        leaked.release();
    });
    CHECK_THAT(heard.text, containsText("VUID-vkDestroyInstance-instance-"));
}

TEST_CASE("warnings and errors are shown, except the loader's and those that are ignored") {
    const auto note = readLesson(chapter, "Filtering and logging");
    const Message error{.severity = Severity::eError, .id = "rule-1"};
    const Message warning{.severity = Severity::eWarning, .id = "rule-12"};
    const Message info{.severity = Severity::eInfo, .id = "news"};
    const Message loader{.severity = Severity::eWarning, .id = "Loader Message"};
    CHECK(shouldShow(error, {}));
    CHECK(shouldShow(warning, {}));
    CHECK_FALSE(shouldShow(info, {}));
    CHECK_FALSE(shouldShow(loader, {}));
    CHECK(shouldShow(info, {.verbose = true}));
    CHECK(shouldShow(loader, {.verbose = true}));
    CHECK_FALSE(shouldShow(error, {.verbose = true, .ignoredIds = {"rule-0", "rule-1"}}));
    CHECK(shouldShow(warning, {.ignoredIds = {"rule-1"}}));
}

TEST_CASE("only a warning or an error about our program is a finding") {
    const auto note = readLesson(chapter, "Filtering and logging");
    CHECK(isFinding({.severity = Severity::eError, .types = MessageType::eValidation}));
    CHECK(isFinding({.severity = Severity::eWarning, .types = MessageType::ePerformance}));
    CHECK(isFinding(
        {.severity = Severity::eWarning, .types = MessageType::eGeneral | MessageType::eValidation}));
    CHECK_FALSE(isFinding({.severity = Severity::eError, .types = MessageType::eGeneral}));
    CHECK_FALSE(isFinding({.severity = Severity::eInfo, .types = MessageType::eValidation}));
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
