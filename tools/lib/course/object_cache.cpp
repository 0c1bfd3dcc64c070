#include "course/object_cache.hpp"

#include "common/files.hpp"

#include <fmt/format.h>

namespace steps {

namespace fs = std::filesystem;

bool isCompiled(const std::string& name) {
    return isShader(name) || name.ends_with(".cpp");
}

ObjectCache::ObjectCache(const Work& work, fs::path scratch) : work_{work}, scratch_{std::move(scratch)} {}

std::string ObjectCache::keyOf(const std::string& name) const {
    const Unit& unit = work_.unit;
    // A change to a header or a flag has the course's own program linked again.
    const fs::path program =
        unit.build / (unit.kind == UnitKind::chapter ? "bin" : "bin/assignments") / unit.id;
    std::error_code absent;
    std::string key = fmt::format("{} {} {} {}\n", program.string(),
                                  fs::last_write_time(program, absent).time_since_epoch().count(),
                                  work_.folder.string(), work_.onlyVerdict);
    for (const auto& [other, text] : work_.sources) {
        if (other == name || !isCompiled(other) ||
            work_.sources.at(name).find(other + '"') != std::string::npos) {
            key += fmt::format("{} {}\n{}", other, text.size(), text);
        }
    }
    return fmt::format("{}\n{}", key.size(), key);
}

bool ObjectCache::restore(const std::string& name) const {
    if (work_.cache.empty() || !fs::is_regular_file(work_.cache / (name + ".kept"))) {
        return false;
    }
    const std::string kept = readFile(work_.cache / (name + ".kept"));
    const std::string key = keyOf(name);
    if (kept.starts_with(key)) {
        writeFile(scratch_ / (name + ".o"), kept.substr(key.size()));
    }
    return kept.starts_with(key);
}

void ObjectCache::keep(const std::string& name) const {
    if (!work_.cache.empty()) {
        fs::create_directories(work_.cache);
        replaceFile(work_.cache / (name + ".kept"), keyOf(name) + readFile(scratch_ / (name + ".o")));
    }
}

} // namespace steps
