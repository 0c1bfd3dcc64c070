// What the CPU does with mapped memory.
#include "observed.hpp"
#include "pipelines.hpp"
#include "resources.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <map>
#include <numeric>
#include <thread>

namespace steps::test {
namespace {

constexpr std::size_t pageWords = 1024;
constexpr const char* noBarrier = "SIMULATOR-host-barrier ";
constexpr const char* noInvalidate = "SIMULATOR-uninvalidated ";
constexpr const char* unmapped = "SIMULATOR-unmapped ";

std::string foundOnMobile(const std::function<void(Rig&)>& use) {
    return idsOf(onProfile("mobile", use));
}

std::uint32_t readWord(const Mapped& mapped, std::size_t index) {
    return *static_cast<volatile std::uint32_t*>(&mapped.words[index]);
}

void barrierBetween(VkCommandBuffer commands, VkPipelineStageFlags from, VkAccessFlags written,
                    VkPipelineStageFlags to, VkAccessFlags read) {
    const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, written, read};
    vkCmdPipelineBarrier(commands, from, to, 0, 1, &barrier, 0, nullptr, 0, nullptr);
}

VkBufferMemoryBarrier2 toHost(const Mapped& mapped, VkDeviceSize offset = 0) {
    return {.sType = VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
            .srcStageMask = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
            .srcAccessMask = VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT,
            .dstStageMask = VK_PIPELINE_STAGE_2_HOST_BIT,
            .dstAccessMask = VK_ACCESS_2_HOST_READ_BIT,
            .buffer = mapped.buffer,
            .offset = offset,
            .size = VK_WHOLE_SIZE};
}

VkDependencyInfo dependencyOf(const VkBufferMemoryBarrier2& barrier) {
    return {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
            .bufferMemoryBarrierCount = 1,
            .pBufferMemoryBarriers = &barrier};
}

void recordOne(VkCommandBuffer commands, const VkBufferMemoryBarrier2& barrier) {
    const VkDependencyInfo info = dependencyOf(barrier);
    vkCmdPipelineBarrier2(commands, &info);
}

/// Each follows a dispatch. Those whose names start with "right" take its write to the host.
using Ending = std::function<void(Rig&, VkCommandBuffer, const Mapped&)>;
const std::map<std::string, Ending> endings{
    {"right: for all memory", [](Rig&, VkCommandBuffer commands, const Mapped&) { hostBarrier(commands); }},
    {"right: for the buffer",
     [](Rig&, VkCommandBuffer commands, const Mapped& out) { recordOne(commands, toHost(out)); }},
    {"right: any read, in the host's stage",
     [](Rig&, VkCommandBuffer commands, const Mapped&) {
         barrierBetween(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_WRITE_BIT,
                        VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_MEMORY_READ_BIT);
     }},
    {"right: a chain of two",
     [](Rig&, VkCommandBuffer commands, const Mapped&) {
         barrierBetween(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_WRITE_BIT,
                        VK_PIPELINE_STAGE_TRANSFER_BIT, 0);
         barrierBetween(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, VK_PIPELINE_STAGE_HOST_BIT,
                        VK_ACCESS_HOST_READ_BIT);
     }},
    {"right: in a secondary",
     [](Rig& rig, VkCommandBuffer commands, const Mapped&) {
         VkCommandBuffer inner = rig.recordSecondary(hostBarrier);
         vkCmdExecuteCommands(commands, 1, &inner);
     }},
    {"right: by an event",
     [](Rig& rig, VkCommandBuffer commands, const Mapped&) {
         const auto event = make<VkEvent>(rig, VkEventCreateInfo{VK_STRUCTURE_TYPE_EVENT_CREATE_INFO},
                                          vkCreateEvent, vkDestroyEvent);
         const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_SHADER_WRITE_BIT,
                                       VK_ACCESS_HOST_READ_BIT};
         vkCmdSetEvent(commands, event, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT);
         vkCmdWaitEvents(commands, 1, &event, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                         VK_PIPELINE_STAGE_HOST_BIT, 1, &barrier, 0, nullptr, 0, nullptr);
     }},
    {"right: as a subpass dependency",
     [](Rig& rig, VkCommandBuffer commands, const Mapped&) {
         const VkSubpassDescription subpass{};
         const std::array<VkSubpassDependency, 2> chain{{
             {VK_SUBPASS_EXTERNAL, 0, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
              VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_SHADER_WRITE_BIT},
             {0, VK_SUBPASS_EXTERNAL, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0,
              VK_ACCESS_HOST_READ_BIT},
         }};
         const VkRenderPassCreateInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                           .subpassCount = 1,
                                           .pSubpasses = &subpass,
                                           .dependencyCount = 2,
                                           .pDependencies = chain.data()};
         const auto pass = make<VkRenderPass>(rig, info, vkCreateRenderPass, vkDestroyRenderPass);
         const VkFramebufferCreateInfo empty{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                             .renderPass = pass,
                                             .width = 4,
                                             .height = 4,
                                             .layers = 1};
         const VkRenderPassBeginInfo begin{
             .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
             .renderPass = pass,
             .framebuffer = make<VkFramebuffer>(rig, empty, vkCreateFramebuffer, vkDestroyFramebuffer),
             .renderArea = wholeArea};
         vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
         vkCmdEndRenderPass(commands);
     }},
    {"none", [](Rig&, VkCommandBuffer, const Mapped&) {}},
    {"to all commands", [](Rig&, VkCommandBuffer commands, const Mapped&) { fullBarrier(commands); }},
    {"from another stage",
     [](Rig&, VkCommandBuffer commands, const Mapped&) {
         barrierBetween(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT,
                        VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT);
     }},
    {"with no access",
     [](Rig&, VkCommandBuffer commands, const Mapped&) {
         barrierBetween(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_ACCESS_SHADER_WRITE_BIT,
                        VK_PIPELINE_STAGE_HOST_BIT, 0);
     }},
    {"for another range",
     [](Rig&, VkCommandBuffer commands, const Mapped& out) { recordOne(commands, toHost(out, 4)); }},
    {"for another buffer",
     [](Rig& rig, VkCommandBuffer commands, const Mapped&) {
         recordOne(commands, toHost(mappedBuffer(rig, 1, coherent)));
     }},
    {"before a later write",
     [](Rig&, VkCommandBuffer commands, const Mapped& out) {
         hostBarrier(commands);
         fillWords(commands, out, 0, 1, 1);
     }},
};

