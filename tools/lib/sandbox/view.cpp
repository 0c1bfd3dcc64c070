#include "view.hpp"

#include "common/environment.hpp"
#include "layers/found.hpp"

#include <algorithm>

namespace steps {
namespace {

namespace fs = std::filesystem;

bool liesIn(const fs::path& path, const fs::path& folder) {
    return !folder.empty() && (path / "").string().starts_with((folder / "").string());
}

void addAllButSecrets(const fs::path& path, const Paths& secret, Paths& paths) {
    if (std::ranges::none_of(secret, [&](const fs::path& each) { return liesIn(each, path); })) {
        paths.push_back(path);
    } else if (std::ranges::count(secret, path) == 0) {
        for (const fs::directory_entry& inner : fs::directory_iterator{path}) {
            // A link may lead to a secret. Where it does not, its target is on the list anyway.
            if (!inner.is_symlink()) {
                addAllButSecrets(inner, secret, paths);
            }
        }
    }
}

} // namespace

Paths givenPaths(const Confinement& confinement) {
    Paths paths = confinement.readable;
    paths.insert(paths.end(), {getEnvironment("VULKAN_SDK"), found::toolchain});
    std::erase(paths, "");
    return paths;
}

Paths pathsWithoutSecrets(const Confinement& confinement) {
    Paths paths = givenPaths(confinement);
    paths.emplace_back("/proc");
    for (const fs::path path : systemPaths) {
        addAllButSecrets(path, confinement.secret, paths);
    }
    return paths;
}

bool isInEverySandbox(const fs::path& path) {
    const fs::path real = fs::weakly_canonical(fs::absolute(path));
    Paths seen = givenPaths({});
    seen.insert(seen.end(), systemPaths.begin(), systemPaths.end());
    // The course's own folders are always named as secret.
    return !liesIn(real, found::sourceFolder) && !liesIn(real, found::buildFolder) &&
           std::ranges::any_of(
               seen, [&](const fs::path& each) { return liesIn(real, fs::weakly_canonical(each)); });
}

} // namespace steps
