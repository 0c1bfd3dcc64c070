#pragma once

#include "32_shader_tooling/effect.hpp"
#include "32_shader_tooling/watcher.hpp"

#include <memory>

namespace steps {

/// An effect that follows a file. It is the built-in one until that file has first compiled.
class LiveEffect {
public:
    /// Called after each compilation, on the thread that ran it: with the new effect, or with null and the
    /// error.
    using Listener = std::function<void(const Effect*, const std::string& error)>;

    /// With an empty path, the built-in effect is used all the time.
    LiveEffect(const Gpu& gpu, const EffectSetting& setting, std::size_t framesInFlight,
               const std::filesystem::path& file, Listener listener);

    /// Uses the frame's image as a colorTarget.
    void record(const Frame& frame, bool sketch);

private:
    void tryToReplace(const ShaderSource& source);

    const Gpu& gpu_;
    EffectSetting setting_;
    Listener listener_;
    // [begin members]
    std::mutex mutex_;
    std::shared_ptr<const Effect> newest_;
    /// What each frame in flight was recorded with. Only the main thread touches these.
    std::vector<std::shared_ptr<const Effect>> inUse_;
    /// The watcher is declared last, so that its thread ends before the other members are destroyed.
    std::optional<Watcher> watcher_;
    // [end members]
};

} // namespace steps
