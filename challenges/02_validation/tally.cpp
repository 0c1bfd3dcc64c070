#include "challenge/tally.hpp"

#include <algorithm>
#include <span>

namespace steps {

void Tallies::add(const Message& message) {
    const std::scoped_lock lock{mutex};
    auto entry = std::ranges::find(entries, message.id, &TallyEntry::id);
    if (entry == entries.end()) {
        entry = entries.insert(entry, TallyEntry{.id = message.id, .text = message.text});
    }
    ++entry->count;
    entry->severity = std::max(entry->severity, message.severity);
    entry->objects.insert(message.objects.begin(), message.objects.end());
}

MessageTally::MessageTally(const vk::raii::Instance& instance) {
    // A lambda that captures nothing can stand in for a plain function.
    const auto onFinding = [](DebugSeverity severity, DebugTypes, const DebugData* data,
                              void* tallies) -> vk::Bool32 {
        const auto textOf = [](const char* text) { return text != nullptr ? text : ""; };
        Message finding{
            .severity = static_cast<Severity>(severity),
            .id = textOf(data->pMessageIdName),
            .text = textOf(data->pMessage),
        };
        for (const auto& about : std::span{data->pObjects, data->objectCount}) {
            if (const std::string name = textOf(about.pObjectName); !name.empty()) {
                finding.objects.push_back(name);
            }
        }
        static_cast<Tallies*>(tallies)->add(finding);
        return VK_FALSE;
    };
    messenger_ = instance.createDebugUtilsMessengerEXT({
        .messageSeverity = Severity::eWarning | Severity::eError,
        .messageType = MessageType::eValidation | MessageType::ePerformance,
        .pfnUserCallback = onFinding,
        // Not `this`, which changes when the tally is moved.
        .pUserData = tallies_.get(),
    });
}

std::vector<TallyEntry> MessageTally::entries() const {
    const std::scoped_lock lock{tallies_->mutex};
    std::vector<TallyEntry> sorted = tallies_->entries;
    std::ranges::stable_partition(sorted,
                                  [](const TallyEntry& entry) { return entry.severity == Severity::eError; });
    return sorted;
}

} // namespace steps
