// Text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace steps {

/// A file's text, and what it takes to save it in the same way again.
struct Decoded {
    explicit Decoded(std::string_view bytes);

    [[nodiscard]] std::string encode(const std::string& text) const;

    /// Bytes of a legacy code page stay as they are: compilers accept them in comments.
    std::string utf8;
    int encoding = 0;
    bool hasMark = false;
};

/// In UTF-8, with LF at the end of each line.
std::string decodeText(std::string_view bytes);

/// Every file that a person may have saved is read through this.
std::string readText(const std::filesystem::path& file, std::size_t mostBytes = SIZE_MAX);

/// Puts U+FFFD in place of whatever is not UTF-8.
std::string validUtf8(std::string_view text);
/// Replaces the characters that XML has no way to write.
std::string fitForMarkup(const std::string& text);

} // namespace steps
