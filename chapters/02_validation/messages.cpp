#include "02_validation/messages.hpp"

#include "common/files.hpp"
#include "common/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace steps {
namespace {

// [begin callback]
VKAPI_ATTR vk::Bool32 VKAPI_CALL onMessage(DebugSeverity severity, DebugTypes types, const DebugData* data,
                                           void* log) {
    Message message{
        .severity = static_cast<Severity>(severity),
        .types = static_cast<vk::DebugUtilsMessageTypeFlagsEXT>(types),
        .id = data->pMessageIdName != nullptr ? data->pMessageIdName : "",
        .text = data->pMessage != nullptr ? data->pMessage : "",
    };
    for (const auto& object : std::span{data->pObjects, data->objectCount}) {
        if (object.pObjectName != nullptr) {
            message.objects.emplace_back(object.pObjectName);
        }
    }
    static_cast<MessageLog*>(log)->write(message);
    // VK_TRUE would make the call fail, so the program would behave differently without the layer.
    return VK_FALSE;
}
// [end callback]

} // namespace

// [begin filter]
bool shouldShow(const Message& message, const MessageFilter& filter) {
    if (std::ranges::count(filter.ignoredIds, message.id) > 0) {
        return false;
    }
    // The loader warns about each installed driver whose hardware is missing, which is no fault of ours.
    return filter.verbose || (message.severity >= Severity::eWarning && message.id != "Loader Message");
}

bool isFinding(const Message& message) {
    return message.severity >= Severity::eWarning &&
           (message.types & (MessageType::eValidation | MessageType::ePerformance));
}
// [end filter]

std::string formatMessage(const Message& message) {
    std::string text =
        fmt::format("[Vulkan {}] {}\n  {}", vk::to_string(message.severity), message.id, message.text);
    for (const std::string& object : message.objects) {
        text += fmt::format("\n  Object: \"{}\"", object);
    }
    return text;
}

MessageLog::MessageLog(Findings& findings, MessageFilter filter, const std::string& file)
    : findings_{findings}, filter_{std::move(filter)} {
    if (!file.empty()) {
        requireWritable(file);
        file_.open(file, std::ios::app);
    }
}

// [begin messenger-info]
vk::DebugUtilsMessengerCreateInfoEXT MessageLog::messengerInfo() {
    vk::DebugUtilsMessageSeverityFlagsEXT severities = Severity::eWarning | Severity::eError;
    if (filter_.verbose) {
        severities |= Severity::eInfo | Severity::eVerbose;
    }
    return {
        .messageSeverity = severities,
        .messageType = MessageType::eGeneral | MessageType::eValidation | MessageType::ePerformance,
        .pfnUserCallback = onMessage,
        .pUserData = this,
    };
}
// [end messenger-info]

// [begin write]
void MessageLog::write(const Message& message) {
    if (!shouldShow(message, filter_)) {
        return;
    }
    if (isFinding(message)) {
        ++findings_;
    }
    const std::string text = formatMessage(message);
    // The callback runs on whichever thread made the Vulkan call.
    const std::scoped_lock lock{mutex_};
    logLine(text);
    if (file_.is_open()) {
        // Flushed at once, since the call that was reported may be about to crash.
        file_ << text << '\n' << std::flush;
    }
}
// [end write]

} // namespace steps
