#include "chapters.hpp"
#include "support/needs.hpp"

namespace steps::test {
namespace {

long allocationsIn(const std::string& id, const std::string& frames, std::vector<std::string> flags = {}) {
    // LD_PRELOAD cannot hold a path with a space.
    const Environment counting{{"LD_PRELOAD", "libcount_allocations.so"},
                               {"LD_LIBRARY_PATH", (buildFolder() / "tests").string()}};
    flags.insert(flags.end(), {"--headless", "--validation", "off", "--size", "32x32", "--frames", frames});
    const Outcome run = runPlainly(id, flags, counting);
    INFO(run.err);
    REQUIRE(run.succeeded());
    const std::string label = "allocations: ";
    REQUIRE_THAT(run.err, containsText(label));
    return std::stol(run.err.substr(run.err.rfind(label) + label.size()));
}

TEST_CASE("a steady frame allocates nothing in our code") {
    // Chapter 33 replaces resources in every frame.
    const auto isSteady = [](const std::string& id) { return id != "33_allocators"; };
    const std::string id = GENERATE_COPY(filter(isSteady, from_range(chaptersFrom("14"))));
    INFO(id);
    if (!needsOf(id).empty() && lacksANeed(id, runPlainly(id, {"--headless", "--validation", "off", "--size",
                                                               "8x8", "--frames", "1"}))) {
        return;
    }
    // The whole forest takes a software driver too long.
    std::vector<std::string> flags;
    if (id == "41_gpu_driven") {
        flags = {"--objects", "3000"};
    }
    const long few = allocationsIn(id, "10", flags);
    CHECK(few > 100); // Start-up shows that the counter counts.
    CHECK(allocationsIn(id, "30", flags) == few);
}

TEST_CASE("a frame whose models move allocates nothing either") {
    const auto moves = [](const std::string& id) { return id == "24_models" || id == "37_renderer"; };
    const std::string id = GENERATE_COPY(filter(moves, from_range(chaptersFrom("24"))));
    INFO(id);
    CHECK(allocationsIn(id, "8", {"--moving", "on"}) == allocationsIn(id, "5", {"--moving", "on"}));
}

} // namespace
} // namespace steps::test
