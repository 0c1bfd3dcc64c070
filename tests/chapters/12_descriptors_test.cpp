#include "07_commands/commands.hpp"
#include "12_descriptors/descriptors.hpp"
#include "12_descriptors/fractal_sets.hpp"
#include "common/error.hpp"
#include "twin.hpp"
#include "with_gpu.hpp"

#include <algorithm>
#include <random>
#include <set>

namespace steps::test {
namespace {

constexpr const char* chapter = "12_descriptors";

/// Four storage images, three of them in an array, and one uniform buffer.
constexpr std::array<vk::DescriptorSetLayoutBinding, 3> mixedBindings{{
    {0, vk::DescriptorType::eStorageImage, 3, vk::ShaderStageFlagBits::eCompute},
    {1, vk::DescriptorType::eUniformBuffer, 1, vk::ShaderStageFlagBits::eCompute},
    {4, vk::DescriptorType::eStorageImage, 1, vk::ShaderStageFlagBits::eCompute},
}};

std::vector<std::uint32_t> capacitiesOf(const SetAllocator& allocator) {
    std::vector<std::uint32_t> capacities;
    for (const SetAllocator::Pool& pool : allocator.pools()) {
        capacities.push_back(pool.capacity);
    }
    return capacities;
}

/// How many descriptors of this type a vkCreateDescriptorPool asked for.
std::uint64_t budgetOf(const Call& pool, std::string_view type) {
    std::uint64_t budget = 0;
    for (const Value& size : pool["poolSizes"].items()) {
        budget += size["type"] == type ? size["descriptorCount"].integer() : 0;
    }
    return budget;
}

/// Counts as the strictest driver would, for pools whose sets all have mixedBindings.
void checkNoPoolOverflows(const Trace& trace) {
    for (const Call& pool : trace.all("vkCreateDescriptorPool")) {
        std::uint64_t sets = 0;
        for (const Call& call : trace.all("vkAllocateDescriptorSets|vkFreeDescriptorSets")
                                    .with("descriptorPool", pool["descriptorPool"])) {
            const std::uint64_t count = call["descriptorSetCount"].integer();
            sets = call.name == "vkAllocateDescriptorSets" ? sets + count : sets - count;
            INFO("a driver that counts would find this pool exhausted");
            REQUIRE(sets <= pool["maxSets"].integer());
            REQUIRE(4 * sets <= budgetOf(pool, "VK_DESCRIPTOR_TYPE_STORAGE_IMAGE"));
            REQUIRE(sets <= budgetOf(pool, "VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER"));
        }
    }
}

/// The latest write to this set.
Value writeTo(const Trace& trace, const Value& set) {
    const Trace updates = trace.all("vkUpdateDescriptorSets").where([&](const Call& update) {
        return update["descriptorWrites"][0]["dstSet"] == set;
    });
    return updates.last("vkUpdateDescriptorSets")["descriptorWrites"][0];
}

TEST_CASE("a pool's sizes count the descriptors of all its sets together") {
    const auto note = readLesson(chapter, "Pools");
    std::map<vk::DescriptorType, std::uint32_t> inTenSets;
    for (const vk::DescriptorPoolSize& size : poolSizesFor(mixedBindings, 10)) {
        inTenSets[size.type] += size.descriptorCount;
    }
    CHECK(inTenSets.size() == 2);
    CHECK(inTenSets[vk::DescriptorType::eStorageImage] == 40);
    CHECK(inTenSets[vk::DescriptorType::eUniformBuffer] == 10);
}

TEST_CASE("a pool of twice the size is added when all are full, and a freed set makes room") {
    const auto note = readLesson(chapter, "A pool that grows");
    using Counts = std::vector<std::uint32_t>;
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        SetAllocator allocator{gpu, mixedBindings};
        const vk::DescriptorSet first = allocator.allocate();
        for (int count = 2; count <= 6; ++count) {
            allocator.allocate();
        }
        CHECK(capacitiesOf(allocator) == Counts{2, 4});
        allocator.free(first);
        allocator.allocate();
        CHECK(capacitiesOf(allocator) == Counts{2, 4});
        allocator.allocate();
        CHECK(capacitiesOf(allocator) == Counts{2, 4, 8});
    });
    CHECK(trace.inOrder({"vkFreeDescriptorSets", "vkAllocateDescriptorSets"}));
    CHECK(trace.first("vkCreateDescriptorPool")["flags"].has(
        "VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT"));
}

TEST_CASE("no order of allocating and freeing exhausts a pool, or hands out a set twice") {
    const auto note = readLesson(chapter, "A pool that grows");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        SetAllocator allocator{gpu, mixedBindings};
        std::mt19937 random{12};
        std::vector<vk::DescriptorSet> live;
        for (int step = 0; step < 200; ++step) {
            if (!live.empty() && random() % 3 == 0) {
                std::swap(live[random() % live.size()], live.back());
                allocator.free(live.back());
                live.pop_back();
            } else {
                const vk::DescriptorSet set = allocator.allocate();
                REQUIRE(std::ranges::count(live, set) == 0);
                live.push_back(set);
            }
        }
    });
    CHECK(trace.count("vkCreateDescriptorPool") > 3);
    checkNoPoolOverflows(trace);
}

TEST_CASE("a pipeline layout takes four sets, and refuses a fifth on any GPU") {
    const auto note = readLesson(chapter, "The pipeline layout");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const vk::raii::DescriptorSetLayout set = createSetLayout(gpu, parameterBindings);
        const vk::raii::PipelineLayout four = createPipelineLayout(gpu, std::vector(4, *set));
        CHECK_THROWS_AS(createPipelineLayout(gpu, std::vector(5, *set)), Error);
    });
    CHECK(trace.count("vkCreatePipelineLayout") == 1);
    CHECK(trace.first("vkCreatePipelineLayout")["setLayoutCount"] == 4);
}

