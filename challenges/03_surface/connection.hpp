#pragma once

#include "02_validation/validation.hpp"
#include "03_surface/window.hpp"

#include <optional>

namespace steps {

/// A window's instance and surface, either of which can be replaced. The window has to outlive it.
class Connection {
public:
    Connection(const Window& window, const ValidationSettings& settings, Findings& findings);

    /// Destroys the surface, if there is one.
    void dropSurface();
    /// Makes a new surface, in place of any that there is.
    void renewSurface();
    /// Replaces the instance by one with these settings. If there is a surface, it is replaced too.
    void restart(const ValidationSettings& settings);

    [[nodiscard]] bool hasSurface() const { return static_cast<bool>(*surface_); }
    [[nodiscard]] bool isValidating() const { return instance_->validating; }

private:
    [[nodiscard]] ValidatedInstance makeInstance(const ValidationSettings& settings) const;

    const Window& window_;
    Findings& findings_;
    std::optional<ValidatedInstance> instance_;
    vk::raii::SurfaceKHR surface_{nullptr};
};

} // namespace steps
