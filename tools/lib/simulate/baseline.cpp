#include "simulate/baseline.hpp"

#include "common/files.hpp"
#include "formats/text.hpp"
#include "formats/toml_fields.hpp"

#include <cctype>
#include <sstream>

namespace steps {
namespace {

constexpr std::string_view mendTheBaseline = "See docs/simulate-in-ci.md for the format.";

/// To accept this would make a run clean in which nothing was checked.
constexpr std::string_view neverKnown = "SIMULATOR-unchecked";

/// A baseline outlasts edits, so even a line's number does not count.
std::string lastingGistOf(std::string_view text) {
    std::string gist = withoutNumbers(validUtf8(text));
    std::erase_if(gist, [](char letter) { return (letter >= '0' && letter <= '9') || letter == ' '; });
    return gist;
}

/// In whole words, so that "draw" is not found in "drawShadows".
bool isAt(const Place& place, const std::string& part) {
    const std::string names = ' ' + place.function + ' ' + place.file + ' ' + place.caller.binary + ' ';
    const auto isInAWord = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    const auto splitsAWord = [&](std::size_t at) { return isInAWord(names[at - 1]) && isInAWord(names[at]); };
    for (std::size_t at = names.find(part, 1); at != std::string::npos; at = names.find(part, at + 1)) {
        if (!splitsAWord(at) && !splitsAWord(at + part.size())) {
            return true;
        }
    }
    return false;
}

std::string tomlLine(std::string_view key, const std::string& text) {
    std::ostringstream line;
    line << key << " = " << toml::toml_formatter{toml::value{validUtf8(text)}, toml::format_flags::none}
         << '\n';
    return text.empty() ? "" : line.str();
}

} // namespace

Baseline::Baseline(std::filesystem::path file, bool grows) : file_{std::move(file)}, grows_{grows} {
    if (grows_) {
        requireWritable(file_);
        if (!std::filesystem::exists(file_)) {
            return;
        }
    }
    const toml::table table = parseToml(file_, mendTheBaseline);
    const Fields fields{table, file_, mendTheBaseline};
    fields.requireVersion();
    fields.allowOnly({"version", "known"});
    const std::vector<Fields> known = fields.tables("known");
    if (grows_ && table.contains("known") && (known.empty() || known.front().table.is_inline())) {
        fields.fail("known", "must be written as [[known]] tables, for more to be added");
    }
    for (const Fields& entry : known) {
        entry.allowOnly({"id", "text", "place", "profiles", "reason"});
        const auto optional = [&](std::string_view key) {
            return entry.table.contains(key) ? entry.text(key) : "";
        };
        if (entry.text("id") == neverKnown) {
            entry.fail("id", "cannot be SIMULATOR-unchecked, since such a run proves nothing");
        }
        if (entry.table.contains("text") && lastingGistOf(entry.text("text")).empty()) {
            entry.fail("text", "needs words, since numbers are not compared");
        }
        if (entry.table.contains("profiles") && entry.texts("profiles").empty()) {
            entry.fail("profiles", "needs one name or more. Leave it out for all profiles");
        }
        entries_.push_back({.id = entry.text("id"),
                            .text = optional("text"),
                            .place = optional("place"),
                            .profiles = entry.texts("profiles"),
                            .line = entry.table.source().begin.line});
    }
}

bool Baseline::Entry::isFor(const std::string& profile) const {
    return profiles.empty() || std::ranges::count(profiles, profile) > 0;
}

bool Baseline::accepts(const Finding& finding, const std::vector<Place>& backtrace,
                       const std::string& profile) {
    const std::string gist = lastingGistOf(finding.text);
    bool isKnown = false;
    for (Entry& entry : entries_) {
        const auto isThere = [&](const Place& place) { return isAt(place, entry.place); };
        if (entry.id == finding.id && entry.isFor(profile) &&
            gist.find(lastingGistOf(entry.text)) != std::string::npos &&
            (entry.place.empty() || std::ranges::any_of(backtrace, isThere))) {
            isKnown = entry.used = true;
        }
    }
    if (isKnown || !grows_ || finding.id == neverKnown) {
        return isKnown;
    }
    entries_.push_back({.id = finding.id,
                        .text = finding.text.substr(0, finding.text.find('\n')),
                        .place = backtrace.empty() ? "" : backtrace.front().lastingName(),
                        .used = true});
    return true;
}

std::size_t Baseline::save() const {
    const bool exists = std::filesystem::exists(file_);
    const Decoded old{exists ? readFile(file_) : "version = 1\n"};
    std::string added = old.utf8.ends_with('\n') ? "" : "\n";
    std::size_t count = 0;
    for (const Entry& entry : entries_) {
        if (entry.line == 0) {
            added += "\n[[known]]\n" + tomlLine("id", entry.id) + tomlLine("place", entry.place) +
                     tomlLine("text", entry.text);
            ++count;
        }
    }
    if (count > 0 || !exists) {
        const bool hasCrlf = old.utf8.find("\r\n") != std::string::npos;
        saveFile(file_, old.encode(old.utf8 + (hasCrlf ? replaceAll(added, "\n", "\r\n") : added)));
    }
    return count;
}

std::vector<std::string> Baseline::unused(const std::vector<std::string>& profiles) const {
    std::vector<std::string> lines;
    for (const Entry& entry : entries_) {
        if (!entry.used &&
            std::ranges::any_of(profiles, [&](const std::string& name) { return entry.isFor(name); })) {
            lines.push_back(fmt::format("{}:{}: {}", file_.string(), entry.line, printable(entry.id)));
        }
    }
    return lines;
}

} // namespace steps
