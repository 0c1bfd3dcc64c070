#include "course/submission.hpp"

#include "formats/encoding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>

namespace steps {

namespace fs = std::filesystem;

std::string readSource(const fs::path& file) {
    std::string text = readText(file);
    // In Shift-JIS, Big5 and GBK, the second byte of a letter can be that of a backslash. At the end of a
    // comment, it would swallow the next line.
    for (std::size_t at = text.find("\\\n", 1); at != std::string::npos; at = text.find("\\\n", at + 1)) {
        if (static_cast<unsigned char>(text[at - 1]) >= 0x80) {
            text[at] = '?';
        }
    }
    return text;
}

std::string withPresentNames(const Unit& unit, std::string source) {
    const auto isInWord = [&](std::size_t at) {
        return at < source.size() &&
               (std::isalnum(static_cast<unsigned char>(source[at])) != 0 || source[at] == '_');
    };
    for (const auto& [old, present] : unit.renamed) {
        for (std::size_t at = source.find(old); at < source.size(); at = source.find(old, at + 1)) {
            if ((at == 0 || !isInWord(at - 1)) && !isInWord(at + old.size())) {
                source.replace(at, old.size(), present);
                at += present.size() - 1;
            }
        }
    }
    return source;
}

Sources takeSources(const Unit& unit, const fs::path& folder) {
    Sources sources;
    std::vector<std::string> missing;
    for (const std::string& name : unit.edit) {
        const fs::file_status status = fs::symlink_status(folder / name);
        if (!fs::exists(status)) {
            missing.push_back(name);
        } else if (!fs::is_regular_file(status)) {
            throw Rejected{name + notAFileWords};
        } else if (fs::file_size(folder / name) > largestSource) {
            throw Rejected{name + tooLargeWords};
        } else {
            sources[name] = readSource(folder / name);
        }
    }
    if (!missing.empty()) {
        throw Rejected{
            fmt::format("Missing: {}. The folder must hold {}, by these names and not in a subfolder.",
                        fmt::join(missing, ", "), fmt::join(unit.edit, ", "))};
    }
    return sources;
}

} // namespace steps
