// Puts what a shader has posted into words.
#include "report.hpp"
#include "shaders/shaders.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace steps::simulator {
namespace {

using spirv::Site;

std::string whereIs(const CheckedShader& shader, const Site& site) {
    return (site.place.empty() ? "a " : site.place + ", in the ") + nameOfStage(shader.usage.stage);
}

void reportAt(const CheckedShader& shader, const Site& site, const std::string& kind,
              const std::string& text) {
    const std::string advice =
        site.place.empty() ? " Compile the shader with -g to see its file and line." : "";
    const std::string where = site.place.empty() ? "In " : "At ";
    Involved involved{.objects = shader.pipelines, .detail = site.place + site.words};
    for (const Command& user : shader.users) {
        involved.suspects.push_back({.command = user, .isCertain = shader.users.size() == 1});
    }
    reportFinding(kind, where + whereIs(shader, site) + ": " + text + advice, involved);
}

struct Origin {
    const CheckedShader* shader;
    const Site* site;
};

std::optional<Origin> originIn(const CheckedShader& shader, std::uint32_t number) {
    const std::size_t index = spirv::mostSites - number;
    return index < shader.rewritten.sites.size()
               ? std::optional{Origin{&shader, &shader.rewritten.sites[index]}}
               : std::nullopt;
}

/// What an earlier stage has passed on to this input.
std::optional<Origin> passedTo(const Origin& input, const std::vector<const CheckedShader*>& all) {
    const bool isPayload = !input.site->location;
    for (const CheckedShader* other :
         isPayload || input.shader->earlier.empty() ? all : input.shader->earlier) {
        for (std::size_t index = 0; other != input.shader && index < other->records.size(); ++index) {
            const Site& site = other->rewritten.sites[index];
            if (site.kind == Site::Kind::passedOn && site.location == input.site->location &&
                other->records[index].written != 0) {
                return originIn(*other, other->records[index].first);
            }
        }
    }
    return std::nullopt;
}

void reportUndefined(const CheckedShader& shader, const Site& output, const spirv::Record& record,
                     const std::vector<const CheckedShader*>& all) {
    std::optional<Origin> origin = originIn(shader, record.first);
    // A pipeline has five stages at most.
    for (int stage = 0; stage < 5 && origin && origin->site->kind == Site::Kind::input; ++stage) {
        const std::optional<Origin> earlier = passedTo(*origin, all);
        if (!earlier && !origin->site->location) {
            break;
        }
        // With no stage that has passed it on, the NaN is the program's own.
        origin = earlier;
    }
    if (origin) {
        const Site& site = *origin->site;
        const bool isElsewhere = origin->shader != &shader;
        reportAt(*origin->shader, site, "undefined-value",
                 fmt::format("an undefined value comes from {}{}. It reaches {}{}, and another GPU may give "
                             "anything there.",
                             site.words,
                             site.kind == Site::Kind::input ? ", which no shader has written" : "",
                             output.words, isElsewhere ? " in the " + nameOfStage(shader.usage.stage) : ""));
    }
}

void reportNonUniform(const CheckedShader& shader, const Site& site) {
    reportAt(
        shader, site, "nonuniform",
        fmt::format("the index into {} differs between invocations, and has no nonuniformEXT. Another GPU "
                    "may use one invocation's descriptor for all.",
                    site.words));
}

} // namespace

std::string nameOfStage(std::uint32_t stage) {
    const std::map<std::uint32_t, const char*> names{
        {VK_SHADER_STAGE_VERTEX_BIT, "vertex"},
        {VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, "tessellation control"},
        {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, "tessellation evaluation"},
        {VK_SHADER_STAGE_GEOMETRY_BIT, "geometry"},
        {VK_SHADER_STAGE_FRAGMENT_BIT, "fragment"},
        {VK_SHADER_STAGE_COMPUTE_BIT, "compute"},
        {VK_SHADER_STAGE_TASK_BIT_EXT, "task"},
        {VK_SHADER_STAGE_MESH_BIT_EXT, "mesh"},
    };
    return std::string{names.contains(stage) ? names.at(stage) : "ray tracing"} + " shader";
}

void reportRecords(const CheckedShader& shader, const std::vector<const CheckedShader*>& all) {
    for (std::size_t index = 0; index < shader.records.size(); ++index) {
        const Site& site = shader.rewritten.sites[index];
        const spirv::Record record = shader.records[index];
        if (record.written == 0) {
            continue;
        }
        switch (site.kind) {
        case Site::Kind::output:
            reportUndefined(shader, site, record, all);
            break;
        case Site::Kind::index:
            reportAt(
                shader, site, "out-of-bounds",
                fmt::format("index {} is outside {}, of length {}. That is undefined behavior, even where "
                            "the value is thrown away.",
                            static_cast<std::int32_t>(record.first), site.words, record.second));
            break;
        case Site::Kind::count:
            reportAt(shader, site, "out-of-bounds",
                     fmt::format("there are {} {}, and at most {} are allowed.", record.first, site.words,
                                 record.second));
            break;
        case Site::Kind::earlyOutput:
            reportAt(shader, site, "out-of-bounds",
                     "an invocation writes " + site.words +
                         " before it has called SetMeshOutputsEXT. Every invocation has to call that first.");
            break;
        case Site::Kind::division:
            reportAt(shader, site, "division", "it " + site.words + ". That is undefined behavior.");
            break;
        case Site::Kind::race:
            reportAt(shader, site, "race",
                     "one invocation " + site.words + ", with no barrier() between them.");
            break;
        case Site::Kind::nonuniform:
            reportNonUniform(shader, site);
            break;
        default:
            break;
        }
    }
}

void reportIndicesUsed(const CheckedShader& shader) {
    for (std::size_t index = 0; index < shader.records.size(); ++index) {
        const Site& site = shader.rewritten.sites[index];
        const spirv::Record record = shader.records[index];
        // With more indices than draws, some draw has had two.
        if (site.kind == Site::Kind::descriptorsUsed &&
            std::cmp_greater(std::popcount(record.first) + std::popcount(record.second), shader.draws)) {
            reportNonUniform(shader, site);
        }
    }
}

} // namespace steps::simulator
