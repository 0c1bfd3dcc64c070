#include "course/sections.hpp"

#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace steps {

std::vector<Section> readSections(const std::filesystem::path& page) {
    std::vector<Section> sections;
    bool isInCode = false;
    bool isInParagraph = false;
    for (const std::string& line : split(readText(page), '\n')) {
        const bool isFence = line.starts_with("```");
        isInCode = isInCode != isFence;
        const bool isProse = !isInCode && !isFence && line.find_first_of("#<!") != 0 && !line.empty();
        if (!isInCode && line.starts_with("## ")) {
            sections.push_back({.heading = line.substr(3)});
        } else if (sections.empty()) {
            continue;
        } else if (isInCode) {
            sections.back().code += line + '\n';
        } else if (isProse && isInParagraph && !line.starts_with('|') && !line.starts_with("- ")) {
            sections.back().paragraphs.back() +=
                ' ' + line.substr(std::min(line.find_first_not_of(' '), line.size()));
        } else if (isProse) {
            sections.back().paragraphs.push_back(line);
        }
        isInParagraph = isProse;
    }
    return sections;
}

std::string withoutMarkdown(const std::string& text) {
    std::string plain = replaceAll(replaceAll(text, "**", ""), "`", "");
    for (std::size_t at = plain.find("]("); at != std::string::npos; at = plain.find("](", at)) {
        plain.erase(at, plain.find(')', at) - at + 1);
        if (const std::size_t opening = plain.rfind('[', at - 1); opening != std::string::npos) {
            plain.erase(opening, 1);
            --at;
        }
    }
    return plain;
}

} // namespace steps
