// Ready SPIR-V for chapter 32. The modules are assembled from text, so they are not in glslang's style.
#include "32_shader_tooling/spirv_file.hpp"
#include "common/environment.hpp"
#include "common/error.hpp"
#include "drawing.hpp"

#include <spirv-tools/libspirv.hpp>

#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "32_shader_tooling";

/// `paint` gives (x / size.x, 15 * seconds, 0, 1), and `the other` gives the texture's width as blue. The
/// push constants are not in the order of their offsets, and a vertex shader comes first, under a shared
/// name.
constexpr const char* assembly = R"(
    OpCapability Shader
    OpCapability ImageQuery
    OpMemoryModel Logical GLSL450
    OpEntryPoint Vertex %vertex "paint" %corner
    OpEntryPoint Fragment %second "the other" %pixel %tiles
    OpEntryPoint Fragment %first "paint" %pixel %where %inputs
    OpExecutionMode %first OriginUpperLeft
    OpExecutionMode %second OriginUpperLeft
    OpMemberName %Inputs 0 "seconds" OpMemberName %Inputs 1 "size"
    OpDecorate %Inputs Block
    OpMemberDecorate %Inputs 0 Offset 16
    OpMemberDecorate %Inputs 1 Offset 0
    OpDecorate %corner Location 0
    OpDecorate %pixel Location 0
    OpDecorate %where BuiltIn FragCoord
    OpDecorate %tiles DescriptorSet 0
    OpDecorate %tiles Binding 7
    %void = OpTypeVoid
    %function = OpTypeFunction %void
    %int = OpTypeInt 32 1
    %int2 = OpTypeVector %int 2
    %float = OpTypeFloat 32
    %float2 = OpTypeVector %float 2
    %float4 = OpTypeVector %float 4
    %Inputs = OpTypeStruct %float %float2
    %Image = OpTypeImage %float 2D 2 0 0 1 Unknown
    %Sampled = OpTypeSampledImage %Image
    %toInputs = OpTypePointer PushConstant %Inputs
    %toSampled = OpTypePointer UniformConstant %Sampled
    %toInput = OpTypePointer Input %float4
    %toOutput = OpTypePointer Output %float4
    %level = OpConstant %int 0
    %zero = OpConstant %float 0
    %one = OpConstant %float 1
    %fifteen = OpConstant %float 15
    %inputs = OpVariable %toInputs PushConstant
    %tiles = OpVariable %toSampled UniformConstant
    %corner = OpVariable %toInput Input
    %where = OpVariable %toInput Input
    %pixel = OpVariable %toOutput Output
    %vertex = OpFunction %void None %function
    %1 = OpLabel
    OpReturn OpFunctionEnd
    %first = OpFunction %void None %function
    %2 = OpLabel
    %all = OpLoad %Inputs %inputs
    %seconds = OpCompositeExtract %float %all 0
    %width = OpCompositeExtract %float %all 1 0
    %place = OpLoad %float4 %where
    %x = OpCompositeExtract %float %place 0
    %red = OpFDiv %float %x %width
    %green = OpFMul %float %seconds %fifteen
    %color = OpCompositeConstruct %float4 %red %green %zero %one
    OpStore %pixel %color
    OpReturn OpFunctionEnd
    %second = OpFunction %void None %function
    %3 = OpLabel
    %sampled = OpLoad %Sampled %tiles
    %image = OpImage %Image %sampled
    %size = OpImageQuerySizeLod %int2 %image %level
    %across = OpCompositeExtract %int %size 0
    %blue = OpConvertSToF %float %across
    %other = OpCompositeConstruct %float4 %zero %zero %blue %one
    OpStore %pixel %other
    OpReturn OpFunctionEnd
)";

using Edits = std::vector<std::pair<std::string, std::string>>;

std::string fileOf(const Spirv& words, bool bigEndian = false) {
    std::string bytes;
    for (const std::uint32_t word : words) {
        for (const int shift : {0, 8, 16, 24}) {
            bytes += static_cast<char>(word >> (bigEndian ? 24 - shift : shift));
        }
    }
    return bytes;
}

