#include "challenge/merged_layout.hpp"

#include "12_descriptors/descriptors.hpp"
#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace steps {

std::vector<SetBindings> mergeSets(std::span<const ReflectedStage> stages) {
    // By set and binding.
    std::map<std::pair<std::uint32_t, std::uint32_t>, ShaderResource> merged;
    for (const ReflectedStage& each : stages) {
        for (const ShaderResource& used : each.shader.resources) {
            ShaderResource& known = merged.try_emplace({used.set, used.binding.binding}, used).first->second;
            if (known.binding.descriptorType != used.binding.descriptorType) {
                throw Error{fmt::format("{} and {} differ in type. Give each a binding of its own.",
                                        known.name, used.name)};
            }
            known.binding.stageFlags |= each.stage;
            known.binding.descriptorCount =
                std::max(known.binding.descriptorCount, used.binding.descriptorCount);
        }
    }
    std::vector<SetBindings> sets;
    for (const auto& [place, resource] : merged) {
        // The map is sorted by set, so the list only ever grows.
        sets.resize(resource.set + 1);
        sets.back().push_back(resource.binding);
    }
    return sets;
}

MergedLayout createMergedLayout(const Gpu& gpu, std::span<const ReflectedStage> stages) {
    MergedLayout layout;
    std::vector<vk::DescriptorSetLayout> handles;
    for (const SetBindings& bindings : mergeSets(stages)) {
        layout.sets.push_back(createSetLayout(gpu, bindings));
        handles.push_back(*layout.sets.back());
    }
    for (const ReflectedStage& each : stages) {
        if (each.shader.pushSize > 0) {
            layout.pushRange.stageFlags |= each.stage;
            layout.pushRange.size = std::max(layout.pushRange.size, each.shader.pushSize);
        }
    }
    // A range of no bytes is not allowed.
    const std::size_t rangeCount = layout.pushRange.size > 0 ? 1 : 0;
    layout.handle = createPipelineLayout(gpu, handles, {&layout.pushRange, rangeCount});
    return layout;
}

} // namespace steps
