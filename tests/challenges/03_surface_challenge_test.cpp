#include "support/expect.hpp"
#include "support/run.hpp"

#include <fmt/format.h>

#include <sstream>

namespace steps::test {
namespace {

constexpr const char* chapter = "03_surface";

/// The first rule of lifetime that the calls break, or nothing. A run that crashed may end early.
std::string faultIn(const Trace& calls, bool isWhole) {
    int instances = 0;
    int surfaces = 0;
    for (const Call& call : calls) {
        if (call.name == "vkCreateInstance" && ++instances > 1) {
            return "A second instance was created before the first was destroyed.";
        }
        if (call.name == "vkCreateHeadlessSurfaceEXT" && ++surfaces > 1) {
            return "The window got a second surface before its first was destroyed.";
        }
        if (call.name == "vkDestroyInstance" && surfaces > 0) {
            return "An instance was destroyed while its surface still existed.";
        }
        instances -= call.name == "vkDestroyInstance" ? 1 : 0;
        surfaces -= call.name == "vkDestroySurfaceKHR" ? 1 : 0;
    }
    return isWhole && instances > 0 ? "An instance was never destroyed." : "";
}

/// `states` has what the program should say after each step.
Trace take(const std::string& steps, const std::vector<std::string>& states) {
    INFO("With --steps \"" << steps << "\":");
    // The trace shows all that validation would, and the last test runs under it.
    const Run run = runChapter("03_surface_challenge", {"--steps", steps, "--validation", "off"});
    Trace calls =
        run.trace.all("vkCreateInstance|vkDestroyInstance|vkCreateHeadlessSurfaceEXT|vkDestroySurfaceKHR");
    const std::string fault = faultIn(calls, run.outcome.succeeded());
    require(fault.empty(), fmt::format("{}\nThe calls were: {}", fault, shown(calls)));
    require(run.exitedWith(0));

    std::string expected;
    std::istringstream words{steps};
    for (const std::string& state : states) {
        std::string step;
        words >> step;
        expected += fmt::format("After {}: {}, validation off\n", step, state);
    }
    require(isEqual("the program's output", run.outcome.out, expected));
    return calls;
}

TEST_CASE("a surface that is dropped is destroyed, once", "[Connection::dropSurface]") {
    const auto note = readLesson(chapter, "The order of destruction");
    take("drop drop", {"no surface", "no surface"});
}

TEST_CASE("a new surface is made only when the old one is gone", "[Connection::renewSurface]") {
    const auto note = readLesson(chapter, "The extensions and the surface");
    const Trace calls = take("renew drop renew", {"a surface", "no surface", "a surface"});
    expect(isEqual("the surfaces that are made at the start and by two calls to renewSurface",
                   calls.count("vkCreateHeadlessSurfaceEXT"), 3));
    expect(isEqual("the instances that are made, with no restart", calls.count("vkCreateInstance"), 1));
}

TEST_CASE("a restart destroys the surface, then the instance, and then makes both again",
          "[Connection::restart]") {
    const auto note = readLesson(chapter, "The order of destruction");
    const Trace calls = take("restart restart", {"a surface", "a surface"});
    expect(isEqual("the instances that are made at the start and by two restarts",
                   calls.count("vkCreateInstance"), 3));
}

TEST_CASE("a restart makes no surface where there was none", "[Connection::restart]") {
    const auto note = readLesson(chapter, "The order of destruction");
    take("drop restart renew", {"no surface", "no surface", "a surface"});
}

TEST_CASE("all steps are clean under validation, and a restart takes the new settings",
          "[Connection::dropSurface][Connection::renewSurface][Connection::restart]") {
    const auto note = readLesson(chapter, "The order of destruction");
    const Run run = runChapter("03_surface_challenge", {"--steps", "renew unvalidated drop restart renew"});
    require(run.clean());
    expect(
        hasText("the program's output", run.outcome.out, "After unvalidated: a surface, validation off\n"));
    expect(hasText("the program's output", run.outcome.out, "After restart: no surface, validation on\n"));
}

} // namespace
} // namespace steps::test
