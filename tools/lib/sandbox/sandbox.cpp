#include "sandbox/sandbox.hpp"

#include "common/error.hpp"

namespace steps {

namespace fs = std::filesystem;

std::string nameOf(Isolation isolation) {
    return isolation == Isolation::namespaces ? "namespaces" : isolation == Isolation::user ? "user" : "none";
}

std::optional<Isolation> isolationNamed(const std::string& name) {
    for (const Isolation isolation : {Isolation::namespaces, Isolation::user, Isolation::none}) {
        if (nameOf(isolation) == name) {
            return isolation;
        }
    }
    return std::nullopt;
}

void allowPassage(const fs::path& folder) {
    fs::permissions(folder, fs::perms::group_exec | fs::perms::others_exec, fs::perm_options::add);
}

#ifdef _WIN32
// confined.cpp is not built there.
std::string whyUnavailable(Isolation /*isolation*/) {
    return "it needs Linux";
}

Outcome runConfined(Command /*command*/, const Confinement& /*confinement*/) {
    throw Error{"this build has no sandbox, which needs Linux and libseccomp"};
}
#endif

} // namespace steps
