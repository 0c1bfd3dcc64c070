// The newer forms of binding, indirect counts, device addresses, shader objects, mesh draws and local reads.
#include "bench.hpp"

#include <algorithm>
#include <cstring>

namespace steps::test {
namespace {

constexpr VkPipelineBindPoint graphics = VK_PIPELINE_BIND_POINT_GRAPHICS;
constexpr Side filling{VK_PIPELINE_STAGE_2_ALL_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT};

void drawOnce(const Bench& bench, VkCommandBuffer commands) {
    bench.begin(commands);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
}

TEST_CASE("the core of 1.4 works without the extensions that it came from") {
    const std::string profile = GENERATE("discrete", "mobile", "lagging", "assisted");
    const Run run = withFeature(Feature::none, profile, [](Rig& rig) {
        const Bench bench{rig};
        const Mapped indices = mappedBuffer(rig, 3, coherent);
        std::ranges::copy(std::array{0U, 1U, 2U}, indices.words.begin());
        const Mapped written = mappedBuffer(rig, 1, coherent);
        const Writer writer{rig, written.buffer};
        rig.run([&](VkCommandBuffer commands) {
            const VkBindDescriptorSetsInfo sets{.sType = VK_STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO,
                                                .stageFlags = VK_SHADER_STAGE_COMPUTE_BIT,
                                                .layout = writer.layout,
                                                .descriptorSetCount = 1,
                                                .pDescriptorSets = &writer.set};
            vkCmdBindDescriptorSets2(commands, &sets);
            vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, writer.pipeline);
            vkCmdDispatch(commands, 1, 1, 1);
            hostBarrier(commands);
            vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::painting));
            vkCmdBindIndexBuffer2(commands, indices.buffer, 0, 12, VK_INDEX_TYPE_UINT32);
            bench.push(commands);
            bench.begin(commands);
            vkCmdDrawIndexed(commands, 3, 1, 0, 0, 0);
            vkCmdEndRendering(commands);
        });
        CHECK(written.words[0] == 1);
        CHECK(bench.pixelOf(bench.pictures[0]) == orange);
    });
    CHECK(run.clean());
    CHECK(run.trace.first("vkCmdPushConstants2")["values"] == "00000000");
}

TEST_CASE("a buffer in a pushed descriptor has to be flushed") {
    const bool flushes = GENERATE(true, false);
    const Run run = withFeature(Feature::none, "mobile", [&](Rig& rig) {
        Bench bench{rig};
        bench.words = mappedBuffer(rig, 64, mappable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
        bench.words.words[0] = orange;
        if (flushes) {
            flushWords(rig, bench.words, 0, 64);
        }
        rig.run([&](VkCommandBuffer commands) {
            vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::painting));
            bench.push(commands);
            drawOnce(bench, commands);
        });
    });
    CHECK(idsOf(run) == (flushes ? "" : "SIMULATOR-unflushed "));
}

TEST_CASE("the count of an indirect draw needs a barrier") {
    const auto drawCounted = [](const std::string& profile, VkPipelineStageFlags2 stage) {
        return withFeature(Feature::none, profile, [&](Rig& rig) {
            const Bench bench{rig};
            const Mapped draws = mappedBuffer(rig, 4, coherent);
            std::ranges::copy(std::array{3U, 1U, 0U, 0U}, draws.words.begin());
            VkBuffer counter = mappedBuffer(rig, 1, coherent).buffer;
            rig.run([&](VkCommandBuffer commands) {
                vkCmdFillBuffer(commands, counter, 0, VK_WHOLE_SIZE, 1);
                barrier(commands, filling, {stage, VK_ACCESS_2_MEMORY_READ_BIT});
                vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::painting));
                bench.push(commands);
                bench.begin(commands);
                vkCmdDrawIndirectCount(commands, draws.buffer, 0, counter, 0, 1, 16);
                vkCmdEndRendering(commands);
            });
            CHECK(bench.pixelOf(bench.pictures[0]) == orange);
        });
    };
    constexpr VkPipelineStageFlags2 indirect = VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT;
    CHECK(drawCounted("discrete", indirect).clean());
    CHECK(idsOf(drawCounted("discrete", VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT)) ==
          "SYNC-HAZARD-READ-AFTER-WRITE ");
    CHECK(drawCounted("assisted", indirect).clean());
}

TEST_CASE("a device address may not lead past the end of its buffer") {
    const std::uint32_t index = GENERATE(3U, 4U);
    const Run run = withFeature(Feature::none, "assisted", [&](Rig& rig) {
        const Bench bench{rig};
        const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                      .size = 16,
                                      .usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
        const VkBufferDeviceAddressInfo of{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                           .buffer =
                                               make<VkBuffer>(rig, info, vkCreateBuffer, vkDestroyBuffer)};
        const VkMemoryAllocateFlagsInfo addressed{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                                  .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
        const VkMemoryAllocateInfo memory{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &addressed, 4096};
        must(vkBindBufferMemory(rig.device, of.buffer,
                                make<VkDeviceMemory>(rig, memory, vkAllocateMemory, vkFreeMemory), 0));
        const VkDeviceAddress address = vkGetBufferDeviceAddress(rig.device, &of);
        std::memcpy(bench.words.words.data(), &address, sizeof address);
        rig.run([&](VkCommandBuffer commands) {
            vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::following));
            bench.push(commands, index);
            drawOnce(bench, commands);
        });
    });
    CHECK((index == 3 ? run.clean() : run.findings.mention("Out of bounds access")));
}

