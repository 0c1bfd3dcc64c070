#include "formats/text.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <sstream>

namespace steps {

std::string lowerCase(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return text;
}

std::string replaceAll(std::string_view text, std::string_view from, std::string_view to) {
    std::string replaced;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from)) {
        replaced.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return replaced.append(text);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(separator), text.size());
        parts.emplace_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return parts;
}

std::optional<std::uint64_t> parseWholeNumber(std::string_view text) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional{number} : std::nullopt;
}

std::string prefixLines(std::string_view text, std::string_view prefix) {
    std::string result;
    for (const std::string& line : split(text, '\n')) {
        result.append(prefix).append(line).append("\n");
    }
    return result;
}

std::string wrapWords(std::string_view text, std::size_t width) {
    std::string wrapped;
    std::size_t column = 0;
    std::istringstream words{std::string{text}};
    for (std::string word; words >> word;) {
        if (column > 0) {
            const bool fits = column + 1 + word.size() <= width;
            wrapped += fits ? ' ' : '\n';
            column = fits ? column + 1 : 0;
        }
        wrapped += word;
        column += word.size();
    }
    return wrapped + '\n';
}

std::string firstLines(std::string_view text, std::size_t count, std::size_t longestLine) {
    const std::vector<std::string> lines = split(text, '\n');
    std::string result;
    for (std::size_t index = 0; index < std::min(count, lines.size()); ++index) {
        result += lines[index].substr(0, longestLine) + (lines[index].size() > longestLine ? "...\n" : "\n");
    }
    if (lines.size() > count) {
        result += "[and " + std::to_string(lines.size() - count) + " more lines]\n";
    }
    return result;
}

std::string printable(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' && letter != '\n' && letter != '\t'; }, '?');
    // U+0080 to U+009F are control characters too.
    for (std::size_t at = text.find('\xC2'); at < text.size(); at = text.find('\xC2', at + 1)) {
        if ((text[at + 1] & 0xE0) == 0x80) {
            text.replace(at, 2, "?");
        }
    }
    return text;
}

bool nestsTooDeep(std::string_view json) {
    int depth = 0;
    bool inString = false;
    for (std::size_t at = 0; at < json.size() && depth <= 64; ++at) {
        const char letter = json[at];
        if (letter == '"') {
            inString = !inString;
        } else if (inString) {
            at += letter == '\\' ? 1 : 0;
        } else if (letter == '[' || letter == '{') {
            ++depth;
        } else if ((letter == ']' || letter == '}') && depth > 0) {
            --depth;
        }
    }
    return depth > 64;
}

std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t index = 1; index < row.size(); ++index) {
            const std::size_t replaced = diagonal + (letter == to[index - 1] ? 0 : 1);
            diagonal = row[index];
            row[index] = std::min({replaced, row[index] + 1, row[index - 1] + 1});
        }
    }
    return row.back();
}

} // namespace steps
