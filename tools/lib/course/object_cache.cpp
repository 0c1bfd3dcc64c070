#include "course/object_cache.hpp"

#include "common/files.hpp"

#include <fmt/format.h>

namespace steps {

namespace fs = std::filesystem;

bool isCompiled(const std::string& name) {
    return isShader(name) || name.ends_with(".cpp");
}

ObjectCache::ObjectCache(const Work& work, fs::path scratch) : work_{work}, scratch_{std::move(scratch)} {}

std::string ObjectCache::sealOf(const std::string& name, const std::string& object) const {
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
    return fmt::format("{:x} {:x}\n", std::hash<std::string>{}(key), std::hash<std::string>{}(object));
}

bool ObjectCache::restore(const std::string& name) const {
    if (work_.cache.empty() || !fs::is_regular_file(work_.cache / (name + ".kept"))) {
        return false;
    }
    const std::string kept = readFile(work_.cache / (name + ".kept"));
    const std::string object = kept.substr(std::min(kept.find('\n'), kept.size() - 1) + 1);
    const bool isValid = !kept.empty() && kept.starts_with(sealOf(name, object));
    if (isValid) {
        writeFile(scratch_ / (name + ".o"), object);
    }
    return isValid;
}

void ObjectCache::keep(const std::string& name) const {
    if (!work_.cache.empty()) {
        const std::string object = readFile(scratch_ / (name + ".o"));
        fs::create_directories(work_.cache);
        replaceFile(work_.cache / (name + ".kept"), sealOf(name, object) + object);
    }
}

} // namespace steps
