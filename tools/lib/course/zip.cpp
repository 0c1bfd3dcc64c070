#include "course/zip.hpp"

#include "common/error.hpp"
#include "common/files.hpp"
#include "process/process.hpp"

namespace steps {

void writeZip(const std::filesystem::path& zip, const std::filesystem::path& folder,
              const std::vector<std::string>& names) {
    const TemporaryFolder scratch;
    Command pack{
        .words = {STEPS_CMAKE, "-E", "tar", "cf", (scratch.path() / "all.zip").string(), "--format=zip"},
        .directory = folder};
    pack.words.insert(pack.words.end(), names.begin(), names.end());
    if (const Outcome outcome = runCaptured(pack); !outcome.succeeded()) {
        throw Error{"cannot pack the files. Check that the disk has room.\n" + outcome.err};
    }
    replaceFile(zip, readFile(scratch.path() / "all.zip"));
}

} // namespace steps
