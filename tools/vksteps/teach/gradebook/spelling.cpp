#include "gradebook/spelling.hpp"

#include "formats/encoding.hpp"
#include "formats/text.hpp"

#include <algorithm>
#include <cwctype>
#include <filesystem>

namespace steps {
namespace {

/// For a letter of a legacy code page, and for one whose accent follows it, as macOS writes names.
constexpr char32_t unknownLetter = 0xFFFD;

/// A Latin letter with an accent, or an unknown one.
bool isAccented(char32_t letter) {
    return (letter >= 0xC0 && letter <= 0x24F) || (letter >= 0x1E00 && letter <= 0x1EFF) ||
           letter == unknownLetter;
}

} // namespace

std::vector<Letters> wordsIn(const std::string& text) {
    std::vector<Letters> words(1);
    for (const char32_t letter : std::filesystem::path{validUtf8(text)}.u32string()) {
        const bool isLoneAccent = letter >= 0x300 && letter <= 0x36F;
        if (isLoneAccent && !words.back().empty()) {
            words.back().back() = unknownLetter;
        } else if (std::iswalnum(letter) != 0 || letter == unknownLetter) {
            words.back() += static_cast<char32_t>(std::towlower(letter));
        } else {
            words.emplace_back();
        }
    }
    std::erase(words, Letters{});
    return words;
}

Letters lettersIn(const std::string& text) {
    Letters letters;
    for (const Letters& word : wordsIn(text)) {
        letters += word;
    }
    return letters;
}

std::vector<Letters> spellingsOf(const std::string& name) {
    std::vector<Letters> spellings;
    Letters letters = lettersIn(name);
    for (const Letters& word : wordsIn(name)) {
        spellings.push_back(letters);
        letters.erase(0, word.size()).append(word);
    }
    return spellings;
}

Letters shapeOf(Letters letters) {
    std::ranges::replace_if(letters, isAccented, unknownLetter);
    return letters;
}

bool isSpelledLike(const Letters& given, const Letters& proper) {
    const auto isAlike = [](char32_t one, char32_t other) {
        const auto [low, high] = std::minmax(one, other);
        return one == other ||
               (isAccented(high) && (std::isalpha(std::min<int>(low, 127)) != 0 || high == unknownLetter));
    };
    Letters bare = proper;
    std::erase_if(bare, isAccented);
    return !given.empty() && (given == bare || std::ranges::equal(given, proper, isAlike));
}

std::string identifierKey(const std::string& identifier) {
    const std::optional<std::uint64_t> number = parseWholeNumber(
        identifier.ends_with(".0") ? identifier.substr(0, identifier.size() - 2) : identifier);
    return number ? std::to_string(*number) : lowerCase(identifier);
}

} // namespace steps
