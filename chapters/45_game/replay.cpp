#include "45_game/replay.hpp"

#include "common/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <iterator>
#include <sstream>

namespace steps::game {
namespace {

using Words = std::vector<std::string>;

struct Button {
    char letter = 0;
    bool Controls::* held = nullptr;
};

constexpr std::array<Button, 6> buttons{{{'W', &Controls::forward},
                                         {'A', &Controls::left},
                                         {'S', &Controls::back},
                                         {'D', &Controls::right},
                                         {'F', &Controls::shoot},
                                         {'E', &Controls::start}}};

/// In lower case, and without the comment.
Words wordsOf(std::string line) {
    if (const std::size_t at = line.find('\r'); at != std::string::npos && at + 1 < line.size()) {
        throw Error{"it has a carriage return with no line feed. Save the file with LF or CRLF line ends."};
    }
    std::ranges::transform(line, line.begin(), [](unsigned char letter) { return std::tolower(letter); });
    std::istringstream stream{line.substr(0, line.find('#'))};
    return {std::istream_iterator<std::string>{stream}, {}};
}

std::int64_t parseNumber(const std::string& word, const char* what, std::int64_t least, std::int64_t most) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (error != std::errc{} || end != word.data() + word.size() || number < least || number > most) {
        throw Error{fmt::format("{} must be a whole number from {} to {}.", what, least, most)};
    }
    return number;
}

Controls parseButtons(const std::string& word) {
    Controls controls;
    for (const unsigned char letter : word == "-" ? "" : word) {
        const auto button = std::ranges::find(buttons, std::toupper(letter), &Button::letter);
        if (button == buttons.end()) {
            throw Error{"the buttons must be letters from WASDFE, or - for none."};
        }
        controls.*button->held = true;
    }
    return controls;
}

void parseHeader(const Words& words) {
    if (words.size() != 3 || words[0] != "emberwatch" || words[1] != "replay") {
        throw Error{"a replay must begin with 'emberwatch replay 1'. Make one with --record."};
    }
    if (words[2] != "1") {
        throw Error{"this game reads only version 1 of the format. Use the game that recorded the file."};
    }
}

void parseLine(const Words& words, Replay& replay) {
    if (replay.checksum) {
        throw Error{"nothing may follow the checksum. To extend a replay, delete its checksum."};
    }
    if (words.size() == 2 && words[0] == "checksum") {
        replay.checksum = static_cast<std::uint32_t>(parseNumber(words[1], "the checksum", 0, UINT32_MAX));
        return;
    }
    if (words.size() != 4) {
        throw Error{
            "a line must have four words: ticks, buttons, turn and look. An example is '30 WF -50 0'."};
    }
    const auto count = static_cast<std::size_t>(parseNumber(words[0], "the ticks", 1, mostReplayTicks));
    if (replay.ticks.size() + count > mostReplayTicks) {
        throw Error{"a replay can last four hours at most. Delete the lines from here on."};
    }
    Controls controls = parseButtons(words[1]);
    controls.turn = parseNumber(words[2], "the turn", -180 * degree, 180 * degree);
    controls.look = parseNumber(words[3], "the look", -180 * degree, 180 * degree);
    replay.ticks.insert(replay.ticks.end(), count, controls);
}

} // namespace

std::string formatReplay(const Replay& replay) {
    std::string text = "emberwatch replay 1\n# ticks, buttons, turn, look\n";
    for (auto run = replay.ticks.begin(); run != replay.ticks.end();) {
        const auto end =
            std::find_if(run, replay.ticks.end(), [&](const auto& next) { return next != *run; });
        std::string letters;
        for (const Button& button : buttons) {
            if ((*run).*button.held) {
                letters += button.letter;
            }
        }
        text +=
            fmt::format("{} {} {} {}\n", end - run, letters.empty() ? "-" : letters, run->turn, run->look);
        run = end;
    }
    return replay.checksum ? text + fmt::format("checksum {}\n", *replay.checksum) : text;
}

Replay parseReplay(std::string_view text, const std::string& name) {
    // Some editors on Windows begin a file with a byte order mark.
    std::istringstream lines{std::string{text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0)}};
    std::optional<Replay> replay;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        try {
            if (const Words words = wordsOf(line); !words.empty() && replay) {
                parseLine(words, *replay);
            } else if (!words.empty()) {
                parseHeader(words);
                replay.emplace();
            }
        } catch (const Error& error) {
            throw Error{fmt::format("{}, line {}: {}", name, number, error.what())};
        }
    }
    if (!replay) {
        throw Error{fmt::format("{} is empty. Make a replay with --record.", name)};
    }
    return std::move(*replay);
}

} // namespace steps::game
