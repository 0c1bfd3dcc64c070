#pragma once

#include "common/program.hpp"
#include "common/vulkan.hpp"

#include <fstream>
#include <mutex>
#include <string>
#include <vector>

namespace steps {

using Severity = vk::DebugUtilsMessageSeverityFlagBitsEXT;
using MessageType = vk::DebugUtilsMessageTypeFlagBitsEXT;

// [begin message]
struct Message {
    Severity severity = Severity::eError;
    vk::DebugUtilsMessageTypeFlagsEXT types;
    /// The message's id. If a rule of Vulkan was broken, this is the rule's VUID.
    std::string id;
    std::string text;
    /// The names of the objects that the message is about. Objects with no name are left out.
    std::vector<std::string> objects;
};

struct MessageFilter {
    /// Also shows what is only information, and the loader's account of its search for drivers and layers.
    bool verbose = false;
    std::vector<std::string> ignoredIds;
};
// [end message]

bool shouldShow(const Message& message, const MessageFilter& filter);

/// Whether the message reports a fault in our program, and not just a fact about this machine.
bool isFinding(const Message& message);

std::string formatMessage(const Message& message);

/// Receives a debug messenger's messages. It has to outlive the instance, and so cannot be moved.
class MessageLog {
public:
    /// Writes to standard error, and also to `file` unless that is empty.
    MessageLog(Findings& findings, MessageFilter filter, const std::string& file);

    /// Describes a messenger that calls this log.
    [[nodiscard]] vk::DebugUtilsMessengerCreateInfoEXT messengerInfo();

    void write(const Message& message);

private:
    Findings& findings_;
    MessageFilter filter_;
    std::mutex mutex_;
    std::ofstream file_;
};

} // namespace steps
