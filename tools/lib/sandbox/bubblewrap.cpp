#include "bubblewrap.hpp"

#include "view.hpp"

#include <unistd.h>

#include <set>

namespace steps {

std::vector<std::string> bubblewrapWords(const Confinement& confinement,
                                         const std::filesystem::path& directory) {
    namespace fs = std::filesystem;
    // As process 1, the warden is out of reach of signals, and all else ends when it does.
    std::vector<std::string> words{"bwrap",         "--unshare-net",     "--unshare-pid", "--unshare-ipc",
                                   "--unshare-uts", "--die-with-parent", "--new-session", "--as-pid-1"};
    const auto add = [&](std::initializer_list<std::string> more) { words.insert(words.end(), more); };
    // Root needs no user namespace, and without one the warden can become a real user with no rights.
    if (geteuid() != 0) {
        add({"--unshare-user"});
    }
    std::set<fs::path> made;
    const auto bind = [&](const char* how, const fs::path& path) {
        fs::path above;
        // Left to itself, bubblewrap makes these for the owner alone.
        for (const fs::path& part : path.parent_path()) {
            above /= part;
            if (made.insert(above).second && above.has_relative_path()) {
                add({"--dir", above});
            }
        }
        add({how, path, path});
    };
    for (const fs::path path : systemPaths) {
        if (fs::is_symlink(path)) {
            add({"--symlink", fs::read_symlink(path), path});
        } else if (fs::exists(path)) {
            bind("--ro-bind", path);
        }
    }
    add({"--proc", "/proc", "--dev", "/dev"});
    // In order, so that a folder is covered before any inside it.
    const std::set<fs::path> secret{confinement.secret.begin(), confinement.secret.end()};
    Paths covered{"/", "/dev"};
    for (const fs::path& folder : secret) {
        if (folder.string().starts_with("/usr/")) {
            add({"--tmpfs", folder});
            covered.push_back(folder);
        }
    }
    const Paths given = givenPaths(confinement);
    const std::set<fs::path> readable{given.begin(), given.end()};
    fs::path last;
    for (const fs::path& path : readable) {
        // What lies in a bound folder is there already, and bubblewrap 0.8 cannot mount over a link.
        if (fs::exists(path) && (last.empty() || !path.string().starts_with((last / "").string()))) {
            bind("--ro-bind", last = path);
        }
    }
    for (const fs::path& folder : confinement.writable) {
        bind("--bind", folder);
    }
    // Each of these is kept in memory, where no limit would count what is written to it.
    for (const fs::path& folder : covered) {
        add({"--remount-ro", folder});
    }
    add({"--chdir", directory, "--"});
    return words;
}

} // namespace steps
