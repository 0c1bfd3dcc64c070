// The file VKSTEPS_REPORT, in which the simulator tells what it saw. docs/simulator.md gives the format.
#pragma once

#include "common/error.hpp"

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace steps {

/// The first word of a line.
enum class Note {
    started,
    refused,
    finding,
    hint,
    busy,
    frame,
    outOfDate,
    replaced,
    unchecked,
    validated,
    validation,
    more,
    caller,
    idle,
};
inline constexpr std::array noteNames{"started",    "refused",     "finding",  "hint",      "busy",
                                      "frame",      "out-of-date", "replaced", "unchecked", "validated",
                                      "validation", "more",        "caller",   "idle"};

/// A call that was in progress.
struct Caller {
    /// The program's file, or a library's.
    std::string binary;
    /// In that file, as in "0x1a2b".
    std::string address;
};

/// One error or warning, from validation or from the simulator.
struct Finding {
    /// As in "SYNC-HAZARD-READ-AFTER-WRITE", "VUID-vkDestroyDevice-device-05137" or "SIMULATOR-granularity".
    std::string id;
    std::string text;
    /// One more than the frames that had been shown.
    std::uint64_t frame = 0;
    /// The innermost first.
    std::vector<Caller> callers;
};

/// A message without its handles and numbers, which differ between frames and runs. A file's line stays.
std::string withoutNumbers(std::string_view text);

class SimulatorReport {
public:
    explicit SimulatorReport(std::filesystem::path file) : file_{std::move(file)} {}

    /// Reads the lines that have been added, and says whether one of them shows progress.
    bool update();

    bool started = false;
    /// Why the simulator would not start.
    std::optional<Error> refusal;
    std::vector<Finding> findings;
    /// Validation's errors, where the witness is loaded.
    std::vector<Finding> validation;
    /// How many instances the witness did not see validation check.
    int unvalidated = 0;
    /// Whether the program was ended while it waited for events.
    bool idle = false;
    /// What is no mistake in itself, but may be why the program then fails.
    std::vector<Finding> hints;
    /// What the run did not check, or could not simulate.
    std::vector<std::string> unchecked;
    std::uint64_t frames = 0;
    /// Whether the last frame was in a color space other than sRGB.
    bool wideColor = false;
    /// The calls that have returned out-of-date, in order, and whether a new swapchain followed the last.
    std::vector<std::string> outOfDate;
    bool replaced = true;

private:
    void take(Note note, const std::string& first, const std::string& second);

    std::filesystem::path file_;
    std::streamoff position_ = 0;
    /// The list whose last finding the lines `more` and `caller` add to.
    std::vector<Finding> SimulatorReport::* latest_ = &SimulatorReport::findings;
};

} // namespace steps
