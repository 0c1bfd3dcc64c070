#include "common/simulator_report.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace steps {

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
        break;
    case Note::refused:
        refusal.emplace(second, first == "2" ? exitUsage : exitFailed);
        break;
    case Note::finding:
    case Note::hint:
        (note == Note::finding ? findings : hints).push_back({.id = first, .text = second});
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