TEST_CASE("inline code and shader objects are checked, and a finding names their draw") {
    const bool usesObjects = GENERATE(true, false);
    const std::uint32_t index = GENERATE(3U, 4U);
    const Run run = withFeature(Feature::shaderObjects, "discrete", [&](Rig& rig) {
        const Bench bench{rig};
        rig.run([&](VkCommandBuffer commands) {
            vkCmdBindPipeline(commands, graphics,
                              bench.pipeline(usesObjects ? Bench::gathering : Bench::painting));
            if (usesObjects) {
                bench.setAllBut(commands, bench.objects(bench.objectInfos()));
            }
            bench.push(commands, index);
            drawOnce(bench, commands);
        });
        CHECK((index == 4 || bench.pixelOf(bench.pictures[0]) == orange));
    });
    REQUIRE(idsOf(run) == (index == 3 ? "" : "SIMULATOR-out-of-bounds "));
    for (const Finding& finding : run.findings.all) {
        CHECK(run.findings.mention("paint.frag:8"));
        REQUIRE(finding.commands.size() == 1);
        CHECK(finding.commands[0].name == "vkCmdDraw");
    }
}

TEST_CASE("the binary of a checked shader object is that of the program's own code") {
    const auto binaryOn = [](const std::string& profile) {
        std::string binary;
        const Run run = withFeature(Feature::shaderObjects, profile, [&](Rig& rig) {
            const Bench bench{rig};
            VkShaderEXT shader = bench.objects(bench.objectInfos())[1];
            std::size_t size = 0;
            must(STEPS_FUNCTION(rig, vkGetShaderBinaryDataEXT)(rig.device, shader, &size, nullptr));
            binary.resize(size);
            must(STEPS_FUNCTION(rig, vkGetShaderBinaryDataEXT)(rig.device, shader, &size, binary.data()));
        });
        CHECK(run.clean());
        return binary;
    };
    CHECK(binaryOn("discrete").size() == binaryOn("plain").size());
}

Run drawObjectsAfter(const std::string& leftOut, bool isAfterPipeline = false) {
    return withFeature(Feature::shaderObjects, "lagging", [&](Rig& rig) {
        const Bench bench{rig};
        const auto shaders = bench.objects(bench.objectInfos());
        rig.record([&](VkCommandBuffer commands) {
            bench.setAllBut(commands, shaders);
            if (VkCommandBuffer inner = rig.recordSecondary([](VkCommandBuffer) {}); isAfterPipeline) {
                vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::painting));
            } else {
                vkCmdExecuteCommands(commands, 1, &inner);
            }
            bench.setAllBut(commands, shaders, leftOut);
            drawOnce(bench, commands);
        });
    });
}

TEST_CASE("after secondary command buffers, shader objects need all their state again") {
    const std::string piece =
        GENERATE("the shader object of VK_SHADER_STAGE_FRAGMENT_BIT", "descriptor set 0",
                 "VK_DYNAMIC_STATE_VIEWPORT", "VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT");
    CHECK(drawObjectsAfter(piece).findings.mention("A draw uses " + piece + ", which was set before"));
}

TEST_CASE("shader objects need again the state that a pipeline has fixed") {
    const std::string piece = GENERATE("VK_DYNAMIC_STATE_VIEWPORT", "VK_DYNAMIC_STATE_CULL_MODE",
                                       "VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT");
    CHECK(drawObjectsAfter(piece, /*isAfterPipeline=*/true).findings.mention(piece));
}

TEST_CASE("shader objects that draw no lines need no line width") {
    CHECK(drawObjectsAfter("VK_DYNAMIC_STATE_LINE_WIDTH", GENERATE(true, false)).clean());
}

TEST_CASE("a shader object may read a buffer only after a barrier for its stage") {
    const std::string profile = GENERATE("discrete", "lagging");
    const VkPipelineStageFlags2 stage =
        GENERATE(as<VkPipelineStageFlags2>{}, VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT,
                 VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT);
    const Run run = withFeature(Feature::shaderObjects, profile, [&](Rig& rig) {
        const Bench bench{rig};
        rig.record([&](VkCommandBuffer commands) {
            vkCmdFillBuffer(commands, bench.words.buffer, 0, VK_WHOLE_SIZE, orange);
            barrier(commands, filling, {stage, VK_ACCESS_2_SHADER_STORAGE_READ_BIT});
            bench.setAllBut(commands, bench.objects(bench.objectInfos()));
            drawOnce(bench, commands);
        });
    });
    CHECK(idsOf(run) == (stage == VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT ? "" : "SIMULATOR-hazard "));
    CHECK(run.trace.first("vkCreateShadersEXT")["createInfos"][1]["stage"] == "VK_SHADER_STAGE_FRAGMENT_BIT");
}

