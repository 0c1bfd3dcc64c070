#include "challenge/connection.hpp"

namespace steps {

Connection::Connection(const Window& window, const ValidationSettings& settings, Findings& findings)
    : window_{window}, findings_{findings}, instance_{makeInstance(settings)},
      surface_{window.createSurface(instance_->handle)} {}

ValidatedInstance Connection::makeInstance(const ValidationSettings& settings) const {
    return createValidatedInstance({.extensions = window_.requiredExtensions()}, settings, findings_);
}

void Connection::dropSurface() {
    // release() would only let go of the handle, and destroy nothing.
    surface_.clear();
}

void Connection::renewSurface() {
    // An assignment makes the new surface before it destroys the old.
    dropSurface();
    surface_ = window_.createSurface(instance_->handle);
}

void Connection::restart(const ValidationSettings& settings) {
    const bool hadSurface = hasSurface();
    dropSurface();
    // A destructor takes the members from the last to the first. An assignment would replace the log first.
    instance_.reset();
    instance_.emplace(makeInstance(settings));
    if (hadSurface) {
        renewSurface();
    }
}

} // namespace steps
