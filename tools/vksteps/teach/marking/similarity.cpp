// A source becomes a set of fingerprints: hashes of its runs of tokens, in which all of its own names are
// alike.
#include "marking/similarity.hpp"

#include "common/files.hpp"
#include "course/starter.hpp"
#include "course/toml_files.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace steps {
namespace {

using Prints = std::vector<std::uint32_t>;

constexpr std::size_t runLength = 14;
/// One fingerprint in this many is kept, and always the same ones.
constexpr std::uint32_t oneIn = 3;
/// A source with fewer of its own says too little, about 150 tokens.
constexpr std::size_t fewestPrints = 50;
constexpr int leastPercent = 70;

/// FNV-1a.
std::uint32_t hashOf(std::string_view token) {
    std::uint32_t hash = 0x811C9DC5;
    for (const unsigned char letter : token) {
        hash = (hash ^ letter) * 0x01000193;
    }
    return hash;
}

bool isInWord(unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter >= 0x80;
}

/// The length of what starts the text: a comment, a line for the preprocessor, a literal, a word or a sign.
std::size_t lengthOfToken(std::string_view text) {
    std::size_t end = 1;
    if (text.starts_with("//") || text.starts_with('#')) {
        end = text.find('\n');
    } else if (text.starts_with("/*")) {
        end = std::min(text.find("*/", 2), text.size()) + 2;
    } else if (text.front() == '"' || text.front() == '\'') {
        for (; end < text.size() && text[end] != text.front() && text[end] != '\n'; ++end) {
            end += text[end] == '\\' ? 1 : 0;
        }
        ++end;
    } else if (isInWord(text.front())) {
        const bool isNumber = std::isdigit(static_cast<unsigned char>(text.front())) != 0;
        while (end < text.size() &&
               (isInWord(text[end]) || (isNumber && (text[end] == '.' || text[end] == '\'')))) {
            ++end;
        }
    } else if (text.starts_with("::")) {
        end = 2;
    }
    return std::min(end, text.size());
}

/// For C++ and GLSL alike. What can be added or dropped at will is left out, and what can be renamed is
/// "name".
std::vector<std::uint32_t> tokensOf(std::string_view text) {
    static const std::set<std::string_view> ignored{"{", "}", "const", "constexpr", "static", "inline"};
    static const std::set<std::string_view> keywords{"if",   "else",   "for",   "while",  "switch",
                                                     "case", "return", "break", "struct", "class",
                                                     "void", "layout", "using", "throw"};
    std::vector<std::uint32_t> tokens;
    std::string_view last;
    bool isInLibrary = false;
    while (!text.empty()) {
        const std::string_view token = text.substr(0, lengthOfToken(text));
        text.remove_prefix(token.size());
        const auto first = static_cast<unsigned char>(token.front());
        if (std::isspace(first) != 0 || first == '#' || token.starts_with("//") || token.starts_with("/*") ||
            ignored.contains(token)) {
            continue;
        }
        isInLibrary = token == "vk" || token == "std" || token == "glm" ||
                      (isInLibrary && (token == "::" || last == "::"));
        const bool isName = isInWord(first) && !isInLibrary && !keywords.contains(token);
        tokens.push_back(hashOf(first == '"' || first == '\'' ? "text"
                                : std::isdigit(first) != 0    ? "number"
                                : isName                      ? "name"
                                                              : token));
        last = token;
    }
    return tokens;
}

/// In order, and without those of `leftOut`.
Prints printsOf(const Sources& sources, const Prints& leftOut) {
    Prints prints;
    for (const auto& [name, text] : sources) {
        const std::vector<std::uint32_t> tokens = tokensOf(text);
        for (std::size_t start = 0; start + runLength <= tokens.size(); ++start) {
            std::uint32_t hash = 0;
            for (std::size_t at = start; at < start + runLength; ++at) {
                hash = (hash ^ hash >> 15) * 0x9E3779B1 + tokens[at];
            }
            if (hash % oneIn == 0 && !std::binary_search(leftOut.begin(), leftOut.end(), hash)) {
                prints.push_back(hash);
            }
        }
    }
    std::ranges::sort(prints);
    return {prints.begin(), std::unique(prints.begin(), prints.end())};
}

/// How much of the smaller is in the other, so that padding hides nothing.
int percentShared(const Prints& one, const Prints& other) {
    const std::size_t smaller = std::min(one.size(), other.size());
    Prints shared;
    std::set_intersection(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(shared));
    return smaller < fewestPrints ? 0 : static_cast<int>(100 * shared.size() / smaller);
}

/// Finds the few earlier submissions that are worth comparing with.
class PrintIndex {
public:
    std::vector<std::size_t> add(const Prints& prints, std::size_t owner) {
        std::map<std::size_t, std::size_t> votes;
        for (const std::uint32_t print : prints) {
            std::vector<std::uint32_t>& owners = owners_[print];
            for (const std::uint32_t other : owners) {
                ++votes[other];
            }
            // One that so many have is an idiom, or is being passed around, and those first few show it.
            if (owners.size() < 12) {
                owners.push_back(static_cast<std::uint32_t>(owner));
            }
        }
        std::multimap<std::size_t, std::size_t, std::greater<>> byVotes;
        for (const auto& [other, count] : votes) {
            byVotes.emplace(count, other);
        }
        std::vector<std::size_t> nearest;
        for (auto entry = byVotes.begin(); entry != byVotes.end() && nearest.size() < 4; ++entry) {
            nearest.push_back(entry->second);
        }
        return nearest;
    }

private:
    std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> owners_;
};

/// A private assignment may be a changed copy of ours, whose solutions anyone can read.
std::vector<std::pair<std::string, Sources>> solutionsOf(const Course& course, const Unit& unit) {
    std::vector<std::pair<std::string, Sources>> solutions;
    const std::filesystem::path ours = course.source / "assignments" / unit.id;
    if (unit.folder != ours && unit.hasSolution()) {
        solutions.emplace_back("your own solution", solvedSources(unit));
    }
    for (const auto& [name, folder] :
         {std::pair{"the public solution", "solution"}, {"the second public solution", "second"}}) {
        if (std::filesystem::exists(ours / folder)) {
            solutions.emplace_back(
                name,
                takeSources(readManifest(ours / "assignment.toml", UnitKind::assignment), ours / folder));
        }
    }
    return solutions;
}

} // namespace

std::vector<Resemblance> findResemblances(const Course& course, const Unit& unit,
                                          const std::vector<Marked>& submissions) {
    const Prints starter = printsOf(starterSources(unit), {});
    std::vector<std::pair<std::string, Prints>> solutions;
    for (const auto& [name, sources] : solutionsOf(course, unit)) {
        solutions.emplace_back(name, printsOf(sources, starter));
    }
    std::vector<Resemblance> found;
    std::vector<Prints> all;
    all.reserve(submissions.size());
    PrintIndex index;
    for (const Marked& marked : submissions) {
        Sources sources;
        for (const auto& [name, file] : marked.sources) {
            sources[name] = readFile(file);
        }
        const Prints& prints = all.emplace_back(printsOf(sources, starter));
        const auto compare = [&](const std::string& name, const Prints& other) {
            if (const int percent = percentShared(prints, other); percent >= leastPercent) {
                found.push_back({marked.student.name, name, percent});
            }
        };
        for (const auto& [name, other] : solutions) {
            compare(name, other);
        }
        for (const std::size_t other : index.add(prints, all.size() - 1)) {
            compare(submissions[other].student.name, all[other]);
        }
    }
    std::ranges::stable_sort(found, std::greater{}, &Resemblance::percent);
    return found;
}

} // namespace steps
