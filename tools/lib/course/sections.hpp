// The book's pages, cut at their headings, for `explain` to look things up in.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace steps {

struct Section {
    std::string heading;
    /// Each is on one line. Tables and lists have one for each row.
    std::vector<std::string> paragraphs;
    std::string code;
};

/// One for each heading of the second level, with those below it.
std::vector<Section> readSections(const std::filesystem::path& page);

/// With the text of each link in its place, and with no marks for code or emphasis.
std::string withoutMarkdown(const std::string& text);

} // namespace steps
