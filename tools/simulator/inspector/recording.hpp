// One recording of a command buffer: the program's commands, and what the inspector has added between them.
#pragma once

#include "inspector/descriptors.hpp"
#include "inspector/inspector.hpp"
#include "inspector/pipelines.hpp"
#include "inspector/readback.hpp"
#include "resources/attachments.hpp"

#include <set>

namespace steps::simulator::inspector {

/// A copy of one aspect of one mip level, with all the layers that a command wrote.
struct Snapshot {
    std::size_t command = 0;
    std::uint64_t image = 0;
    VkFormat format{};
    VkImageSubresourceLayers part{};
    VkExtent3D extent{};
    bool canBePresented = false;
    Room room;
    /// Why there is no copy, as the end of a sentence.
    std::string whyNot;
};

/// A draw, a dispatch or a trace of rays.
struct Action {
    std::size_t command = 0;
    std::map<std::uint32_t, BoundSet> sets;
    /// By set and binding, an index into the recording's `uniforms`.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> uniforms;
    Slots samples;
    Slots statistics;
};

struct UniformCopy {
    VkBuffer buffer{};
    VkDeviceSize offset = 0;
    Room room;
};

/// What shaders have used. It is copied afterward, since no copy may be made within a pass.
struct DueCopies {
    std::set<VkImageView> storageViews;
    std::vector<UniformCopy> uniforms;
};

struct Bindings {
    /// Or those of all the shader objects together.
    std::shared_ptr<const ShaderResources> pipeline;
    std::map<VkShaderStageFlagBits, ShaderResources> objects;
    std::map<std::uint32_t, BoundSet> sets;
};

struct Recording {
    explicit Recording(const Device& owner);
    ~Recording();
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;

    void add(std::uint64_t numberInFindings, std::uint32_t site, const std::string& arguments,
             const Ids& ids);
    /// Past the limit, commands are only counted.
    [[nodiscard]] bool isFull() const;

    struct Line {
        std::uint32_t site = 0;
        std::string arguments;
        Ids mentioned;
    };
    struct Execution {
        std::size_t command = 0;
        std::shared_ptr<Recording> secondary;
    };

    const Device& device;
    /// Ours, and the one by which findings know it.
    std::uint64_t id = 0;
    std::uint64_t number = 0;
    std::vector<Line> lines;
    /// So far, which is also the index of the command that is being recorded.
    std::size_t commands = 0;
    std::vector<Execution> executions;
    std::vector<Action> actions;
    std::vector<Snapshot> snapshots;
    std::size_t snapshotsLeftOut = 0;
    std::vector<Room> uniforms;

    Store store;
    Queries samples;
    Queries statistics;
    /// Each destroys something that was made for a copy.
    std::vector<std::function<void()>> cleanups;

    /// The state while it is being recorded.
    std::map<VkPipelineBindPoint, Bindings> bindings;
    std::optional<Pass> pass;
    DueCopies due;
    std::map<std::tuple<VkBuffer, VkDeviceSize, VkDeviceSize>, std::size_t> dueUniforms;
    /// The program's own. Two of a type cannot be active at once.
    std::set<VkQueryType> activeQueries;
};

/// Null where the recording cannot belong to the inspected frame.
Recording* recordingOf(VkCommandBuffer commands);
std::shared_ptr<Recording> shareRecordingOf(VkCommandBuffer commands);
void forgetRecordings(const Device& device);

/// Each of these belongs to Stage::inspector.
Hooks recordingHooks();
Hooks actionHooks();
Hooks writerHooks();

/// Copies what the shaders have used since the last call. Only outside a pass.
void copyWhatIsDue(VkCommandBuffer commands, Recording& recording);

} // namespace steps::simulator::inspector
