#include "course/toml_files.hpp"

#include "common/error.hpp"
#include "formats/text.hpp"
#include "formats/toml_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace steps {
namespace {

namespace fs = std::filesystem;

Region readRegion(const Fields& fields) {
    fields.allowOnly({"file", "name", "function", "task", "stub", "hints"});
    Region region{.file = fields.text("file"), .task = fields.text("task"), .hints = fields.texts("hints")};
    if (region.file.starts_with('.') || region.file.find('/') != std::string::npos) {
        fields.fail("file", "must be a plain file name");
    }
    if (fields.table.contains("function")) {
        region.function = fields.text("function");
        region.name = region.function.substr(region.function.rfind(':') + 1);
        region.stub = isShader(region.file) ? "" : "notWrittenYet(\"" + region.name + "\");";
    }
    region.name = region.name.empty() || fields.table.contains("name") ? fields.text("name") : region.name;
    region.stub = fields.table.contains("stub") ? fields.text("stub") : region.stub;
    return region;
}

constexpr std::string_view fixExercise = "Fix it: docs/writing-exercises.md has its format.";

void readRegions(const Fields& fields, Unit& unit) {
    for (const Fields& region : fields.tables("regions")) {
        unit.regions.push_back(readRegion(region));
        if (std::ranges::count(unit.edit, unit.regions.back().file) == 0) {
            unit.edit.push_back(unit.regions.back().file);
        }
    }
}

void readExercise(const fs::path& file, Unit& unit) {
    const toml::table table = parseToml(file, fixExercise);
    const Fields fields{table, file, fixExercise};
    fields.requireVersion();
    fields.allowOnly({"version", "regions", "renamed"});
    readRegions(fields, unit);
    if (table.contains("renamed")) {
        if (!table["renamed"].is_table()) {
            fields.fail("renamed", "must be a table of old names and new ones");
        }
        const Fields renamed{*table["renamed"].as_table(), file, fixExercise};
        for (const auto& [old, present] : renamed.table) {
            unit.renamed[std::string{old.str()}] = renamed.text(old.str());
        }
    }
}

void readAssignment(const Fields& fields, Unit& unit) {
    unit.after = fields.text("after");
    unit.seed = fields.number("seed", 0, UINT32_MAX);
    unit.edit = fields.fileNames("edit");
    unit.given = fields.fileNames("given");
    for (const Fields& region : fields.tables("regions")) {
        unit.regions.push_back(readRegion(region));
        if (std::ranges::count(unit.edit, unit.regions.back().file) == 0) {
            region.fail("file", "must be one of the files under 'edit'");
        }
    }
    for (const Fields& line : fields.tables("rubric")) {
        line.allowOnly({"name", "title", "points", "about"});
        if (std::ranges::count(unit.rubric, line.text("name"), &RubricLine::name) != 0) {
            line.fail("name", "is that of an earlier rubric line");
        }
        unit.rubric.push_back({.name = line.text("name"),
                               .title = line.text("title"),
                               .points = static_cast<int>(line.number("points", 0, 10000)),
                               .about = line.texts("about")});
        for (const std::string& part : unit.rubric.back().about) {
            if (std::ranges::none_of(unit.regions,
                                     [&](const Region& region) { return region.isCalled(part); })) {
                line.fail("about", "names '" + part + "', which is no region");
            }
        }
    }
    if (unit.edit.empty() || unit.rubric.empty()) {
        fields.fail(unit.edit.empty() ? "edit" : "rubric", "must list at least one item");
    }
}

} // namespace

Unit readManifest(const fs::path& file, UnitKind kind) {
    constexpr std::string_view nextStep = "Fix the manifest: docs/own-course.md has its format.";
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
              .aliases = fields.texts("aliases"),
              .uses = fields.texts("uses")};
    if (kind == UnitKind::assignment) {
        readAssignment(fields, unit);
    } else if (fs::exists(unit.folder / "exercise.toml")) {
        readExercise(unit.folder / "exercise.toml", unit);
    }
    return unit;
}

Unit readChallenge(const fs::path& file) {
    const toml::table table = parseToml(file, fixExercise);
    const Fields fields{table, file, fixExercise};
    fields.requireVersion();
    fields.allowOnly({"version", "title", "summary", "uses", "regions"});
    const std::string chapter = file.parent_path().filename().string();
    Unit unit{.id = chapter + "_challenge",
              .folder = file.parent_path(),
              .title = fields.text("title"),
              .summary = fields.text("summary"),
              .uses = fields.texts("uses"),
              .given = {"README.md"},
              .after = chapter};
    readRegions(fields, unit);
    return unit;
}

WorkspaceState readWorkspaceFile(const fs::path& file) {
    constexpr std::string_view nextStep =
        "Delete that file, and 'vksteps start UNIT --dir DIR' writes it again and keeps your work.";
    const toml::table table = parseToml(file, nextStep);
    const Fields fields{table, file, nextStep};
    fields.requireVersion();
    return {.unit = fields.text("unit"),
            .starter = table["starter"].value_or(""),
            .hints = fields.texts("hints")};
}

std::string formatWorkspaceFile(const WorkspaceState& state) {
    std::string hints;
    for (const std::string& region : state.hints) {
        hints += fmt::format("{}'{}'", hints.empty() ? "" : ", ", region);
    }
    return fmt::format("# Tells 'vksteps check' what this folder holds.\nversion = {}\nunit = "
                       "\"{}\"\nstarter = \"{}\"\nhints = [{}]\n",
                       formatVersion, state.unit, state.starter, hints);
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
