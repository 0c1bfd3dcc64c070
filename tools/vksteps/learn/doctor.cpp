#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "course/terminal.hpp"
#include "formats/text.hpp"
#include "layers/found.hpp"
#include "process/process.hpp"

#include <fmt/format.h>

namespace steps {
namespace {

/// The rest of the first line that starts so.
std::string lineAfter(const std::string& text, std::string_view start) {
    for (const std::string& line : split(text, '\n')) {
        if (line.starts_with(start)) {
            return line.substr(start.size(), line.find('\r') - start.size());
        }
    }
    return "";
}

class Checkup {
public:
    /// What is not `needed` gets advice, and is no failure.
    void report(const char* what, bool fine, const std::string& seen, const std::string& remedy,
                bool needed = true) {
        fmt::print("{}  {:11} {}\n",
                   fine     ? inked(Ink::green, "ok  ")
                   : needed ? inked(Ink::red, "FAIL")
                            : "note",
                   what, printable(seen));
        if (!fine) {
            fmt::print("{}", prefixLines(wrapWords(remedy, 82), std::string(18, ' ')));
        }
        std::fflush(stdout);
        healthy_ = healthy_ && (fine || !needed);
    }
    [[nodiscard]] bool healthy() const { return healthy_; }

private:
    bool healthy_ = true;
};

void examineTools(Checkup& checkup) {
    const TemporaryFolder scratch;
    writeFile(scratch.path() / "try.cpp",
              "#include <vulkan/vulkan.h>\n#include <span>\n"
              "static_assert(std::span<int>{}.empty() && VK_API_VERSION_1_3 > 0);\n");
    const Outcome compiler = runCaptured(
        {.words = {STEPS_CXX, "-std=c++20", "-fsyntax-only", "-I", STEPS_VULKAN_INCLUDE, "try.cpp"},
         .directory = scratch.path()});
    checkup.report("compiler", compiler.succeeded(), STEPS_CXX,
                   firstLines(compiler.err, 1) +
                       "Install GCC 12 or Clang 19, and libvulkan-dev. Then delete the build folder.");
    checkup.report("shaders", runCaptured({.words = {STEPS_GLSLANG, "--version"}}).succeeded(), STEPS_GLSLANG,
                   "Install glslang-tools.");
}

/// The first chapters ask the very questions, in a process of their own that a broken driver cannot take us
/// down with.
void examineVulkan(const Course& course, Checkup& checkup) {
    course.make({"01_instance", "03_surface", "04_physical_device"});
    const auto run = [&](const char* chapter, const char* validation, const char* flag) {
        Command command{.words = {course.programOf(chapter).string(), "--validation", validation, flag},
                        .timeLimit = std::chrono::seconds{30}};
        std::erase(command.words, "");
        return runCaptured(command);
    };
    const auto whyNot = [](const Outcome& outcome, const std::string& otherwise) {
        const std::string said = lineAfter(outcome.err, "error: ");
        return said.empty() ? fmt::format("A test program {}. {}", outcome.ending(), otherwise) : said;
    };

    const Outcome instance = run("01_instance", "off", "--headless");
    const std::string loader = lineAfter(instance.out, "Loader: ");
    const bool hasLoader = !loader.empty() || instance.err.find("driver") != std::string::npos;
    checkup.report("loader", hasLoader, loader, whyNot(instance, "Install libvulkan1."));
    const Outcome gpus = run("04_physical_device", "off", "--headless");
    checkup.report("driver", gpus.succeeded(), lineAfter(gpus.out, "Chosen: "),
                   whyNot(gpus, "Update your GPU's driver, or choose another with VK_DRIVER_FILES."));
    if (!gpus.succeeded()) {
        return; // Nothing more can be tried.
    }
    const Outcome strict = run("01_instance", "strict", "--headless");
    checkup.report("validation", strict.succeeded(), "VK_LAYER_KHRONOS_validation",
                   whyNot(strict, "Install vulkan-validationlayers."));
    const Outcome window = run("03_surface", "off", "");
    const bool opens = window.succeeded() && window.out.find("for a window") != std::string::npos;
    checkup.report(
        "display", opens, opens ? "a window opens" : "no window opens",
        window.succeeded()
            ? lineAfter(window.err, "notice: ") +
                  " Chapters save a picture instead. For a window, run from a desktop, or use ssh -X."
            : whyNot(window, "Pass --headless to the chapters."),
        /*needed=*/!window.succeeded());
}

void examineTests(const Course& course, Checkup& checkup) {
    const auto isThere = [](std::string_view path) { return !path.empty() && std::filesystem::exists(path); };
    checkup.report("toolchain", isThere(found::toolchain),
                   found::toolchain.empty() ? "the system's packages" : std::string{found::toolchain},
                   "Verdicts may differ from those on the pinned one. See docs/toolchain.md.",
                   /*needed=*/false);
    checkup.report("tests", isThere((course.build / "tests/support").string()), "Catch2",
                   "Run ./vksteps setup, which installs it, and leave STEPS_BUILD_TESTS on.",
                   /*needed=*/false);
    checkup.report("lavapipe", isThere(found::lavapipe), "the software driver that tests run on",
                   "Install mesa-vulkan-drivers, and run ./vksteps setup.", /*needed=*/false);
    checkup.report(
        "hazards", isThere((course.build / "validation").string()), "a current validation layer, for tests",
        "An old one misses some hazards. On Debian, ./vksteps setup installs one with chromium-common.",
        /*needed=*/false);
}

} // namespace

int examineMachine(const Course& course) {
    Checkup checkup;
    // On Windows the command compiles nothing but by way of CMake, and runs no tests.
    if (!onWindows) {
        examineTools(checkup);
    }
    if (checkup.healthy()) {
        examineVulkan(course, checkup);
    }
    if (!onWindows) {
        examineTests(course, checkup);
    }
    return checkup.healthy() ? exitDone : exitFailed;
}

} // namespace steps
