#include "32_shader_tooling/live_effect.hpp"

#include "shaders/starter.glsl.h"

namespace steps {

LiveEffect::LiveEffect(const Gpu& gpu, const EffectSetting& setting, std::size_t framesInFlight,
                       const std::filesystem::path& file, Listener listener)
    : gpu_{gpu}, setting_{setting}, listener_{std::move(listener)}, inUse_(framesInFlight) {
    const std::string name = file.string();
    const std::optional<std::string> text = tryToRead(file);
    if (text) {
        tryToReplace({.name = name, .text = *text});
    }
    if (!newest_) {
        newest_ = std::make_shared<Effect>(gpu, setting, ShaderSource{"starter.glsl", shaders::starterGlsl});
        listener_(newest_.get(), "");
    }
    if (!file.empty()) {
        watcher_.emplace(file, text, [this, name](const std::string& saved) { tryToReplace({name, saved}); });
    }
}

// [begin replace]
void LiveEffect::tryToReplace(const ShaderSource& source) {
    std::shared_ptr<const Effect> effect;
    try {
        // Compiling is slow, so it happens before we take the lock or change anything.
        effect = std::make_shared<Effect>(gpu_, setting_, source);
    } catch (const std::exception& error) {
        listener_(nullptr, error.what());
        return;
    }
    {
        const std::scoped_lock lock{mutex_};
        newest_ = effect;
    }
    listener_(effect.get(), "");
}
// [end replace]

// [begin record]
void LiveEffect::record(const Frame& frame, bool sketch) {
    std::unique_lock lock{mutex_};
    const std::shared_ptr<const Effect> effect = newest_;
    lock.unlock();
    // This slot's last frame is done. If it was the last to use an old effect, that is destroyed here.
    inUse_[frame.slot] = effect;
    effect->record(frame, sketch);
}
// [end record]

} // namespace steps