Spirv assemble(const Edits& edits = {}) {
    std::string text = assembly;
    for (const auto& [before, after] : edits) {
        REQUIRE_THAT(text, containsText(before));
        text.replace(text.find(before), before.size(), after);
    }
    Spirv words;
    REQUIRE(spvtools::SpirvTools{SPV_ENV_VULKAN_1_3}.Assemble(text, &words));
    return words;
}

EffectCode load(const Edits& edits) {
    return loadSpirv({"mine.spv", fileOf(assemble(edits))});
}

void checkIsRefused(const std::string& bytes, const std::string& cause) {
    const ShaderSource source{"mine.spv", bytes};
    CHECK(isSpirv(source));
    CHECK_THROWS_WITH(loadSpirv(source), containsText("mine.spv: ") && containsText(cause));
}

TEST_CASE("a ready module is drawn, in either byte order and under any file name") {
    const auto note = readLesson(chapter, "Loading a ready SPIR-V file");
    const bool bigEndian = GENERATE(false, true);
    const TemporaryFolder folder;
    const std::string file = (folder.path() / (bigEndian ? "mine.bin" : "mine.spv")).string();
    writeFile(file, fileOf(assemble(), bigEndian));
    const Scene painted = [](double x, double) { return Vec{x / 200, 15 * drawnAt, 0}; };
    CHECK(matchesScene(draw(chapter, {"--shader", file}).picture(), painted, "32_ready"));
    CHECK(pixelAt(draw(chapter, {"--shader", file, "--sketch", "on"}).picture(), 9, 9) == Pixel{0, 0, 255});
}

TEST_CASE("the names picture and sketch come before any others, and one entry point serves as both") {
    const auto namesOf = [](const EffectCode& code) { return code.picture + ", " + code.sketch; };
    CHECK(namesOf(load({})) == "paint, the other");
    CHECK(namesOf(load({{"the other", "picture"}})) == "picture, paint");
    CHECK(namesOf(load({{"%first \"paint\"", "%first \"sketch\""}})) == "the other, sketch");

    const ShaderSource glsl{"a.glsl", "#version 450\nlayout(location = 0) out vec4 pixel;\n"
                                      "void only() { pixel = vec4(1); }\n"};
    CHECK(!isSpirv(glsl));
    CHECK(namesOf(loadSpirv({"a.spv", fileOf(compileFragmentShader(glsl, "only"))})) == "only, only");
}

TEST_CASE("the layout has what either entry point needs") {
    for (const Edits& edits : {Edits{}, Edits(1, {"the other", "picture"})}) {
        const ShaderInterface shader = load(edits).shader;
        CHECK(shader.pushSize == 20);
        CHECK(shader.pushConstants.at("seconds").offset == 16);
        REQUIRE(shader.resources.size() == 1);
        CHECK(shader.resources[0].binding.binding == 7);
    }
}

TEST_CASE("a file that is not a whole, valid module is refused") {
    const std::string whole = fileOf(assemble());
    checkIsRefused("", "magic number");
    checkIsRefused(assembly, "magic number");
    checkIsRefused(whole + '\n', "multiple of 4");
    for (std::size_t size = 4; size < whole.size(); size += 4) {
        checkIsRefused(whole.substr(0, size), "it is damaged");
    }
    Spirv reserved = assemble();
    reserved.at(4) = 1;
    checkIsRefused(fileOf(reserved), "its header");
    Spirv newer = assemble();
    newer.at(1) = 0x00010700;
    checkIsRefused(fileOf(newer), "not SPIR-V for Vulkan 1.3");
}

