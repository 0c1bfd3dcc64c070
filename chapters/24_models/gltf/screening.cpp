#include "screening.hpp"

#include "document.hpp"

#include <algorithm>
#include <charconv>

namespace steps::gltf {
namespace {

/// A .glb file is a header of 12 bytes, a chunk of JSON, and perhaps a chunk of data.
std::string_view jsonOfBinary(std::string_view file) {
    const auto wordAt = [&](std::uint64_t offset) {
        if (offset + 4 > file.size()) {
            throw Error{"it is cut short"};
        }
        std::uint64_t word = 0;
        for (std::uint64_t byte = 0; byte < 4; ++byte) {
            word |= std::uint64_t{static_cast<std::uint8_t>(file[offset + byte])} << (8 * byte);
        }
        return word;
    };
    if (wordAt(4) != 2) {
        throw Error{fmt::format("it is glTF {}, not glTF 2", wordAt(4))};
    }
    const std::uint64_t jsonEnd = 20 + wordAt(12);
    const std::uint64_t dataEnd = jsonEnd < wordAt(8) ? jsonEnd + 8 + wordAt(jsonEnd) : jsonEnd;
    if (const std::uint64_t size = std::max(dataEnd, wordAt(8)); size > file.size()) {
        throw Error{fmt::format("it is cut short, at {} of {} bytes", file.size(), size)};
    }
    return file.substr(20, jsonEnd - 20);
}

/// glTF allows 12.0 for a whole number. tinygltf would take that for no number at all, and mostly say
/// nothing.
void dropZeroFraction(std::span<char> fromPoint) {
    const auto end =
        std::find_if(fromPoint.begin() + 1, fromPoint.end(), [](char letter) { return letter != '0'; });
    if (end != fromPoint.end() && std::string_view{",]} \t\r\n"}.find(*end) != std::string_view::npos) {
        std::fill(fromPoint.begin(), end, ' ');
    }
}

void screenOutsideStrings(std::span<char> json) {
    std::int64_t depth = 0;
    bool inString = false;
    for (std::size_t at = 0; at < json.size(); ++at) {
        const char letter = json[at];
        if (letter == '"') {
            inString = !inString;
        } else if (inString) {
            at += letter == '\\' ? 1 : 0;
        } else if (letter == '[' || letter == '{') {
            // tinygltf recurses into nested values, and would overflow the stack.
            requireWithinLimit(std::max<std::int64_t>(++depth, 0), 200, "levels of nesting");
        } else if (letter == ']' || letter == '}') {
            --depth;
        } else if (letter == '.') {
            dropZeroFraction(json.subspan(at));
        }
    }
}

/// tinygltf adds a picture's offset to a pointer before anything has checked it, and a huge one would wrap
/// around.
void requireModestOffsets(std::string_view json) {
    constexpr std::string_view key = "\"byteOffset\"";
    for (std::size_t at = json.find(key); at != std::string_view::npos; at = json.find(key, at + 1)) {
        const std::size_t digits = json.find_first_not_of(": \t\r\n", at + key.size());
        std::uint64_t offset = 0;
        std::from_chars(json.data() + std::min(digits, json.size()), json.data() + json.size(), offset);
        requireWithinLimit(offset, mostFileBytes, "bytes before some data");
    }
}

} // namespace

bool isBinary(std::span<const char> file) {
    return std::string_view{file.data(), file.size()}.starts_with("glTF");
}

void screenFile(std::span<char> file) {
    const std::string_view text{file.data(), file.size()};
    if (text.empty()) {
        throw Error{"it is empty"};
    }
    if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
        throw Error{"it is saved as UTF-16, and glTF has to be UTF-8"};
    }
    const std::string_view json = isBinary(file) ? jsonOfBinary(text) : text;
    screenOutsideStrings(file.subspan(static_cast<std::size_t>(json.data() - file.data()), json.size()));
    requireModestOffsets(json);
}

} // namespace steps::gltf
