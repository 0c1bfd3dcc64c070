// Spares a learner the wait for the files that they have not changed.
#pragma once

#include "course/compile.hpp"

namespace steps {

/// The other files to edit are there to be included.
bool isCompiled(const std::string& name);

/// Copies objects between a scratch folder and the work's cache. With no cache, it does nothing.
class ObjectCache {
public:
    ObjectCache(const Work& work, std::filesystem::path scratch);

    /// Returns false where the file has to be compiled.
    [[nodiscard]] bool restore(const std::string& name) const;
    void keep(const std::string& name) const;

private:
    /// The first line of a kept file: a hash of all that the object depends on, and one of the object.
    [[nodiscard]] std::string sealOf(const std::string& name, const std::string& object) const;

    const Work& work_;
    std::filesystem::path scratch_;
};

} // namespace steps
