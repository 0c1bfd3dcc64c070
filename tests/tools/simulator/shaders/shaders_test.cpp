// The simulator's checks inside shaders. cases.glsl says how a line of a shader is a test.
#include "shaders/behavior.comp.h"
#include "shaders/cases.frag.h"
#include "shaders/cases.geom.h"
#include "shaders/cases.mesh.h"
#include "shaders/cases.rcall.h"
#include "shaders/cases.rgen.h"
#include "shaders/cases.task.h"
#include "shaders/cases.tesc.h"
#include "shaders/cases.tese.h"
#include "shaders/cases.vert.h"
#include "shaders/gpu_traits.comp.h"
#include "shaders/values.comp.h"
#include "support/catch.hpp"
#include "workbench.hpp"

#include <bit>
#include <regex>
#include <sstream>

namespace steps::test {
namespace {

struct Case {
    int line = 0;
    std::string text;
    float right = 0;
    float wrong = 0;
    std::string id;
    std::string words;
};

std::vector<Case> casesIn(const std::string& file) {
    const std::regex form{R"(\s*case __LINE__:.* // (\S+), (\S+): (\S+) ?(.*))"};
    std::istringstream source{readFile(sourceFolder() / "tests/tools/simulator/shaders" / file)};
    std::vector<Case> cases;
    int number = 1;
    for (std::string line; std::getline(source, line); ++number) {
        if (std::smatch parts; line.find("case __LINE__") != std::string::npos) {
            REQUIRE(std::regex_match(line, parts, form));
            cases.push_back({number, line, std::stof(parts[1]), std::stof(parts[2]), parts[3], parts[4]});
        }
    }
    REQUIRE_FALSE(cases.empty());
    return cases;
}

std::string textOf(const std::vector<Finding>& findings) {
    std::string all;
    for (const Finding& finding : findings) {
        all += finding.id + ": " + finding.text + '\n';
    }
    return all;
}

bool has(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

/// `run` takes the number.
void judge(Workbench& bench, const std::string& file, const Case& one,
           const std::function<void(float)>& run) {
    INFO(one.text);
    run(one.wrong);
    const std::vector<Finding> found = bench.newFindings();
    const std::string said = textOf(found);
    INFO(said);
    if (one.id == "none") {
        CHECK(found.empty());
        return;
    }
    CHECK(has(said, "SIMULATOR-" + one.id + ':'));
    CHECK(has(said, one.words));
    for (const Finding& finding : found) {
        REQUIRE_FALSE(finding.commands.empty());
        CHECK(has(finding.commands[0].name, file.ends_with(".comp") ? "vkCmdDispatch"
                                            : has(file, ".r")       ? "vkCmdTraceRays"
                                                                    : "vkCmdDraw"));
    }
    // That an output was never written shows only where it is complete.
    const bool isElsewhere = !file.ends_with(".comp") && one.words == "nothing has written";
    CHECK(has(said, file + ':' + (isElsewhere ? "" : std::to_string(one.line) + ',')));
}

using Run = std::function<void(Workbench&, int line, float number)>;

/// A finding comes once for each place, so the right numbers have a run of their own.
void checkCases(const std::string& profile, const std::string& file, const Run& run) {
    {
        Workbench bench{profile};
        for (const Case& one : casesIn(file)) {
            INFO(one.text);
            run(bench, one.line, one.right);
            CHECK(textOf(bench.newFindings()).empty());
        }
        CHECK(bench.observer.findings().silent());
        for (const std::string& unchecked : bench.observer.report().unchecked) {
            CHECK(unchecked.starts_with("Some hazards of mesh shaders"));
        }
    }
    Workbench bench{profile};
    for (const Case& one : casesIn(file)) {
        judge(bench, file, one, [&](float number) { run(bench, one.line, number); });
    }
}

Run dispatching(Code code) {
    return [code](Workbench& bench, int line, float number) {
        bench.dispatch(bench.compute(code, line), number);
    };
}

TEST_CASE("an undefined value is reported where it reaches an output, and only there") {
    checkCases("mobile", "values.comp", dispatching(shaders::valuesComp));
}

TEST_CASE("undefined behavior is reported, whatever becomes of the value") {
    checkCases("discrete", "behavior.comp", dispatching(shaders::behaviorComp));
}

using ShaderStage = vk::ShaderStageFlagBits;

Chosen choosing(int line, std::size_t constantId) {
    Chosen chosen{};
    chosen.at(constantId) = line;
    return chosen;
}

/// With the vertex and fragment shaders, and any `between` them.
Run drawing(std::size_t constantId, ShaderCodes between = {}) {
    between.insert(
        {{ShaderStage::eVertex, shaders::casesVert}, {ShaderStage::eFragment, shaders::casesFrag}});
    return [=](Workbench& bench, int line, float number) {
        bench.drawTwoInstances(bench.graphics(between, choosing(line, constantId)), number);
    };
}

Run drawingMeshes(std::size_t constantId) {
    const ShaderCodes stages{{ShaderStage::eTaskEXT, shaders::casesTask},
                             {ShaderStage::eMeshEXT, shaders::casesMesh},
                             {ShaderStage::eFragment, shaders::casesFrag}};
    return [=](Workbench& bench, int line, float number) {
        bench.drawOneMeshTask(bench.graphics(stages, choosing(line, constantId)), number);
    };
}

Run tracing(std::size_t constantId) {
    return [=](Workbench& bench, int line, float number) {
        bench.traceOneRay(
            bench.rayTracing(shaders::casesRgen, shaders::casesRcall, choosing(line, constantId)), number);
    };
}

TEST_CASE("vertex and fragment shaders are checked, and a value is followed from one to the other") {
    checkCases("discrete", "cases.vert", drawing(0));
    checkCases("discrete", "cases.frag", drawing(1));
}

TEST_CASE("a geometry shader has to write its outputs again for each vertex") {
    checkCases("discrete", "cases.geom", drawing(2, {{ShaderStage::eGeometry, shaders::casesGeom}}));
}

TEST_CASE("both tessellation shaders are checked") {
    const ShaderCodes both{{ShaderStage::eTessellationControl, shaders::casesTesc},
                           {ShaderStage::eTessellationEvaluation, shaders::casesTese}};
    checkCases("discrete", "cases.tesc", drawing(2, both));
    checkCases("discrete", "cases.tese", drawing(3, both));
}

TEST_CASE("task and mesh shaders are checked") {
    checkCases("discrete", "cases.task", drawingMeshes(2));
    checkCases("discrete", "cases.mesh", drawingMeshes(3));
}

TEST_CASE("the shaders of a ray-tracing pipeline are checked") {
    checkCases("discrete", "cases.rgen", tracing(0));
    checkCases("discrete", "cases.rcall", tracing(1));
}

enum Trait : std::uint8_t {
    subgroupSize,
    workgroupOrder,
    squareInMediump,
    nthTexture,
    pastTheEnd,
    unevenLoop
};

std::vector<std::uint32_t> resultsOn(const std::string& profile, Trait trait, float number = 0,
                                     std::uint32_t workgroups = 1) {
    Workbench bench{profile};
    bench.dispatch(bench.compute(shaders::gpuTraitsComp, trait), number, workgroups);
    CHECK(bench.observer.findings().silent());
    return {bench.results.begin(), bench.results.begin() + 4};
}

std::string findingsOn(const std::string& profile, Trait trait, float number, bool isRobust = false) {
    Workbench bench{profile, isRobust};
    bench.dispatch(bench.compute(shaders::gpuTraitsComp, trait), number);
    return textOf(bench.newFindings());
}

/// A skip inside a CHECK counts as a failure, so a test that makes its workbenches there calls this first.
void skipIfNoWorkbench() {
    const Workbench bench{"plain"};
}

TEST_CASE("subgroups really have the profile's size") {
    skipIfNoWorkbench();
    CHECK(resultsOn("mobile", subgroupSize)[0] == 4);
    CHECK(resultsOn("discrete", subgroupSize)[0] == 8);
}

TEST_CASE("only a shader with subgroup operations gets their size as a possible cause") {
    Workbench bench{"mobile"};
    bench.dispatch(bench.compute(shaders::gpuTraitsComp, workgroupOrder), 0);
    CHECK_FALSE(has(textOf(bench.observer.report().hints), "subgroup"));
    bench.dispatch(bench.compute(shaders::gpuTraitsComp, subgroupSize), 0);
    CHECK(has(textOf(bench.observer.report().hints), "subgroups here have 4"));
}

TEST_CASE("workgroups run in either order, and each still has the ids of its own invocations") {
    skipIfNoWorkbench();
    CHECK(resultsOn("mobile", workgroupOrder, 0, 3) == std::vector<std::uint32_t>{3, 0, 1064, 2128});
    CHECK(resultsOn("discrete", workgroupOrder, 0, 3) == std::vector<std::uint32_t>{3, 2128, 1064, 0});
}

TEST_CASE("mediump has 16 bits on a phone") {
    skipIfNoWorkbench();
    // Between 8192 and 16384, such floats are 8 apart.
    CHECK(std::bit_cast<float>(resultsOn("discrete", squareInMediump, 101)[0]) == 10201);
    CHECK(std::bit_cast<float>(resultsOn("mobile", squareInMediump, 101)[0]) == 10200);
    CHECK(has(findingsOn("mobile", squareInMediump, 300), "too large for the 16 bits"));
    CHECK(findingsOn("discrete", squareInMediump, 300).empty());
}

TEST_CASE("a descriptor that was never written is reported") {
    skipIfNoWorkbench();
    CHECK(findingsOn("assisted", nthTexture, 1).empty());
    CHECK(has(findingsOn("assisted", nthTexture, 2), "uninitialized"));
}

TEST_CASE(
    "under GPU-assisted validation, a loop whose length differs between invocations runs and is checked") {
    skipIfNoWorkbench();
    CHECK(resultsOn("assisted", unevenLoop) == std::vector<std::uint32_t>{0, 1, 2, 3});
    CHECK(has(findingsOn("assisted", unevenLoop, 1), "out of bounds"));
}

TEST_CASE("with robust access, a buffer or an image may be used past its end") {
    skipIfNoWorkbench();
    const std::string profile = GENERATE("discrete", "assisted");
    CHECK_FALSE(findingsOn(profile, pastTheEnd, 1).empty());
    CHECK(findingsOn(profile, pastTheEnd, 1, /*isRobust=*/true).empty());
}

} // namespace
} // namespace steps::test
