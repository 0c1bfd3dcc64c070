#include "challenge/connection.hpp"

namespace steps {

Connection::Connection(const Window& window, const ValidationSettings& settings, Findings& findings)
    : window_{window}, findings_{findings}, instance_{makeInstance(settings)},
      surface_{window.createSurface(instance_->handle)} {}

ValidatedInstance Connection::makeInstance(const ValidationSettings& settings) const {
    return createValidatedInstance({.extensions = window_.requiredExtensions()}, settings, findings_);
}

void Connection::dropSurface() {
    surface_.release();
}

void Connection::renewSurface() {
    surface_ = window_.createSurface(instance_->handle);
}

void Connection::restart(const ValidationSettings& settings) {
    instance_ = makeInstance(settings);
    renewSurface();
}

} // namespace steps
