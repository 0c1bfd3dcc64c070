#include "variant/patch.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "formats/encoding.hpp"
#include "process/process.hpp"

namespace steps {

void applyPatch(const std::filesystem::path& patch, const std::filesystem::path& folder) {
    writeFile(folder / ".patch", readText(patch));
    const Outcome patched =
        runCaptured({.words = {"patch", "--quiet", "--force", "-p1", "-i", ".patch"}, .directory = folder});
    if (!patched.succeeded()) {
        throw Error{patch.string() + " does not apply. Make it again.\n" + patched.out + patched.err};
    }
}

} // namespace steps
