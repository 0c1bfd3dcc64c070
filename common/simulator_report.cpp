#include "common/simulator_report.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace steps {

std::string withoutNumbers(std::string_view text) {
    const auto isLetter = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    std::string gist;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t start = std::min(text.find_first_of("0123456789", at), text.size());
        gist += text.substr(at, start - at);
        const bool isHex = text.substr(start).starts_with("0x");
        at = std::min(text.find_first_not_of(isHex ? "x0123456789abcdefABCDEF" : "0123456789", start),
                      text.size());
        if (start >= 2 && text[start - 1] == ':' && isLetter(text[start - 2])) {
            gist += text.substr(start, at - start);
        }
    }
    return gist;
}

bool SimulatorReport::update() {
    std::ifstream stream{file_, std::ios::binary};
    stream.seekg(position_);
    bool progress = false;
    // A line with no end is still being written.
    for (std::string line; std::getline(stream, line) && !stream.eof(); position_ = stream.tellg()) {
        std::istringstream fields{line};
        std::string name;
        std::string first;
        std::string second;
        std::getline(std::getline(std::getline(fields, name, '\t'), first, '\t'), second);
        const auto note = static_cast<Note>(std::ranges::find(noteNames, name) - noteNames.begin());
        progress = progress || note == Note::busy || note == Note::frame;
        take(note, first, second);
    }
    return progress;
}

void SimulatorReport::take(Note note, const std::string& first, const std::string& second) {
    switch (note) {
    case Note::started:
        started = true;
        ++unvalidated;
        break;
    case Note::validated:
        --unvalidated;
        break;
    case Note::refused:
        refusal.emplace(second, first == "2" ? exitUsage : exitFailed);
        break;
    case Note::finding:
    case Note::validation:
        latest_ = note == Note::finding ? &SimulatorReport::findings : &SimulatorReport::validation;
        (this->*latest_).push_back({.id = first, .text = second, .frame = frames + 1});
        break;
    case Note::more:
    case Note::caller:
        if (std::vector<Finding>& list = this->*latest_; !list.empty() && note == Note::more) {
            list.back().text += '\n' + second;
        } else if (!list.empty()) {
            list.back().callers.push_back({.binary = second, .address = first});
        }
        break;
    case Note::hint:
        hints.push_back({.id = first, .text = second, .frame = frames + 1});
        break;
    case Note::idle:
        idle = true;
        break;
    case Note::frame:
        ++frames;
        wideColor = second != "srgb";
        break;
    case Note::outOfDate:
        outOfDate.push_back(first);
        replaced = false;
        break;
    case Note::replaced:
        replaced = true;
        break;
    case Note::unchecked:
        unchecked.push_back(second);
        break;
    default:
        break;
    }
}

} // namespace steps
