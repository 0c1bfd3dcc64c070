#pragma once

#include "02_validation/messages.hpp"

#include <memory>
#include <mutex>
#include <set>

namespace steps {

/// All the messages that had one ID.
struct TallyEntry {
    std::string id;
    unsigned count = 0;
    /// The worst of them.
    Severity severity = Severity::eWarning;
    /// That of the first.
    std::string text;
    /// The names of the objects that any of them was about.
    std::set<std::string> objects;
};

/// What a tally shares with its callback.
struct Tallies {
    /// Counts one finding. Any thread may call it.
    void add(const Message& message);

    std::mutex mutex;
    /// In the order that their IDs were first heard.
    std::vector<TallyEntry> entries;
};

/// Counts an instance's findings for as long as it lives. It can be moved, and has to die before the
/// instance.
class MessageTally {
public:
    /// The instance needs VK_EXT_debug_utils.
    explicit MessageTally(const vk::raii::Instance& instance);

    /// Errors come before warnings, and each in the order that they were first heard.
    [[nodiscard]] std::vector<TallyEntry> entries() const;

private:
    std::unique_ptr<Tallies> tallies_ = std::make_unique<Tallies>();
    vk::raii::DebugUtilsMessengerEXT messenger_{nullptr};
};

} // namespace steps