TEST_CASE("a result needs a barrier to the host that covers its write, in coherent memory too") {
    const VkMemoryPropertyFlags flags = GENERATE(mappable, coherent);
    for (const auto& ending : endings) {
        INFO(ending.first);
        const auto use = [&](Rig& rig) {
            const Mapped out = mappedBuffer(rig, 64, flags);
            rig.run([&](VkCommandBuffer commands) {
                Writer{rig, out.buffer}.bind(commands);
                vkCmdDispatch(commands, 1, 1, 1);
                ending.second(rig, commands, out);
            });
            invalidateAll(rig, out);
            CHECK(readWord(out, 0) == 1);
        };
        CHECK(foundOnMobile(use) == (ending.first.starts_with("right") ? "" : noBarrier));
    }
}

TEST_CASE("a barrier serves the writes of earlier submissions, and not those of later ones") {
    const bool barrierLast = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, 1, coherent);
        const std::function<void(VkCommandBuffer)> write = [&](VkCommandBuffer commands) {
            Writer{rig, out.buffer}.bind(commands);
            vkCmdDispatch(commands, 1, 1, 1);
        };
        rig.run(write);
        rig.run(hostBarrier);
        out.words[0] = 0;
        rig.run(barrierLast ? write : hostBarrier);
        rig.run(barrierLast ? hostBarrier : write);
        CHECK(readWord(out, 0) == 1);
    };
    CHECK(foundOnMobile(use) == (barrierLast ? "" : noBarrier));
}

TEST_CASE("pixels that were copied to a buffer need the barrier") {
    const bool hasBarrier = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, 16, coherent);
        VkImage image = unboundImage(rig, VK_FORMAT_R32_UINT,
                                     VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
        must(vkBindImageMemory(rig.device, image, rig.memory(requirementsOf(rig, image)), 0));
        rig.run([&](VkCommandBuffer commands) {
            const VkClearColorValue seven{.uint32 = {7}};
            const VkBufferImageCopy region{.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                           .imageExtent = {4, 4, 1}};
            transition(commands, image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
            vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &seven, 1, &wholeImage);
            fullBarrier(commands);
            vkCmdCopyImageToBuffer(commands, image, VK_IMAGE_LAYOUT_GENERAL, out.buffer, 1, &region);
            (hasBarrier ? hostBarrier : fullBarrier)(commands);
        });
        CHECK(readWord(out, 15) == 7);
    };
    CHECK(foundOnMobile(use) == (hasBarrier ? "" : noBarrier));
}