Run drawMeshAfterFill(Side before, VkPipelineStageFlags2 stage, bool isIndirect = false) {
    return withFeature(Feature::meshes, "discrete", [&](Rig& rig) {
        const Bench bench{rig};
        rig.run([&](VkCommandBuffer commands) {
            vkCmdFillBuffer(commands, bench.words.buffer, 0, VK_WHOLE_SIZE, 1);
            barrier(commands, before,
                    {stage | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_MEMORY_READ_BIT});
            vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::meshPainting));
            bench.push(commands);
            bench.begin(commands);
            if (isIndirect) {
                STEPS_FUNCTION(rig, vkCmdDrawMeshTasksIndirectEXT)(commands, bench.words.buffer, 0, 1, 0);
            } else {
                STEPS_FUNCTION(rig, vkCmdDrawMeshTasksEXT)(commands, 1, 1, 1);
            }
            vkCmdEndRendering(commands);
        });
        CHECK(bench.pixelOf(bench.pictures[0]) == 1);
    });
}

TEST_CASE("a mesh draw needs a barrier that names the mesh stage") {
    constexpr VkPipelineStageFlags2 mesh = VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT;
    CHECK(drawMeshAfterFill(filling, mesh).clean());
    CHECK(drawMeshAfterFill(filling, VK_PIPELINE_STAGE_2_PRE_RASTERIZATION_SHADERS_BIT).clean());
    CHECK(drawMeshAfterFill(filling, VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT)
              .findings.mention("vkCmdDrawMeshTasksEXT uses a buffer of 16 bytes at "
                                "VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT, after vkCmdFillBuffer"));
    CHECK(idsOf(drawMeshAfterFill({filling.stages, 0}, mesh)) == "SIMULATOR-hazard ");
    CHECK(drawMeshAfterFill(filling, mesh | VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, true).clean());
    CHECK(drawMeshAfterFill(filling, mesh, true).findings.mention("DRAW_INDIRECT"));
}

/// Where it can, it paints with a mesh draw, which validation does not follow.
Run gatherAfter(const std::string& profile, Side before, bool readsDepth = false) {
    const bool hasMeshes = profile != "mobile";
    return withFeature(hasMeshes ? Feature::meshes : Feature::none, profile, [&](Rig& rig) {
        Bench bench{rig, readsDepth};
        bench.input = readsDepth ? bench.depth.view : bench.input;
        rig.run([&](VkCommandBuffer commands) {
            bench.push(commands);
            bench.begin(commands);
            vkCmdBindPipeline(commands, graphics,
                              bench.pipeline(hasMeshes ? Bench::meshPainting : Bench::painting));
            if (hasMeshes) {
                STEPS_FUNCTION(rig, vkCmdDrawMeshTasksEXT)(commands, 1, 1, 1);
            } else {
                vkCmdDraw(commands, 3, 1, 0, 0);
            }
            if (before.stages != 0) {
                barrier(commands, before,
                        {VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_ACCESS_2_INPUT_ATTACHMENT_READ_BIT},
                        VK_DEPENDENCY_BY_REGION_BIT);
            }
            vkCmdBindPipeline(commands, graphics, bench.pipeline(Bench::gathering));
            vkCmdDraw(commands, 3, 1, 0, 0);
            vkCmdDraw(commands, 3, 1, 0, 0);
            vkCmdEndRendering(commands);
        });
        CHECK((readsDepth || bench.pixelOf(bench.pictures[1]) == orange));
    });
}

constexpr Side drawingColors{VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
                             VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
constexpr Side drawingDepth{VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT |
                                VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
                            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};

TEST_CASE("a local read needs a barrier within the rendering") {
    const std::string profile = GENERATE("mobile", "lagging");
    CHECK(gatherAfter(profile, drawingColors).clean());
    const std::string id = profile == "mobile" ? "SYNC-HAZARD-READ-AFTER-WRITE" : "SIMULATOR-local-read";
    CHECK_THAT(idsOf(gatherAfter(profile, {})), containsText(id));
    CHECK_THAT(idsOf(gatherAfter(profile, drawingDepth)), containsText(id));
}

TEST_CASE("a local read of depth needs a barrier for depth, and a GPU that can") {
    const auto findingOf = [](const std::string& profile, Side before) {
        const Run run = gatherAfter(profile, before, /*readsDepth=*/true);
        const auto found = std::ranges::find(run.findings.all, "SIMULATOR-local-read", &Finding::id);
        return found != run.findings.all.end() ? found->text : "";
    };
    CHECK(findingOf("discrete", drawingDepth).empty());
    CHECK_THAT(findingOf("discrete", drawingColors), containsText("EARLY_FRAGMENT_TESTS"));
    CHECK_THAT(findingOf("mobile", drawingDepth), containsText("this GPU cannot"));
}

} // namespace
} // namespace steps::test
