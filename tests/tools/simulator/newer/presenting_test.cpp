// Present fences, and which profiles offer the newer features.
#include "bench.hpp"

namespace steps::test {
namespace {

/// Presents with one semaphore and one fence, whichever the image.
class FencedPresenter {
public:
    explicit FencedPresenter(Rig& rig) : drawn_{rig.semaphore()}, fence_{rig.fence()}, rig_{rig} {
        VkSwapchainCreateInfoKHR info = rig.chainInfo(pictureFormat);
        info.minImageCount = capabilitiesOf(rig).minImageCount + 1;
        const VkFlags alphas = capabilitiesOf(rig).supportedCompositeAlpha;
        info.compositeAlpha = static_cast<VkCompositeAlphaFlagBitsKHR>(alphas & (~alphas + 1));
        chain = rig.chain(info);
    }

    std::uint32_t acquire() {
        std::uint32_t index = 0;
        VkFence acquired = rig_.fence();
        must(vkAcquireNextImageKHR(rig_.device, chain.handle, UINT64_MAX, {}, acquired, &index));
        must(vkWaitForFences(rig_.device, 1, &acquired, VK_TRUE, UINT64_MAX));
        return index;
    }

    VkResult present() {
        const std::uint32_t index = acquire();
        rig_.submit(rig_.record([&](VkCommandBuffer commands) {
            transition(commands, chain.images.at(index), VK_IMAGE_LAYOUT_UNDEFINED,
                       VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        }),
                    {}, drawn_);
        fence_ = rig_.fence();
        const VkSwapchainPresentFenceInfoKHR fences{VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_KHR,
                                                    nullptr, 1, &fence_};
        const VkPresentInfoKHR info{
            VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, &fences, 1, &drawn_, 1, &chain.handle, &index};
        return vkQueuePresentKHR(rig_.queue, &info);
    }

    [[nodiscard]] VkResult status() const { return vkGetFenceStatus(rig_.device, fence_); }
    void wait() const { must(vkWaitForFences(rig_.device, 1, &fence_, VK_TRUE, UINT64_MAX)); }

    Chain chain;

private:
    VkSemaphore drawn_;
    VkFence fence_;
    Rig& rig_;
};

TEST_CASE("a present's fence frees its semaphore, and an image can be released, by either extension") {
    const auto [feature, profile] =
        GENERATE(table<Feature, std::string>({{Feature::presentFences, "plain"},
                                              {Feature::presentFences, "lagging"},
                                              {Feature::presentFences, "wayland"},
                                              {Feature::olderPresentFences, "mobile"}}));
    const char* releasing =
        feature == Feature::presentFences ? "vkReleaseSwapchainImagesKHR" : "vkReleaseSwapchainImagesEXT";
    const Run run = withFeature(feature, profile, [&](Rig& rig) {
        FencedPresenter presenter{rig};
        const auto release =
            reinterpret_cast<PFN_vkReleaseSwapchainImagesKHR>(vkGetDeviceProcAddr(rig.device, releasing));
        for (int frame = 0; frame < 8; ++frame) {
            const std::uint32_t unused = presenter.acquire();
            const VkReleaseSwapchainImagesInfoKHR info{VK_STRUCTURE_TYPE_RELEASE_SWAPCHAIN_IMAGES_INFO_KHR,
                                                       nullptr, presenter.chain.handle, 1, &unused};
            must(release(rig.device, &info));
            CHECK(presenter.present() >= VK_SUCCESS);
            presenter.wait();
        }
    });
    CHECK(run.clean());
}

TEST_CASE("a present that is out of date still signals its fence") {
    const auto use = [](Rig& rig) {
        FencedPresenter presenter{rig};
        CHECK(presenter.present() == VK_ERROR_OUT_OF_DATE_KHR);
        presenter.wait();
    };
    CHECK(withFeature(Feature::presentFences, "lagging", use,
                      {{"VKSTEPS_FAIL", "vkQueuePresentKHR:1:VK_ERROR_OUT_OF_DATE_KHR"}})
              .clean());
}

TEST_CASE("a present's semaphore may not be signaled again before its fence is seen") {
    const bool polls = GENERATE(true, false);
    const Run run = withFeature(Feature::presentFences, "lagging", [&](Rig& rig) {
        FencedPresenter presenter{rig};
        must(presenter.present());
        CHECK(presenter.status() == VK_NOT_READY);
        while (polls && presenter.status() == VK_NOT_READY) {
        }
        presenter.present();
    });
    CHECK((polls ? run.clean() : run.findings.mention("nothing has waited for its fence")));
}

TEST_CASE("a swapchain may not be destroyed before the fences of its presents are seen") {
    const bool waits = GENERATE(true, false);
    const auto use = [&](Rig& rig) {
        FencedPresenter presenter{rig};
        must(presenter.present());
        if (waits) {
            presenter.wait();
        }
        rig.destroyAtOnce(presenter.chain);
    };
    // Validation would object too, and keep the call from the simulator.
    const Run run = withFeature(Feature::presentFences, "lagging", use, withoutValidation());
    CHECK(idsOf(run) == (waits ? "" : "SIMULATOR-present-fence "));
}

TEST_CASE("each profile offers the newer features that its kind of hardware has") {
    const auto [profile, expected] = GENERATE(table<std::string, std::string>({
        {"discrete", "meshes objects unified fences older-fences host-copies "},
        {"lagging", "meshes objects unified fences older-fences host-copies "},
        {"integrated", "host-copies "},
        {"mobile", "older-fences host-copies "},
        {"split-present", "meshes objects unified fences older-fences "},
    }));
    std::string offered;
    withFeature(Feature::none, profile, [&](Rig& rig) {
        for (const auto& [word, extension] : {std::pair{"meshes ", "VK_EXT_mesh_shader"},
                                              {"objects ", "VK_EXT_shader_object"},
                                              {"unified ", "VK_KHR_unified_image_layouts"},
                                              {"fences ", "VK_KHR_swapchain_maintenance1"},
                                              {"older-fences ", "VK_EXT_swapchain_maintenance1"}}) {
            offered += extensionsOf(rig.gpu).contains(extension) ? word : "";
        }
        VkPhysicalDeviceVulkan14Features core{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_4_FEATURES};
        VkPhysicalDeviceFeatures2 all{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &core};
        vkGetPhysicalDeviceFeatures2(rig.gpu, &all);
        offered += core.hostImageCopy == VK_TRUE ? "host-copies " : "";
    });
    CHECK(offered == expected);
}

} // namespace
} // namespace steps::test