TEST_CASE("the CPU may use the neighbors of a result that has had no barrier, and overwrite it") {
    const bool readsResult = GENERATE(false, true);
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, pageWords, coherent);
        std::iota(out.words.begin(), out.words.end(), 0);
        rig.run([&](VkCommandBuffer commands) { fillWords(commands, out, 512, 512, 7); });
        std::thread{[&] { out.words[512] = 7; }}.join();
        std::uint32_t sum = 0;
        for (std::size_t index = 0; index <= 512; ++index) {
            sum += readWord(out, index);
        }
        CHECK(sum == 511 * 512 / 2 + 7);
        CHECK(readWord(out, readsResult ? 1000 : 512) == 7);
    };
    CHECK(foundOnMobile(use) == (readsResult ? noBarrier : ""));
}

TEST_CASE("a result in memory that is not coherent needs an invalidate, after the wait") {
    const std::string when = GENERATE("after", "before", "never");
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, 64, mappable);
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            fillWords(commands, out, 0, 64, 7);
            hostBarrier(commands);
        }));
        if (when == "before") {
            invalidateAll(rig, out);
        }
        must(vkDeviceWaitIdle(rig.device));
        if (when == "after") {
            invalidateAll(rig, out);
        }
        CHECK((readWord(out, 0) == 7) == (when == "after"));
    };
    CHECK(foundOnMobile(use) == (when == "after" ? "" : noInvalidate));
}

TEST_CASE("an invalidate discards what was not flushed") {
    const bool flushes = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        const Mapped mapped = mappedBuffer(rig, 64, mappable);
        mapped.words[3] = 7;
        if (flushes) {
            flushWords(rig, mapped, 0, 64);
        }
        invalidateAll(rig, mapped);
        CHECK((readWord(mapped, 3) == 7) == flushes);
    };
    CHECK(foundOnMobile(use) == (flushes ? "" : "SIMULATOR-discarded "));
}

TEST_CASE("a pointer ends with its mapping, even if the memory is mapped again") {
    const VkMemoryPropertyFlags flags = GENERATE(mappable, coherent);
    const std::string mistake = GENERATE("none", "unmapped", "freed", "beyond");
    const auto use = [&](Rig& rig) {
        const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                        .allocationSize = 8 * pageWords,
                                        .memoryTypeIndex = flags == coherent ? 3U : 2U};
        VkDeviceMemory memory{};
        must(vkAllocateMemory(rig.device, &info, nullptr, &memory));
        const auto mapHalf = [&] {
            void* bytes = nullptr;
            must(vkMapMemory(rig.device, memory, 0, 4 * pageWords, 0, &bytes));
            return static_cast<volatile std::uint32_t*>(bytes);
        };
        volatile std::uint32_t* first = mapHalf();
        *first = 7;
        vkUnmapMemory(rig.device, memory);
        volatile std::uint32_t* second = mapHalf();
        const std::uint32_t kept = *second;
        CHECK(kept == 7);
        (mistake == "unmapped" ? first : second)[mistake == "beyond" ? pageWords : 0] = 8;
        vkFreeMemory(rig.device, memory, nullptr);
        if (mistake == "freed") {
            *second = 9;
        }
    };
    CHECK(foundOnMobile(use) == (mistake == "none" ? "" : unmapped));
}

