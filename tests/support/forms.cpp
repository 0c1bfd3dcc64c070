#include "support/forms.hpp"

#include <nlohmann/json.hpp>

#include <functional>
#include <map>

namespace steps::test {
namespace {

using Fields = nlohmann::json;

/// The newer names of stages and accesses differ only in a 2.
Fields withNewerNames(const Fields& flags) {
    Fields newer = Fields::array();
    for (std::string name : flags.is_array() ? flags : Fields::array({flags})) {
        for (const std::string_view start : {"VK_PIPELINE_STAGE_", "VK_ACCESS_"}) {
            if (name.starts_with(start)) {
                name.insert(start.size(), "2_");
            }
        }
        newer.push_back(name);
    }
    return newer;
}

Fields listIn(const Fields& fields, const std::string& key) {
    return fields.contains(key) && fields[key].is_array() ? fields[key] : Fields::array();
}

/// The older call has one pair of stage masks for all its barriers, and it holds even where there are none.
Fields dependencyOf(const Fields& call) {
    const Fields stages{{"srcStageMask", withNewerNames(call["srcStageMask"])},
                        {"dstStageMask", withNewerNames(call["dstStageMask"])}};
    Fields dependency{{"dependencyFlags", listIn(call, "dependencyFlags")}};
    bool hasAny = false;
    for (const char* kind : {"bufferMemoryBarriers", "imageMemoryBarriers", "memoryBarriers"}) {
        Fields barriers = listIn(call, kind);
        if (barriers.empty() && !hasAny && std::string_view{kind} == "memoryBarriers") {
            barriers.push_back(Fields::object());
        }
        for (Fields& barrier : barriers) {
            barrier.update(stages);
            barrier["srcAccessMask"] = withNewerNames(listIn(barrier, "srcAccessMask"));
            barrier["dstAccessMask"] = withNewerNames(listIn(barrier, "dstAccessMask"));
            hasAny = true;
        }
        dependency[kind] = barriers;
    }
    return dependency;
}

/// `side` is "wait" or "signal". A signal of the older form comes after all commands.
Fields semaphoreInfosOf(const Fields& submit, const std::string& side) {
    const Fields values =
        listIn(submit.value("VkTimelineSemaphoreSubmitInfo", Fields::object()), side + "SemaphoreValues");
    Fields infos = Fields::array();
    for (const Fields& semaphore : listIn(submit, side + "Semaphores")) {
        const std::size_t index = infos.size();
        const Fields stages = side == "wait" ? listIn(submit, "waitDstStageMask")[index]
                                             : Fields("VK_PIPELINE_STAGE_ALL_COMMANDS_BIT");
        infos.push_back({{"semaphore", semaphore},
                         {"value", index < values.size() ? values[index] : Fields(0)},
                         {"stageMask", stages.is_null() ? Fields::array() : withNewerNames(stages)}});
    }
    return infos;
}

void renewSubmits(Fields& call) {
    for (Fields& submit : call["submits"]) {
        Fields commands = Fields::array();
        for (const Fields& buffer : listIn(submit, "commandBuffers")) {
            commands.push_back({{"commandBuffer", buffer}});
        }
        submit = {{"waitSemaphoreInfos", semaphoreInfosOf(submit, "wait")},
                  {"commandBufferInfos", commands},
                  {"signalSemaphoreInfos", semaphoreInfosOf(submit, "signal")}};
    }
}

void renewSetEvent(Fields& call) {
    call.update(dependencyOf({{"srcStageMask", call["stageMask"]}, {"dstStageMask", Fields::array()}}));
}

/// The newer query wraps its answer in a struct that has a member of the same name.
std::function<void(Fields&)> unwrapping(const char* key) {
    return [key](Fields& call) {
        if (call.contains(key)) {
            call[key].update(Fields(call[key][key]));
        }
    };
}

struct OtherForm {
    const char* taught;
    std::function<void(Fields&)> convert = [](Fields&) {};
};

const std::map<std::string, OtherForm, std::less<>>& otherForms() {
    static const std::map<std::string, OtherForm, std::less<>> forms{
        {"vkQueueSubmit", {"vkQueueSubmit2", renewSubmits}},
        {"vkCmdPipelineBarrier",
         {"vkCmdPipelineBarrier2", [](Fields& call) { call.update(dependencyOf(call)); }}},
        {"vkCmdSetEvent", {"vkCmdSetEvent2", renewSetEvent}},
        {"vkCmdResetEvent",
         {"vkCmdResetEvent2", [](Fields& call) { call["stageMask"] = withNewerNames(call["stageMask"]); }}},
        {"vkCmdWaitEvents",
         {"vkCmdWaitEvents2",
          [](Fields& call) { call["dependencyInfos"] = Fields(call["events"].size(), dependencyOf(call)); }}},
        {"vkCmdWriteTimestamp",
         {"vkCmdWriteTimestamp2",
          [](Fields& call) { call["stage"] = withNewerNames(call["pipelineStage"]); }}},
        {"vkCmdCopyBuffer2", {"vkCmdCopyBuffer"}},
        {"vkCmdCopyImage2", {"vkCmdCopyImage"}},
        {"vkCmdCopyBufferToImage2", {"vkCmdCopyBufferToImage"}},
        {"vkCmdCopyImageToBuffer2", {"vkCmdCopyImageToBuffer"}},
        {"vkCmdBlitImage2", {"vkCmdBlitImage"}},
        {"vkCmdResolveImage2", {"vkCmdResolveImage"}},
        {"vkCmdBindVertexBuffers2", {"vkCmdBindVertexBuffers"}},
        {"vkCmdBindIndexBuffer2", {"vkCmdBindIndexBuffer"}},
        {"vkCmdBindDescriptorSets2", {"vkCmdBindDescriptorSets"}},
        {"vkCmdPushConstants2", {"vkCmdPushConstants"}},
        {"vkCmdDispatchBase", {"vkCmdDispatch"}},
        {"vkCmdSetViewportWithCount", {"vkCmdSetViewport", [](Fields& call) { call["firstViewport"] = 0; }}},
        {"vkCmdSetScissorWithCount", {"vkCmdSetScissor", [](Fields& call) { call["firstScissor"] = 0; }}},
        {"vkCreateRenderPass2", {"vkCreateRenderPass"}},
        {"vkCmdBeginRenderPass2", {"vkCmdBeginRenderPass"}},
        {"vkCmdNextSubpass2", {"vkCmdNextSubpass"}},
        {"vkCmdEndRenderPass2", {"vkCmdEndRenderPass"}},
        {"vkAcquireNextImage2KHR", {"vkAcquireNextImageKHR"}},
        {"vkGetDeviceQueue2", {"vkGetDeviceQueue"}},
        {"vkMapMemory2", {"vkMapMemory"}},
        {"vkUnmapMemory2", {"vkUnmapMemory"}},
        {"vkBindBufferMemory2", {"vkBindBufferMemory"}},
        {"vkBindImageMemory2", {"vkBindImageMemory"}},
        {"vkGetBufferMemoryRequirements2",
         {"vkGetBufferMemoryRequirements", unwrapping("memoryRequirements")}},
        {"vkGetImageMemoryRequirements2", {"vkGetImageMemoryRequirements", unwrapping("memoryRequirements")}},
        {"vkGetPhysicalDeviceMemoryProperties2",
         {"vkGetPhysicalDeviceMemoryProperties", unwrapping("memoryProperties")}},
        {"vkGetPhysicalDeviceFormatProperties2",
         {"vkGetPhysicalDeviceFormatProperties", unwrapping("formatProperties")}},
    };
    return forms;
}

} // namespace

std::vector<Value> inTaughtForm(const Value& call) {
    const auto form = otherForms().find(call["call"].text());
    if (form == otherForms().end()) {
        return {call};
    }
    Fields fields = Fields::parse(call.json());
    fields["call"] = form->second.taught;
    form->second.convert(fields);
    std::vector<Value> calls;
    for (Fields part : fields.value("bindInfos", Fields::array({Fields::object()}))) {
        part.update(fields);
        calls.push_back(Value::parse(part.dump()));
    }
    return calls;
}

} // namespace steps::test
