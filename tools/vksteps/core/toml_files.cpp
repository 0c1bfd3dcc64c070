#include "core/toml_files.hpp"

#include "common/error.hpp"
#include "core/text.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

constexpr int formatVersion = 1;

/// One table of a file, with the checks that all our formats share.
struct Fields {
    const toml::table& table;
    const fs::path& file;
    std::string_view nextStep;

    [[noreturn]] void fail(std::string_view key, const std::string& cause) const {
        const toml::node* node = table.get(key);
        const auto line = (node != nullptr ? node->source() : table.source()).begin.line;
        throw Error{fmt::format("{}:{}: '{}' {}. {}", file.string(), line, key, cause, nextStep)};
    }

    /// A misspelled key would otherwise be ignored in silence.
    void allowOnly(const std::set<std::string_view>& keys) const {
        for (const auto& [key, value] : table) {
            if (!keys.contains(key.str())) {
                fail(key.str(), "is not a key of this format");
            }
        }
    }

    void requireVersion() const {
        if (const std::int64_t version = number("version", 1, INT64_MAX); version != formatVersion) {
            throw Error{
                fmt::format("{} has version {}, and this release reads version {}. Update the course.",
                            file.string(), version, formatVersion)};
        }
    }

    [[nodiscard]] std::string text(std::string_view key) const {
        const auto value = table[key].value_exact<std::string>();
        if (!value || value->empty()) {
            fail(key, "must be given, as text in quotes");
        }
        return *value;
    }

    [[nodiscard]] std::int64_t number(std::string_view key, std::int64_t least, std::int64_t most) const {
        const auto value = table[key].value_exact<std::int64_t>();
        if (!value || *value < least) {
            fail(key, fmt::format("must be given, as a whole number of {} or more", least));
        }
        if (*value > most) {
            fail(key, fmt::format("must be {} at most", most));
        }
        return *value;
    }

    /// Empty where the key is absent.
    [[nodiscard]] const toml::array& list(std::string_view key, toml::node_type type,
                                          const char* what) const {
        static const toml::array none;
        const toml::array* items = table.contains(key) ? table[key].as_array() : &none;
        if (items == nullptr || (!items->empty() && !items->is_homogeneous(type))) {
            fail(key, std::string{"must be a list of "} + what);
        }
        return *items;
    }

    [[nodiscard]] std::vector<std::string> texts(std::string_view key) const {
        std::vector<std::string> values;
        for (const toml::node& item : list(key, toml::node_type::string, "texts in quotes")) {
            values.push_back(item.as_string()->get());
        }
        return values;
    }

    [[nodiscard]] std::vector<std::string> fileNames(std::string_view key) const {
        std::vector<std::string> names = texts(key);
        for (const std::string& name : names) {
            if (name.empty() || name.starts_with('.') || name.find('/') != std::string::npos) {
                fail(key, "must hold plain file names, not '" + name + "'");
            }
        }
        return names;
    }

    [[nodiscard]] std::vector<Fields> tables(std::string_view key) const {
        std::vector<Fields> values;
        for (const toml::node& item : list(key, toml::node_type::table, "tables")) {
            values.push_back({*item.as_table(), file, nextStep});
        }
        return values;
    }
};

toml::table parseToml(const fs::path& file, std::string_view nextStep) {
    try {
        return toml::parse(readText(file));
    } catch (const toml::parse_error& error) {
        throw Error{fmt::format("{}:{}: this is not valid TOML ({}). {}", file.string(),
                                error.source().begin.line, error.description(), nextStep)};
    }
}

void readAssignment(const Fields& fields, Unit& unit) {
    unit.after = fields.text("after");
    unit.seed = fields.number("seed", 0, UINT32_MAX);
    unit.edit = fields.fileNames("edit");
    unit.given = fields.fileNames("given");
    for (const Fields& region : fields.tables("regions")) {
        region.allowOnly({"file", "name", "task", "stub"});
        unit.regions.push_back({.file = region.text("file"),
                                .name = region.text("name"),
                                .task = region.text("task"),
                                .stub = region.table.contains("stub") ? region.text("stub") : ""});
        if (std::ranges::count(unit.edit, unit.regions.back().file) == 0) {
            region.fail("file", "must be one of the files under 'edit'");
        }
    }
    for (const Fields& line : fields.tables("rubric")) {
        line.allowOnly({"name", "title", "points"});
        if (std::ranges::count(unit.rubric, line.text("name"), &RubricLine::name) != 0) {
            line.fail("name", "is that of an earlier rubric line");
        }
        unit.rubric.push_back({.name = line.text("name"),
                               .title = line.text("title"),
                               .points = static_cast<int>(line.number("points", 0, 10000))});
    }
    if (unit.edit.empty() || unit.rubric.empty()) {
        fields.fail(unit.edit.empty() ? "edit" : "rubric", "must list at least one item");
    }
}

} // namespace

Unit readManifest(const fs::path& file, UnitKind kind) {
    constexpr std::string_view nextStep = "Mend the manifest: docs/assignments.md has its format.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    std::set<std::string_view> keys{"version", "title", "summary", "uses", "aliases"};
    if (kind == UnitKind::assignment) {
        keys.insert({"after", "seed", "edit", "given", "regions", "rubric"});
    }
    fields.allowOnly(keys);
    Unit unit{.id = file.parent_path().filename().string(),
              .kind = kind,
              .folder = file.parent_path(),
              .title = fields.text("title"),
              .summary = fields.text("summary"),
              .aliases = fields.texts("aliases")};
    if (kind == UnitKind::assignment) {
        readAssignment(fields, unit);
    }
    return unit;
}

std::string readWorkspaceFile(const fs::path& file) {
    constexpr std::string_view nextStep =
        "Delete that file, and 'vksteps start UNIT --dir DIR' writes it again and keeps your work.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    return fields.text("unit");
}

std::string formatWorkspaceFile(const Unit& unit) {
    return fmt::format("# Tells 'vksteps check' what this folder holds.\nversion = {}\nunit = \"{}\"\n",
                       formatVersion, unit.id);
}

Progress readProgressFile(const fs::path& file) {
    constexpr std::string_view nextStep = "The next 'vksteps check' writes it again.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    return {.score = static_cast<int>(fields.number("score", 0, INT32_MAX)),
            .maxScore = static_cast<int>(fields.number("max_score", 0, INT32_MAX))};
}

std::string formatProgressFile(const Progress& progress) {
    return fmt::format("version = {}\nscore = {}\nmax_score = {}\n", formatVersion, progress.score,
                       progress.maxScore);
}

bool isFromLaterRelease(const fs::path& file) {
    try {
        return parseToml(file, "")["version"].value_or(0) > formatVersion;
    } catch (const Error&) {
        return false;
    }
}

} // namespace steps