TEST_CASE("a system call works on mapped memory, and counts as a read or a write") {
    const std::string call = GENERATE("fwrite of the result", "write of a neighbor", "read over the result");
    const TemporaryFolder folder;
    const std::filesystem::path name = folder.path() / "words";
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, 4 * pageWords, coherent);
        rig.run([&](VkCommandBuffer commands) { fillWords(commands, out, 1, out.words.size() - 1, 7); });
        writeFile(name, std::string(out.words.size_bytes(), '\0'));
        std::FILE* file = std::fopen(name.c_str(), "r+b");
        REQUIRE(file != nullptr);
        if (call.starts_with("fwrite")) {
            CHECK(std::fwrite(out.words.data(), 4, out.words.size(), file) == out.words.size());
        } else if (call.starts_with("write")) {
            CHECK(write(fileno(file), out.words.data(), 4) == 4);
        } else {
            CHECK(read(fileno(file), out.words.data(), 8 * pageWords) == 8 * pageWords);
            CHECK(readWord(out, pageWords) == 0);
        }
        std::fclose(file);
    };
    CHECK(foundOnMobile(use) == (call.starts_with("fwrite") ? noBarrier : ""));
}

sigjmp_buf afterFault;

TEST_CASE("a program's own handler gets its own faults, and none of the layer's") {
    const auto use = [&](Rig& rig) {
        const Mapped out = mappedBuffer(rig, 2, coherent);
        rig.run([&](VkCommandBuffer commands) { fillWords(commands, out, 1, 1, 7); });
        struct sigaction handler{};
        struct sigaction before{};
        handler.sa_handler = [](int) { siglongjmp(afterFault, 1); };
        sigaction(SIGSEGV, &handler, &before);
        void* closed = mmap(nullptr, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        static volatile int reached = 0;
        if (sigsetjmp(afterFault, 1) == 0) {
            out.words[0] = 1;
            reached = 1;
            *static_cast<volatile char*>(closed) = 1;
            reached = 2;
        }
        sigaction(SIGSEGV, &before, nullptr);
        munmap(closed, 1);
        CHECK((reached == 1));
    };
    CHECK(foundOnMobile(use).empty());
}

TEST_CASE("work that waits for the host holds up no other wait, and sees what the host wrote meanwhile") {
    const auto use = [](Rig& rig) {
        const Mapped from = mappedBuffer(rig, 1, coherent);
        const Mapped to = mappedBuffer(rig, 1, coherent);
        const auto event = make<VkEvent>(rig, VkEventCreateInfo{VK_STRUCTURE_TYPE_EVENT_CREATE_INFO},
                                         vkCreateEvent, vkDestroyEvent);
        VkFence earlier = rig.fence();
        must(vkQueueSubmit(rig.queue, 0, nullptr, earlier));
        must(vkWaitForFences(rig.device, 1, &earlier, VK_TRUE, UINT64_MAX));
        rig.submit(rig.record([&](VkCommandBuffer commands) {
            vkCmdWaitEvents(commands, 1, &event, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT,
                            0, nullptr, 0, nullptr, 0, nullptr);
            copyWords(commands, from, to, 0, 1);
            hostBarrier(commands);
        }));
        must(vkGetFenceStatus(rig.device, earlier));
        from.words[0] = 7;
        must(vkSetEvent(rig.device, event));
        must(vkDeviceWaitIdle(rig.device));
        CHECK(readWord(to, 0) == 7);
    };
    CHECK(idsOf(onProfile("mobile", use, withoutValidation())).empty());
}

TEST_CASE("the program's own memory is imported with the profile's types, and keeps its contents") {
    constexpr const char* extension = "VK_EXT_external_memory_host";
    const auto use = [&](Rig& rig) {
        if (!extensionsOf(rig.gpu).contains(extension)) {
            skipTest("this driver cannot import the program's memory.");
        }
        alignas(4096) static std::array<std::uint32_t, pageWords> own{7};
        const VkImportMemoryHostPointerInfoEXT imported{
            VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, nullptr,
            VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, own.data()};
        VkMemoryHostPointerPropertiesEXT properties{VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
        must(reinterpret_cast<PFN_vkGetMemoryHostPointerPropertiesEXT>(
            vkGetDeviceProcAddr(rig.device, "vkGetMemoryHostPointerPropertiesEXT"))(
            rig.device, imported.handleType, own.data(), &properties));
        CHECK(properties.memoryTypeBits == 0b1100);
        make<VkDeviceMemory>(
            rig, VkMemoryAllocateInfo{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &imported, sizeof own, 2},
            vkAllocateMemory, vkFreeMemory);
        CHECK(own[0] == 7);
    };
    CHECK(onProfile("mobile", use, {}, {extension}).clean());
}

} // namespace
} // namespace steps::test
