#include "34_pipeline_cache/cache_file.hpp"
#include "34_pipeline_cache/rosettes.hpp"
#include "drawing.hpp"
#include "with_gpu.hpp"

#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace steps::test {
namespace {

constexpr const char* chapter = "34_pipeline_cache";

vk::PhysicalDeviceProperties someGpu() {
    vk::PhysicalDeviceProperties gpu{.driverVersion = 7, .vendorID = 0x10de, .deviceID = 0x80000201};
    gpu.pipelineCacheUUID.fill(9);
    return gpu;
}

/// As that GPU's driver would give it.
Bytes someData(std::size_t size = 100) {
    Bytes data{32, 0, 0, 0, 1, 0, 0, 0, 0xde, 0x10, 0, 0, 1, 2, 0, 0x80};
    data.resize(size, 9);
    return data;
}

/// For 200x150, where a tile is 50 pixels each way.
Vec rosetteAt(double x, double y) {
    const int number = static_cast<int>(x / 50) + 4 * static_cast<int>(y / 50);
    const Vec at{std::fmod(x, 50) / 25 - 1, std::fmod(y, 50) / 25 - 1, 0};
    const int petals = 3 + number;
    const int rings = 2 + number % 5;
    Vec light{0.02, 0.02, 0.05};
    for (int ring = 0; ring < rings; ++ring) {
        const double wave = std::cos(petals * std::atan2(at.y, at.x) + wholeTurn / 2 * ring + drawnAt);
        const double reach = (1 - 1.0 * ring / rings) * (0.75 + 0.2 * wave);
        const auto channel = [&](double shift) {
            return std::pow(0.5 + 0.5 * std::cos(0.9 * petals + 0.8 * ring + shift), 2);
        };
        light = mix({channel(0), channel(2), channel(4)}, light, smoothStep(reach - 0.04, reach, length(at)));
    }
    return light;
}

TEST_CASE("a warm start gives the driver what the cold one saved, and both draw the same") {
    const auto note = readLesson(chapter, "The cache");
    const TemporaryFolder folder;
    const Words flags{"--cache", folder.path() / "new/folder"};
    const Run cold = draw(chapter, flags);
    CHECK(matchesScene(cold.picture(), rosetteAt, "34_rosettes", {.channel = 2}));
    CHECK(cold.trace.first("vkCreatePipelineCache")["initialDataSize"] == 0);
    const Value cache = cold.trace.first("vkCreatePipelineCache")["pipelineCache"];
    CHECK(cold.trace.all("vkCreateGraphicsPipelines").with("pipelineCache", cache).size() == Rosettes::count);

    const std::filesystem::path file = *std::filesystem::directory_iterator{flags[1]};
    const std::string saved = readFile(file);
    const Run warm = draw(chapter, flags);
    CHECK(warm.trace.first("vkCreatePipelineCache")["initialDataSize"] == saved.size() - sizeof(CacheHeader));
    CHECK(matchesPicture(warm.picture(), cold.picture(), "34_warm", {.channel = 0}));

    const auto readOn = readLesson(chapter, "Trusting a file");
    writeFile(file, saved.substr(0, saved.size() - 1));
    const Run damaged = draw(chapter, flags);
    CHECK_THAT(damaged.outcome.err, containsText("is ignored, since it is cut short"));
    CHECK(damaged.trace.first("vkCreatePipelineCache")["initialDataSize"] == 0);
    CHECK(readFile(file) == saved);

    const Run unsaved = draw(chapter, {"--cache", file});
    CHECK_THAT(unsaved.outcome.err, containsText("the cache is not saved"));
    CHECK(readFile(file) == saved);
}

TEST_CASE("a file that is cut short, changed in any bit or from another driver is refused") {
    const auto note = readLesson(chapter, "Trusting a file");
    const Bytes good = packCache(someData(), someGpu());
    REQUIRE(findFault(good, someGpu()).empty());
    CHECK_THAT(findFault({}, someGpu()), containsText("empty"));
    for (std::size_t size = 1; size < good.size(); ++size) {
        REQUIRE_THAT(findFault(std::span{good}.first(size), someGpu()), containsText("cut short"));
    }
    for (std::size_t bit = 0; bit < 8 * good.size(); ++bit) {
        Bytes changed = good;
        changed[bit / 8] ^= 1 << bit % 8;
        INFO("A file with a changed bit in byte " << bit / 8 << " would go to the driver.");
        REQUIRE(!findFault(changed, someGpu()).empty());
    }
    Bytes longer = good;
    longer.push_back(0);
    CHECK_THAT(findFault(longer, someGpu()), containsText("corrupt"));
    CHECK(!findFault(packCache(someData(31), someGpu()), someGpu()).empty());
    for (const std::size_t field : {0, 4}) {
        Bytes odd = someData();
        ++odd[field];
        CHECK(!findFault(packCache(odd, someGpu()), someGpu()).empty());
    }

    std::array others{someGpu(), someGpu(), someGpu(), someGpu()};
    ++others[0].vendorID;
    ++others[1].deviceID;
    ++others[2].driverVersion;
    ++others[3].pipelineCacheUUID[15];
    CHECK_THAT(findFault(good, others[0]), containsText("another GPU"));
    CHECK_THAT(findFault(good, others[1]), containsText("another GPU"));
    CHECK_THAT(findFault(good, others[2]), containsText("another driver"));
    CHECK_THAT(findFault(good, others[3]), containsText("another driver"));
}

TEST_CASE("version 1 of the format stays as it is") {
    // The last eight bytes of the header are FNV-1a's published value for "a".
    const Bytes expected{'V', 'K', 'S',  'T',  'E',  'P',  'S',  'C',  1,    0,    0,
                         0,   7,   0,    0,    0,    1,    0,    0,    0,    0,    0,
                         0,   0,   0x8c, 0xec, 0x01, 0x86, 0x4c, 0xdc, 0x63, 0xaf, 'a'};
    CHECK(packCache(Bytes{'a'}, someGpu()) == expected);
}

TEST_CASE("a kill during the save leaves the old file whole") {
    const auto note = readLesson(chapter, "Saving");
    const TemporaryFolder folder;
    const std::filesystem::path file = cacheFileIn(folder.path(), someGpu());
    saveCacheData(file, someData(), someGpu());
    const Bytes large = someData(100'000);
    const pid_t child = fork();
    if (child == 0) {
        // The system sends this signal when a file passes the limit, which is halfway through the save.
        std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
        const rlimit half{.rlim_cur = 50'000, .rlim_max = 50'000};
        setrlimit(RLIMIT_FSIZE, &half);
        saveCacheData(file, large, someGpu());
        std::_Exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    REQUIRE((WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL));
    INFO("The old cache is lost.");
    CHECK(loadCacheData(file, someGpu()).size() == someData().size());
}

TEST_CASE("the driver is asked for feedback, and a hit is what it says") {
    const auto note = readLesson(chapter, "Feedback");
    std::vector<std::optional<bool>> hits;
    const Trace trace = withGpu([&](const Gpu& gpu, Window&) {
        const vk::raii::PipelineCache cache = createCache(gpu, {});
        const auto firstHit = [&] {
            return Rosettes{gpu, vk::Format::eR8G8B8A8Srgb, cache, {}}.pipelines().get(0).cacheHit;
        };
        hits = {firstHit(), firstHit()};
    });
    CHECK(trace.last("vkCreateGraphicsPipelines")["createInfos"][0].has(
        "VkPipelineCreationFeedbackCreateInfo"));
    CHECK(hits[0] == false);
    // lavapipe's cache holds nothing.
    if (driverName() != "default") {
        CHECK(hits[1] == (driverName() == "swiftshader"));
    }
}

TEST_CASE("the queue works while its owner goes on, and hands failures over") {
    const auto note = readLesson(chapter, "Compiling in the background");
    std::promise<void> go;
    const CompileQueue queue{3, [gate = go.get_future().share()](std::size_t index) {
                                 if (index == 1) {
                                     gate.wait_for(std::chrono::seconds{20});
                                     throw Error{"no good"};
                                 }
                                 return Compiled{.milliseconds = static_cast<double>(index + 1)};
                             }};
    CHECK(queue.get(0).milliseconds == 1);
    CHECK((queue.isReady(0) && !queue.isReady(1) && !queue.isReady(2)));
    go.set_value();
    CHECK_THROWS_WITH(queue.get(1), "no good");
    CHECK(queue.get(2).milliseconds == 3);
}

} // namespace
} // namespace steps::test
