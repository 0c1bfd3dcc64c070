#include "formats/text.hpp"

#include "common/files.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <sstream>

namespace steps {
namespace {

using namespace std::string_view_literals;

bool isCharacter(char32_t code) {
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

void appendUtf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80 >> following) | (code >> (6 * following)));
    for (int index = following - 1; index >= 0; --index) {
        text += static_cast<char>(0x80 | ((code >> (6 * index)) & 0x3F));
    }
}

/// From UTF-16 or UTF-32, whose units are `width` bytes each.
std::string fromWide(std::string_view bytes, std::size_t width, bool bigEndian) {
    const auto unitAt = [&](std::size_t start) {
        char32_t unit = 0;
        for (std::size_t index = 0; index < width && start + width <= bytes.size(); ++index) {
            unit = unit << 8 |
                   static_cast<unsigned char>(bytes[start + (bigEndian ? index : width - 1 - index)]);
        }
        return unit;
    };
    std::string text;
    for (std::size_t start = 0; start + width <= bytes.size(); start += width) {
        char32_t code = unitAt(start);
        if (code >> 10 == 0xD800 >> 10 && unitAt(start + width) >> 10 == 0xDC00 >> 10) {
            start += width;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unitAt(start) & 0x3FF));
        }
        appendUtf8(text, isCharacter(code) ? code : U'\uFFFD');
    }
    return text;
}

std::string toUtf8(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return fromWide(bytes, 4, bytes[0] == '\0');
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return fromWide(bytes, 2, bytes[0] == '\xFE');
    }
    // Our formats all start with an ASCII character, which in UTF-16 has a zero byte on one side.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
        return fromWide(bytes, 2, bytes[0] == '\0');
    }
    return std::string{bytes};
}

} // namespace

std::string decodeText(std::string_view bytes) {
    const std::string utf8 = toUtf8(bytes);
    std::string_view rest = utf8;
    while (rest.starts_with("\xEF\xBB\xBF")) {
        rest.remove_prefix(3);
    }
    if (rest.ends_with('\x1A')) { // the end-of-file mark of DOS
        rest.remove_suffix(1);
    }
    std::string text;
    char previous = '\0';
    for (const char letter : rest) {
        if (letter != '\n' || previous != '\r') {
            text += letter == '\r' ? '\n' : letter;
        }
        previous = letter;
    }
    return text;
}

std::string readText(const std::filesystem::path& file) {
    return decodeText(readFile(file));
}

std::string validUtf8(std::string_view text) {
    std::string valid;
    while (!text.empty()) {
        const auto first = static_cast<unsigned char>(text[0]);
        const std::size_t length = first < 0xC0 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
        char32_t code = length == 1 ? first : first & (0x7F >> length);
        for (const char following : text.substr(1, length - 1)) {
            code = code << 6 | (following & 0x3F);
        }
        // Whatever is malformed comes out differently when it is encoded again.
        std::string again;
        appendUtf8(again, code);
        const bool isValid = isCharacter(code) && again == text.substr(0, length);
        valid += isValid ? again : "\xEF\xBF\xBD";
        text.remove_prefix(isValid ? again.size() : 1);
    }
    return valid;
}

std::string lowerCase(std::string text) {
    for (char& letter : text) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return text;
}

std::string replaceAll(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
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