TEST_CASE("a write goes to the binding and the range that it was given") {
    const auto note = readLesson(chapter, "Writing descriptors");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        const Buffer buffer = createBuffer(gpu, 512, vk::BufferUsageFlagBits::eUniformBuffer, cpuWrites);
        const Image image = createImage(gpu, {.format = vk::Format::eR8G8B8A8Unorm,
                                              .extent = {.width = 1, .height = 1},
                                              .usage = vk::ImageUsageFlagBits::eStorage});
        const vk::raii::ImageView view = createView(gpu, image);
        SetAllocator allocator{gpu, mixedBindings};
        const vk::DescriptorSet set = allocator.allocate();
        writeUniformBuffer(gpu, set, 1, {.buffer = *buffer.handle, .offset = 256, .range = 48});
        writeStorageImage(gpu, set, 4, *view);
    });
    const Value bufferWrite = trace.first("vkUpdateDescriptorSets")["descriptorWrites"][0];
    CHECK(bufferWrite["dstBinding"] == 1);
    CHECK(bufferWrite["bufferInfo"][0]["offset"] == 256);
    CHECK(bufferWrite["bufferInfo"][0]["range"] == 48);
    const Value imageWrite = trace.last("vkUpdateDescriptorSets")["descriptorWrites"][0];
    CHECK(imageWrite["dstBinding"] == 4);
    CHECK(imageWrite["imageInfo"][0]["imageLayout"] == "VK_IMAGE_LAYOUT_GENERAL");
}

TEST_CASE("each frame in flight binds a uniform buffer of its own") {
    const auto note = readLesson(chapter, "Writing descriptors");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        FractalSets sets{gpu, 3};
        sets.resize({.width = 1, .height = 1});
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            for (std::size_t slot = 0; slot < 3; ++slot) {
                sets.setParameters(slot, {});
                sets.bind(commands, slot);
            }
        });
    });
    std::set<std::uint64_t> differentBuffers;
    for (const Call& bind : trace.all("vkCmdBindDescriptorSets")) {
        const Value range = writeTo(trace, bind["descriptorSets"][1])["bufferInfo"][0];
        CHECK(range["range"] == 16);
        differentBuffers.insert(range["buffer"].integer());
    }
    CHECK(differentBuffers.size() == 3);
    CHECK(trace.after(trace.first("vkBeginCommandBuffer")).count("vkUpdateDescriptorSets") == 0);
}

TEST_CASE("after a resize, set 0 points at the new canvas") {
    const auto note = readLesson(chapter, "Writing descriptors");
    const Trace trace = withGpu([](const Gpu& gpu, Window&) {
        FractalSets sets{gpu, 1};
        CHECK_THROWS_AS(sets.canvas(), Error);
        sets.resize({.width = 8, .height = 8});
        sets.resize({.width = 33, .height = 1});
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { sets.bind(commands, 0); });
    });
    const Call canvas = trace.last("vkCreateImage");
    const Call view = trace.last("vkCreateImageView");
    CHECK(canvas["extent"]["width"] == 33);
    CHECK(view["image"] == canvas["image"]);
    const Value write = writeTo(trace, trace.first("vkCmdBindDescriptorSets")["descriptorSets"][0]);
    CHECK(write["imageInfo"][0]["imageView"] == view["view"]);
}

TEST_CASE("the program binds a storage image as set 0 and a uniform buffer as set 1") {
    const auto note = readLesson(chapter, "Set layouts");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    const Value layouts = run.trace.first("vkCreatePipelineLayout")["setLayouts"];
    REQUIRE(layouts.size() == 2);
    const auto typeInSet = [&](std::size_t set) {
        const Call created = run.trace.all("vkCreateDescriptorSetLayout").with("setLayout", layouts[set])[0];
        return created["bindings"][0]["descriptorType"];
    };
    CHECK(typeInSet(0) == "VK_DESCRIPTOR_TYPE_STORAGE_IMAGE");
    CHECK(typeInSet(1) == "VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER");
    const Call bind = run.trace.first("vkCmdBindDescriptorSets");
    CHECK(bind["pipelineBindPoint"] == "VK_PIPELINE_BIND_POINT_COMPUTE");
    CHECK(bind["descriptorSetCount"] == 2);
    CHECK_THAT(run.outcome.out, containsText("set 0, binding 0: StorageImage"));
    CHECK_THAT(run.outcome.out, containsText("set 1, binding 0: UniformBuffer"));
}

TEST_CASE("the program shows its pools growing") {
    const auto note = readLesson(chapter, "A pool that grows");
    const Run run = runChapter(chapter);
    REQUIRE(run.clean());
    CHECK_THAT(run.outcome.out, containsText("allocate set 2   [##]\n"));
    CHECK_THAT(run.outcome.out, containsText("allocate set 3   [##] [#...]\n"));
    CHECK_THAT(run.outcome.out, containsText("free set 1       [#.] [####] [#.......]\n"));
    CHECK_THAT(run.outcome.out, containsText("allocate again   [##] [####] [#.......]\n"));
}

TEST_CASE("the C twin makes the same sets") {
    const auto note = readLesson(chapter, "Binding sets");
    checkTwinPrintsTheSame(chapter, {"sets at once", "set 1, binding 0", "allocate again"});
}

} // namespace
} // namespace steps::test