TEST_CASE("a valid module with the wrong stage or interface is refused, with its cause") {
    const auto check = [](const Edits& edits, const std::string& cause) {
        checkIsRefused(fileOf(assemble(edits)), cause);
    };
    const auto checkEdit = [&](const std::string& before, const std::string& after,
                               const std::string& cause) { check(Edits(1, {before, after}), cause); };
    check({{"OpEntryPoint Fragment", ";"},
           {"OpEntryPoint Fragment", ";"},
           {"OpExecutionMode", ";"},
           {"OpExecutionMode", ";"}},
          "no fragment shader");
    checkEdit("OpMemberName", ";", "no names");
    checkEdit("DescriptorSet 0", "DescriptorSet 1", "a resource with no name is not a sampler2D in set 0");
    checkEdit("Binding 7", "Binding 4000000000", "binding number");
    checkEdit("Offset 16", "Offset 128", "128 bytes");
    checkEdit("Offset 16", "Offset 4294967292", "128 bytes");
    checkEdit("%pixel Location 0", "%pixel Location 1", "one output");
    checkEdit("%pixel %tiles", "%pixel %tiles %corner", "passes nothing on");
    checkEdit("OpCapability Shader", "OpCapability Shader OpCapability Float64", "optional feature");
    checkEdit("OpMemoryModel", "OpExtension \"SPV_GOOGLE_user_type\" OpMemoryModel", "an extension");
    check({{"%pixel %tiles", "%pixel %tiles %more"},
           {"OpDecorate %Inputs Block", "OpMemberName %More 0 \"seconds\" OpDecorate %Inputs Block\n"
                                        "OpDecorate %More Block OpMemberDecorate %More 0 Offset 0"},
           {"%level =", "%More = OpTypeStruct %float %toMore = OpTypePointer PushConstant %More\n"
                        "%more = OpVariable %toMore PushConstant %level ="}},
          "the same push constants");
}

TEST_CASE("the chapter tells of a bad module and goes on, and never writes a missing one") {
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "mine.spv").string();
    const Run missing = runChapter(chapter, {"--shader", file});
    CHECK(missing.exitedWith(1));
    CHECK_THAT(missing.outcome.err, containsText(file));
    CHECK(!std::filesystem::exists(file));

    writeFile(file, fileOf(assemble()).substr(0, 200));
    const Run damaged = draw(chapter, {"--shader", file});
    CHECK_THAT(damaged.outcome.err, containsText("mine.spv: it is damaged"));
    CHECK(matchesStored(damaged, chapter, 4));
}

std::string corruption(Spirv words, unsigned seed) {
    std::mt19937 random{seed};
    for (unsigned count = 1 + random() % 2; count > 0; --count) {
        const std::size_t place = random() % words.size();
        switch (random() % 4) {
        case 0:
            words[place] ^= 1u << (random() % 32);
            break;
        case 1:
            words[place] = random() % 48; // Small numbers are ids, offsets and enumerants.
            break;
        case 2:
            words[place] = words[random() % words.size()];
            break;
        default:
            words.erase(words.begin() + static_cast<std::ptrdiff_t>(place));
        }
    }
    return fileOf(words, /*bigEndian=*/seed % 2 == 1);
}

TEST_CASE("a damaged module is loaded soundly, or is refused by name") {
    const std::string wanted = getEnvironment("STEPS_CORRUPTIONS");
    const unsigned count = wanted.empty() ? 1000 : std::stoul(wanted);
    const Spirv whole = assemble();
    unsigned loaded = 0;
    for (unsigned seed = 0; seed < count; ++seed) {
        INFO("seed " << seed);
        try {
            const ShaderInterface shader = loadSpirv({"mine.spv", corruption(whole, seed)}).shader;
            // fillConstants() relies on this.
            CHECK(shader.pushSize <= 128);
            for (const auto& [name, constant] : shader.pushConstants) {
                CHECK(constant.offset + std::uint64_t{4} * constant.floats <= shader.pushSize);
            }
            ++loaded;
        } catch (const Error& error) {
            CHECK_THAT(error.what(), containsText("mine.spv: "));
        }
    }
    // Damage that is always refused, or never, would show little.
    CHECK(loaded > count / 100);
    CHECK(loaded < count / 2);
}

} // namespace
} // namespace steps::test
