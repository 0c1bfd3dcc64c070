#pragma once

#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

namespace steps::simulator {

/// Writes JSON on one line. A full library would take longer to compile than the whole layer does.
class Json {
public:
    void open(char bracket) { literal({&bracket, 1}); }
    void close(char bracket) { text_ += bracket; }
    void key(std::string_view name) {
        text(name);
        text_ += ':';
    }

    void literal(std::string_view word) {
        if (!text_.empty() && text_.back() != '{' && text_.back() != '[' && text_.back() != ':') {
            text_ += ',';
        }
        text_ += word;
    }

    /// JSON has no infinity and no NaN, so those become null.
    template <typename Number>
    void number(Number value) {
        char digits[32];
        const char* end = std::to_chars(digits, digits + sizeof digits, value).ptr;
        literal(std::isfinite(static_cast<double>(value)) ? std::string_view(digits, end - digits) : "null");
    }

    void text(std::string_view value) {
        literal("\"");
        while (!value.empty()) {
            const std::size_t plain = plainLength(value);
            const std::size_t length = plain > 0 ? plain : characterLength(value);
            if (length == 0) {
                text_ += "\\ufffd";
            } else if (static_cast<unsigned char>(value[0]) < ' ' || value[0] == '"' || value[0] == '\\') {
                text_ += "\\u00" + hex(value.substr(0, 1));
            } else {
                text_ += value.substr(0, length);
            }
            value.remove_prefix(length == 0 ? 1 : length);
        }
        text_ += '"';
    }

    static std::string hex(std::string_view bytes) {
        std::string digits;
        for (const unsigned char byte : bytes) {
            digits += "0123456789abcdef"[byte / 16];
            digits += "0123456789abcdef"[byte % 16];
        }
        return digits;
    }

    [[nodiscard]] const std::string& str() const { return text_; }

private:
    /// The bytes at the start that are ASCII and need no escape. Most texts have no others.
    static std::size_t plainLength(std::string_view text) {
        const char* const first = text.data();
        const char* const end = first + text.size();
        const char* next = first;
        while (next != end && *next >= ' ' && *next <= '~' && *next != '"' && *next != '\\') {
            ++next;
        }
        return static_cast<std::size_t>(next - first);
    }

    /// The bytes of the first character, or 0 where they are not UTF-8, which a reader would refuse.
    static std::size_t characterLength(std::string_view text) {
        const auto first = static_cast<unsigned char>(text[0]);
        if (first < 0x80) {
            return 1;
        }
        const std::size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
        char32_t code = first & (0xFF >> length);
        for (std::size_t at = 1; at < length; ++at) {
            if (at >= text.size() || (text[at] & 0xC0) != 0x80) {
                return 0;
            }
            code = (code << 6) | (text[at] & 0x3F);
        }
        const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
        const bool isSurrogate = code >= 0xD800 && code <= 0xDFFF;
        return first >= 0xC0 && code >= least && code <= 0x10FFFF && !isSurrogate ? length : 0;
    }

    std::string text_;
};

} // namespace steps::simulator
