#include "07_commands/commands.hpp"
#include "08_synchronization/transition.hpp"
#include "22_blending/blending.hpp"
#include "27_storage_buffers/storage.hpp"
#include "41_gpu_driven/forest.hpp"
#include "41_gpu_driven/scene_renderer.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "subgroup_sizes.hpp"
#include "support/barriers.hpp"

#include <fmt/format.h>

#include <cstring>
#include <map>
#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "41_gpu_driven";
constexpr const char* occlusionPage = "41_gpu_driven-occlusion";

using Point = glm::dvec3;
/// Each drawn object's level of detail.
using Drawn = std::map<std::uint32_t, std::uint32_t>;

// The scenes are made of boxes, for which a ray's hit is exact.

constexpr std::array boxCenters{Point{0.5, 1, -0.25}, Point{0, 0, 0}, Point{-2, 0.5, 1}};
constexpr std::array boxHalves{Point{0.4, 0.7, 0.3}, Point{5, 4, 0.2}, Point{0.2, 0.2, 1.2}};
constexpr std::array boxLodCounts{4U, 1U, 2U};
constexpr std::array boxErrors{0.0, 0.1, 0.3, 0.9};

LodGeometry makeBox(Point center, Point half, double error) {
    LodGeometry box{.indices = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5},
                    .error = static_cast<float>(error)};
    for (int corner = 0; corner < 8; ++corner) {
        const Point signs = 2.0 * Point{corner & 1, (corner >> 1) & 1, corner >> 2} - 1.0;
        box.vertices.push_back({.position = glm::vec3{center + signs * half}});
    }
    return box;
}

/// Object 0 is a wall in front of the origin. Texture N is pure red, green or blue, as N % 3 says.
IndexedScene makeBoxes(std::uint32_t count) {
    IndexedScene scene;
    for (std::size_t mesh = 0; mesh < boxCenters.size(); ++mesh) {
        std::vector<LodGeometry> levels(boxLodCounts[mesh]);
        for (std::size_t level = 0; level < levels.size(); ++level) {
            levels[level] = makeBox(boxCenters[mesh], boxHalves[mesh], boxErrors[level]);
        }
        addMesh(scene, levels);
    }
    for (std::size_t texture = 0; texture < 20; ++texture) {
        scene.textures.push_back({.width = 1, .height = 1, .bytes = {0, 0, 0, 255}});
        scene.textures.back().bytes[texture % 3] = 220;
    }
    std::mt19937 random{count};
    const auto between = [&](float low, float high) {
        return glm::mix(low, high, static_cast<float>(random() % 10'000) / 10'000);
    };
    for (std::uint32_t index = 0; index < count; ++index) {
        const float yaw = between(0, 6.28f);
        const PlacedObject scattered{.position = {between(-25, 25), between(-12, 12), between(-45, 8)},
                                     .scale = between(0.3f, 2),
                                     .rotation = {std::cos(yaw), std::sin(yaw)},
                                     .mesh = index % 2 * 2,
                                     .texture = index % 20};
        scene.objects.push_back(index == 0 ? PlacedObject{.position = {1, 0, -9}, .mesh = 1} : scattered);
    }
    return scene;
}

FirstPersonCamera cameraAt(glm::vec3 position, float yaw = 0, float pitch = 0) {
    return {.position = position,
            .yaw = yaw,
            .pitch = pitch,
            .fieldOfView = 60,
            .nearPlane = 0.5f,
            .farPlane = 42};
}

/// The CPU's idea of a camera and the boxes. It uses no matrix, and none of the chapter's bounds.
struct Sight {
    Sight(const FirstPersonCamera& camera, vk::Extent2D extent)
        : eye{camera.position}, ahead{camera.forward()},
          right{glm::normalize(glm::cross(ahead, Point{0, 1, 0}))}, down{glm::cross(ahead, right)},
          size{extent.width, extent.height},
          focal{std::min(size.x, size.y) / 2 / std::tan(glm::radians(double{camera.fieldOfView}) / 2)},
          nearPlane{camera.nearPlane}, farPlane{camera.farPlane} {}

    static Point rotated(Point v, double cosine, double sine) {
        return {cosine * v.x + sine * v.z, v.y, cosine * v.z - sine * v.x};
    }
    /// The bounding sphere's center: to the right, down, and ahead.
    [[nodiscard]] Point centerOf(const PlacedObject& object) const {
        const Point offset =
            Point{object.position} - eye +
            double{object.scale} * rotated(boxCenters[object.mesh], object.rotation.x, object.rotation.y);
        return {glm::dot(offset, right), glm::dot(offset, down), glm::dot(offset, ahead)};
    }
    static double radiusOf(const PlacedObject& object) {
        return object.scale * glm::length(boxHalves[object.mesh]);
    }
    /// How far the sphere's center lies outside the frustum's worst plane, in radii.
    [[nodiscard]] double outside(const PlacedObject& object) const {
        const Point center = centerOf(object);
        const auto pastSide = [&](double across, double half) {
            return (std::abs(across) * focal - center.z * half) / std::hypot(focal, half);
        };
        return std::max({pastSide(center.x, size.x / 2), pastSide(center.y, size.y / 2), nearPlane - center.z,
                         center.z - farPlane}) /
               radiusOf(object);
    }
    /// The rectangle of pixels in which the object can show: x and y of its first, and then of its last.
    [[nodiscard]] glm::ivec4 rectangleOf(const PlacedObject& object) const {
        const Point center = centerOf(object);
        const double radius = radiusOf(object);
        glm::dvec2 low{0};
        glm::dvec2 high = size;
        if (center.z - radius > 0.01) {
            const auto project = [&](double side, double along) {
                return size / 2.0 + focal * (glm::dvec2{center} + side) / (center.z + along);
            };
            low = glm::min(project(-radius, -radius), project(-radius, radius));
            high = glm::max(project(radius, -radius), project(radius, radius));
        }
        return {glm::clamp(low, glm::dvec2{0}, size - 1.0), glm::clamp(high, glm::dvec2{0}, size - 1.0)};
    }
    [[nodiscard]] double depthAt(double distance) const {
        return nearPlane * (farPlane - distance) / (distance * (farPlane - nearPlane));
    }
    /// The reversed depth at which the ray through this point of the picture enters the box, or 0.
    [[nodiscard]] double hit(const PlacedObject& object, double x, double y) const {
        const auto toBox = [&](Point v) {
            return rotated(v, object.rotation.x, -object.rotation.y) / double{object.scale};
        };
        const Point from = toBox(eye - Point{object.position}) - boxCenters[object.mesh];
        const Point along = toBox(ahead + ((x - size.x / 2) * right + (y - size.y / 2) * down) / focal);
        double enters = -1e9;
        double leaves = 1e9;
        for (int axis = 0; axis < 3; ++axis) {
            const double half = std::copysign(boxHalves[object.mesh][axis], along[axis]);
            enters = std::max(enters, (-half - from[axis]) / along[axis]);
            leaves = std::min(leaves, (half - from[axis]) / along[axis]);
        }
        return enters < leaves && enters > nearPlane && enters < farPlane ? depthAt(enters) : 0;
    }

    Point eye;
    Point ahead;
    Point right;
    Point down;
    glm::dvec2 size;
    double focal;
    double nearPlane;
    double farPlane;
};

struct Depths {
    vk::Extent2D extent;
    std::vector<float> values;

    [[nodiscard]] float at(int x, int y) const {
        return values[static_cast<std::size_t>(y) * extent.width + static_cast<std::size_t>(x)];
    }
    /// The smallest in a rectangle, which may reach past the edges.
    [[nodiscard]] float farthestIn(glm::ivec4 rectangle) const {
        float farthest = 1;
        for (int y = std::max(rectangle.y, 0); y <= rectangle.w && std::cmp_less(y, extent.height); ++y) {
            for (int x = std::max(rectangle.x, 0); x <= rectangle.z && std::cmp_less(x, extent.width); ++x) {
                farthest = std::min(farthest, at(x, y));
            }
        }
        return farthest;
    }
};

Depths depthsOf(vk::Extent2D extent, const std::function<double(std::uint32_t, std::uint32_t)>& depthAt) {
    Depths depths{.extent = extent};
    for (std::uint32_t pixel = 0; pixel < extent.width * extent.height; ++pixel) {
        depths.values.push_back(static_cast<float>(depthAt(pixel % extent.width, pixel / extent.width)));
    }
    return depths;
}

/// A level of an image of floats, which is left in the layout of `use`.
Depths downloadDepths(const Gpu& gpu, const Image& image, std::uint32_t level, const ImageUse& use) {
    const vk::Extent2D extent{std::max(image.extent.width >> level, 1U),
                              std::max(image.extent.height >> level, 1U)};
    Depths depths{.extent = extent, .values = std::vector<float>(std::size_t{extent.width} * extent.height)};
    const vk::ImageAspectFlags aspect = aspectsOf(image.format);
    const auto copy = [&](const vk::raii::CommandBuffer& commands, vk::Buffer buffer) {
        const ImageUse copied{vk::PipelineStageFlagBits2::eCopy, vk::AccessFlagBits2::eTransferRead,
                              vk::ImageLayout::eTransferSrcOptimal};
        const vk::ImageSubresourceRange range{aspect, level, 1, 0, 1};
        recordBarrier(commands, transition(*image.handle, range, use, copied));
        commands.copyImageToBuffer(*image.handle, copied.layout, buffer,
                                   vk::BufferImageCopy{.imageSubresource = {aspect, level, 0, 1},
                                                       .imageExtent = toExtent3D(extent)});
        recordBarrier(commands, transition(*image.handle, range, copied, use));
    };
    const std::vector<std::byte> bytes = readBack(gpu, depths.values.size() * sizeof(float), copy);
    std::memcpy(depths.values.data(), bytes.data(), bytes.size());
    return depths;
}

constexpr ImageUse sampledByCompute{vk::PipelineStageFlagBits2::eComputeShader,
                                    vk::AccessFlagBits2::eShaderSampledRead,
                                    vk::ImageLayout::eShaderReadOnlyOptimal};

/// An image that stands in for a depth buffer.
Attachment uploadDepths(const Gpu& gpu, const Depths& depths) {
    using enum vk::ImageUsageFlagBits;
    Attachment image = createAttachment(
        gpu, {.format = vk::Format::eR32Sfloat, .extent = depths.extent, .usage = eSampled | eTransferDst});
    uploadLayer(gpu, image.image, 0, std::as_bytes(std::span{depths.values}), sampledByCompute);
    return image;
}

/// What a list draws. Each object has to come once, in a command for its own mesh and level.
Drawn downloadDrawn(const Gpu& gpu, const IndexedScene& scene, const IndirectDrawList& list) {
    const std::vector<std::uint32_t> words = downloadWords(gpu, list.instances, computing);
    Drawn drawn;
    bool sound = true;
    for (const vk::DrawIndexedIndirectCommand& command : downloadDraws(gpu, list)) {
        sound = sound && command.instanceCount > 0;
        for (std::size_t instance = 0; instance < command.instanceCount; ++instance) {
            const std::uint32_t object = words.at(2 * (command.firstInstance + instance));
            const std::uint32_t level = words.at(2 * (command.firstInstance + instance) + 1);
            const SceneMesh& mesh = scene.meshes[scene.objects.at(object).mesh];
            sound = sound && drawn.emplace(object, level).second && level < mesh.lodCount &&
                    command.firstIndex == mesh.lods[level].firstIndex &&
                    command.indexCount == mesh.lods[level].indexCount &&
                    command.vertexOffset == mesh.lods[level].vertexOffset;
        }
    }
    require(sound,
            "A list has an empty draw, an object twice, or a level that the object's mesh does not have.");
    return drawn;
}

/// A culler that is given the depth buffer, so that nothing has to be drawn.
class CullRig {
public:
    CullRig(const Gpu& gpu, const IndexedScene& scene)
        : gpu_{gpu}, scene_{scene}, buffers_{uploadScene(gpu, scene)}, pyramid_{gpu},
          culler_{gpu, scene, buffers_} {}

    /// The early and the late list.
    std::pair<Drawn, Drawn> frame(const FirstPersonCamera& camera, const Depths& depths,
                                  const CullSettings& settings = {}) {
        const Attachment depth = uploadDepths(gpu_, depths);
        pyramid_.watch(*depth.view, depths.extent);
        culler_.watch(pyramid_);
        const SceneView view = describeSceneView(camera, depths.extent);
        runOnce(gpu_, [&](const vk::raii::CommandBuffer& commands) {
            culler_.record(commands, CullPass::early, view, settings);
            if (settings.occlusion) {
                pyramid_.record(commands);
            }
            culler_.record(commands, CullPass::late, view, settings);
        });
        return {downloadDrawn(gpu_, scene_, culler_.list(CullPass::early)),
                downloadDrawn(gpu_, scene_, culler_.list(CullPass::late))};
    }

private:
    const Gpu& gpu_;
    const IndexedScene& scene_;
    SceneBuffers buffers_;
    DepthPyramid pyramid_;
    Culler culler_;
};

Depths flatDepths(double depth) {
    return depthsOf({67, 45}, [&](std::uint32_t, std::uint32_t) { return depth; });
}

TEST_CASE("each texel of the pyramid has the farthest depth of its pixels",
          "[reduce][DepthPyramid::record]") {
    const auto note = readLesson(occlusionPage, "The depth pyramid");
    withProfile("discrete", [](const Gpu& gpu) {
        DepthPyramid pyramid{gpu};
        std::mt19937 random{41};
        for (const vk::Extent2D extent :
             {vk::Extent2D{1, 1}, {2, 2}, {5, 3}, {64, 32}, {3, 130}, {163, 41}}) {
            const Depths depths =
                depthsOf(extent, [&](auto, auto) { return double(1 + random() % 65'536) / 65'536; });
            const Attachment depth = uploadDepths(gpu, depths);
            pyramid.watch(*depth.view, extent);
            runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { pyramid.record(commands); });
            for (std::uint32_t level = 0; level < pyramid.image().levels; ++level) {
                const Depths actual =
                    downloadDepths(gpu, pyramid.image(), level,
                                   {computing.stages, computing.access, vk::ImageLayout::eGeneral});
                const int side = 2 << level;
                for (int y = 0; std::cmp_less(y * side, extent.height); ++y) {
                    for (int x = 0; std::cmp_less(x * side, extent.width); ++x) {
                        const float expected =
                            depths.farthestIn(glm::ivec4{x, y, x + 1, y + 1} * side - glm::ivec4{0, 0, 1, 1});
                        if (actual.at(x, y) != expected) {
                            require(isEqual(fmt::format("texel {},{} of level {} for a depth buffer of {}x{}",
                                                        x, y, level, extent.width, extent.height),
                                            actual.at(x, y), expected));
                        }
                    }
                }
            }
            expect(isAtLeast("the side of the last level's texel", 1U << pyramid.image().levels,
                             std::max(extent.width, extent.height)));
        }
    });
}

TEST_CASE("each level of the pyramid waits for the one before it", "[DepthPyramid::record]") {
    const auto note = readLesson(occlusionPage, "The depth pyramid");
    withGpuAlone([](const Gpu& gpu) {
        const Attachment depth = uploadDepths(gpu, flatDepths(0));
        DepthPyramid pyramid{gpu};
        pyramid.watch(*depth.view, depth.image.extent);
        const Value image = traceSoFar().last("vkCreateImageView")["image"];
        const Call created = traceSoFar().last("*");
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) { pyramid.record(commands); });
        const Trace calls = traceSoFar().after(created);
        const Trace dispatches = calls.all("vkCmdDispatch");
        require(isEqual("the number of dispatches", dispatches.size(), pyramid.image().levels));
        const Use store{VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT};
        const Use sample = useOf(sampledByCompute);
        for (std::uint32_t level = 0; level < dispatches.size(); ++level) {
            const Trace later = calls.after(dispatches[level]);
            expect(isPrevented(calls.before(dispatches[level]),
                               {.what = "between the last frame's use of a level and the stores to it",
                                .resource = image,
                                .first = sample,
                                .second = store,
                                .level = level}));
            expect(isPrevented(level + 1 < dispatches.size() ? later.before(dispatches[level + 1]) : later,
                               {.what = "between the stores to a level and the shader that samples it",
                                .resource = image,
                                .first = store,
                                .second = sample,
                                .level = level}));
        }
    });
}

TEST_CASE("an object is drawn if its sphere reaches into the frustum", "[passes]") {
    const auto note = readLesson(chapter, "Frustum culling");
    withGpuAlone([](const Gpu& gpu) {
        for (const std::uint32_t count : {0U, 1U, 64U, 1501U}) {
            const IndexedScene scene = makeBoxes(count);
            CullRig rig{gpu, scene};
            for (const FirstPersonCamera& camera : {cameraAt({0, 0, 0}), cameraAt({3, 2, -20}, 110, 25)}) {
                // This depth would hide everything, but occlusion culling is off.
                auto [drawn, late] = rig.frame(camera, flatDepths(1), {.occlusion = false});
                drawn.merge(late);
                require(late.empty(), "An object is drawn in both passes.");
                const Sight sight{camera, flatDepths(1).extent};
                for (std::uint32_t index = 0; index < count; ++index) {
                    const double outside = sight.outside(scene.objects[index]);
                    if (drawn.contains(index) ? outside > 1.01 : outside < 1) {
                        require(
                            false,
                            fmt::format("Object {} is {}, with its center {:.2f} radii outside the frustum.",
                                        index, drawn.contains(index) ? "drawn" : "lost", outside));
                    }
                }
            }
            const auto [early, late] = rig.frame(cameraAt({0, 0, 0}), flatDepths(1), {false, false});
            expect(isEqual("the number of objects with no culling", early.size() + late.size(), count));
        }
    });
}

TEST_CASE("each object gets the coarsest level whose error is small enough", "[lod]") {
    const auto note = readLesson(chapter, "Level of detail");
    withProfile("discrete", [](const Gpu& gpu) {
        const IndexedScene scene = makeBoxes(400);
        CullRig rig{gpu, scene};
        // The eye is inside the sphere of object 2.
        const FirstPersonCamera camera =
            cameraAt(scene.objects[2].position + glm::vec3{0, scene.objects[2].scale, 0});
        const Sight sight{camera, flatDepths(0).extent};
        for (const float pixels : {0.0f, 0.4f, 1.5f, 60.0f}) {
            auto [drawn, late] = rig.frame(camera, flatDepths(0), {false, false, pixels});
            drawn.merge(late);
            require(isEqual("the number of objects with no culling", drawn.size(), scene.objects.size()));
            for (const auto& [index, level] : drawn) {
                const PlacedObject& object = scene.objects[index];
                const double distance = glm::length(sight.centerOf(object)) - Sight::radiusOf(object);
                const auto levelFor = [&](double slack) {
                    std::uint32_t coarsest = boxLodCounts[object.mesh] - 1;
                    while (coarsest > 0 &&
                           boxErrors[coarsest] * object.scale * sight.focal >= pixels * (distance + slack)) {
                        --coarsest;
                    }
                    return coarsest;
                };
                if (level < levelFor(-0.02) || level > levelFor(0.02)) {
                    require(isEqual(
                        fmt::format("the level of an object of scale {:.2f} that is {:.1f} away, with "
                                    "an error of {} pixels",
                                    object.scale, distance, pixels),
                        level, levelFor(0)));
                }
            }
        }
    });
}

TEST_CASE("the early pass draws what was visible, and the late pass what has appeared",
          "[passes][occlusion]") {
    const auto note = readLesson(occlusionPage, "Two-pass occlusion culling");
    withProfile("discrete", [](const Gpu& gpu) {
        IndexedScene scene = makeBoxes(0);
        scene.objects = {{.position = {0, 0, -5}}, {.position = {0, 0, -30}}, {.position = {0, 0, 6}}};
        CullRig rig{gpu, scene};
        const Depths open = flatDepths(0);
        const Depths wall = flatDepths(Sight{cameraAt({0, 0, 0}), open.extent}.depthAt(15));
        const auto step = [&](const std::string& what, float yaw, const Depths& depths,
                              const std::string& expected) {
            const auto [early, late] = rig.frame(cameraAt({0, 0, 0}, yaw), depths);
            const auto names = [](const Drawn& drawn) {
                std::string text;
                for (const auto& entry : drawn) {
                    text += std::array{" near", " far", " behind"}[entry.first];
                }
                return text;
            };
            require(isEqual("the boxes that are drawn " + what,
                            "early:" + names(early) + "; late:" + names(late), expected));
        };
        step("in the first frame", 0, open, "early:; late: near far");
        step("in the second frame", 0, open, "early: near far; late:");
        step("when a wall appears", 0, wall, "early: near far; late:");
        step("a frame after the wall appeared", 0, wall, "early: near; late:");
        step("when the wall goes", 0, open, "early: near; late: far");
        step("when the camera turns around", 180, open, "early:; late: behind");
        step("when the camera turns back", 0, wall, "early:; late: near");
    });
}

bool showsAnywhere(const Sight& sight, const PlacedObject& object, const Depths& depths) {
    const glm::ivec4 rectangle = sight.rectangleOf(object);
    for (int y = rectangle.y; y <= rectangle.w; ++y) {
        for (int x = rectangle.x; x <= rectangle.z; ++x) {
            if (sight.hit(object, x + 0.5, y + 0.5) > 1.001 * depths.at(x, y)) {
                return true;
            }
        }
    }
    return false;
}

TEST_CASE("an object that shows through one pixel is kept, and one that is well hidden is culled",
          "[occlusion]") {
    const auto note = readLesson(occlusionPage, "Testing a box against the pyramid");
    withProfile("discrete", [](const Gpu& gpu) {
        IndexedScene scene = makeBoxes(2500);
        // Two reach from behind the eye into the view, and the third is larger than the view.
        scene.objects[1] = {.position = {13, -5.3f, -9}, .scale = 7, .mesh = 2};
        scene.objects[2] = {.position = {-0.9f, 0, -1}, .scale = 4, .rotation = {0, 1}, .mesh = 1};
        scene.objects[3] = {.position = {0, 0, -30}, .scale = 9, .mesh = 1};
        const FirstPersonCamera camera = cameraAt({0, 0, 0}, 4, -3);
        for (const vk::Extent2D extent : {vk::Extent2D{163, 121}, {37, 130}, {1, 1}, {64, 48}}) {
            const Sight sight{camera, extent};
            // A slanted wall. At odd widths it has holes of one pixel, also in the last row and column.
            const Depths depths = depthsOf(extent, [&](std::uint32_t x, std::uint32_t y) {
                const bool isHole = extent.width % 2 == 1 && (extent.width - 1 - x) % 29 == 0 &&
                                    (extent.height - 1 - y) % 37 == 0;
                return isHole ? 0 : sight.depthAt(4 + 0.12 * x);
            });
            const Drawn drawn = CullRig{gpu, scene}.frame(camera, depths).second;
            for (std::uint32_t index = 0; index < scene.objects.size(); ++index) {
                const PlacedObject& object = scene.objects[index];
                const auto fail = [&](const char* how) {
                    const Point center = sight.centerOf(object);
                    require(
                        false,
                        fmt::format("At {}x{}, object {} is {}. It is {:.1f} right, {:.1f} down and {:.1f} "
                                    "ahead, with a radius of {:.1f}.",
                                    extent.width, extent.height, index, how, center.x, center.y, center.z,
                                    Sight::radiusOf(object)));
                };
                if (!drawn.contains(index)) {
                    if (sight.outside(object) < 1 && showsAnywhere(sight, object, depths)) {
                        fail("culled, though it is visible");
                    }
                    continue;
                }
                // Texels may reach this far past the rectangle.
                const glm::ivec4 rectangle = sight.rectangleOf(object);
                const int reach = 2 * std::max(rectangle.z - rectangle.x, rectangle.w - rectangle.y) + 4;
                const double nearest = sight.centerOf(object).z - 1.8 * Sight::radiusOf(object);
                if (nearest > 1 && sight.depthAt(nearest) <
                                       depths.farthestIn(rectangle + reach * glm::ivec4{-1, -1, 1, 1})) {
                    fail("drawn, though it is well hidden");
                }
            }
        }
    });
}

TEST_CASE("a list is not drawn before it is filled, or emptied while it is drawn") {
    const auto note = readLesson(chapter, "The barriers");
    withGpuAlone([](const Gpu& gpu) {
        const IndexedScene scene = makeBoxes(5);
        CullRig{gpu, scene}.frame(cameraAt({0, 0, 0}), flatDepths(0), {.occlusion = false});
        const Trace trace = traceSoFar();
        const Trace fills = trace.all("vkCmdFillBuffer");
        const Trace dispatches = trace.all("vkCmdDispatch");
        const Trace beforeReset =
            trace.between(trace.before(fills[0]).last("vkBeginCommandBuffer"), fills[0]);
        const Trace afterPacking =
            trace.after(dispatches[3]).before(trace.after(dispatches[3]).first("vkEnd*"));
        const Use store{VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT};
        const Use fill{VK_PIPELINE_STAGE_2_CLEAR_BIT, VK_ACCESS_2_TRANSFER_WRITE_BIT};
        const Use indirect{VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT};
        expect(isPrevented(beforeReset,
                           {"between the draws and the reset", fills[0]["dstBuffer"], indirect, fill}));
        expect(isPrevented(trace.between(fills[1], dispatches[1]),
                           {"between the reset and the packing", fills[1]["dstBuffer"], fill, store}));
        expect(isPrevented(afterPacking,
                           {"between the packing and the draws", fills[3]["dstBuffer"], store, indirect}));
    });
}

TEST_CASE("a scene that the shaders could not draw is refused") {
    IndexedScene scene = makeBoxes(3);
    LodGeometry box = makeBox({0, 0, 0}, {1, 1, 1}, 0);
    expect(throwsOn<Error>("no levels", [&] { return addMesh(scene, {}); }, "levels of detail"));
    expect(throwsOn<Error>("five levels", [&] { return addMesh(scene, std::vector(5, box)); }, "1 to 4"));
    box.indices.back() = 8;
    expect(throwsOn<Error>("a wrong index", [&] { return addMesh(scene, {&box, 1}); }, "its own vertices"));
    for (const PlacedObject& object : {PlacedObject{.mesh = 3}, {.texture = 20}, {.scale = -1}}) {
        scene.objects[2] = object;
        expect(throwsOn<Error>("a wrong object", [&] { checkScene(scene); }, "object 2"));
    }
    expect(throwsOn<Error>("an empty scene", [] { checkScene({}); }, "at least one texture"));
}

TEST_CASE("wrong flags, and a GPU with no descriptor indexing, are told so") {
    CHECK(runChapter(chapter, {"--objects", "4000001"}).exitedWith(2));
    CHECK(runChapter(chapter, {"--lod-error", "-1"}).exitedWith(2));
    const Run run = runChapter(chapter, {"--simulate", "minimum"});
    CHECK(run.exitedWith(77));
    CHECK_THAT(run.outcome.err, containsText("descriptor indexing"));
}

// The rest need descriptor indexing.

Trace withRendererGpu(const std::vector<FeatureSet>& optional, const std::function<void(const Gpu&)>& body) {
    try {
        return withGpuAlone(body, {.required = gpuDrivenExtras().required, .optional = optional});
    } catch (const Unsupported& lack) {
        skipTest(lack.what());
    }
}

struct Rendered {
    Picture picture;
    Depths depths;
    std::size_t objects = 0;
};

Rendered render(const Gpu& gpu, const GpuDrivenRenderer& renderer, const FirstPersonCamera& camera,
                const GpuDrivenSettings& settings) {
    using Stage = vk::PipelineStageFlagBits2;
    using Access = vk::AccessFlagBits2;
    const vk::Extent2D extent = renderer.depth().extent;
    Rendered result{
        .picture = drawOffscreen(
            gpu, extent, blendTarget,
            [&](const Frame& frame) { renderer.record(frame, describeSceneView(camera, extent), settings); }),
        .depths =
            downloadDepths(gpu, renderer.depth(), 0,
                           {Stage::eEarlyFragmentTests | Stage::eLateFragmentTests,
                            Access::eDepthStencilAttachmentWrite, vk::ImageLayout::eDepthAttachmentOptimal}),
    };
    for (const CullPass pass : {CullPass::early, CullPass::late}) {
        for (const vk::DrawIndexedIndirectCommand& command :
             downloadDraws(gpu, renderer.culler().list(pass))) {
            result.objects += command.instanceCount;
        }
    }
    return result;
}

/// Casts rays at the corners of a small square in each pixel, and judges the pixels where all hit one object.
void requireWhatRaysSee(const Rendered& actual, const IndexedScene& scene, const Sight& sight) {
    struct Hit {
        double depth = 0;
        const PlacedObject* object = nullptr;
    };
    const std::uint32_t width = actual.picture.width;
    std::vector<std::array<Hit, 5>> hits(actual.depths.values.size());
    constexpr std::array<glm::dvec2, 5> offsets{{{0.5, 0.5}, {0.4, 0.4}, {0.6, 0.4}, {0.4, 0.6}, {0.6, 0.6}}};
    for (const PlacedObject& object : scene.objects) {
        const glm::uvec4 rectangle{sight.rectangleOf(object)};
        for (std::uint32_t y = rectangle.y; y <= rectangle.w && sight.outside(object) < 1; ++y) {
            for (std::uint32_t x = rectangle.x; x <= rectangle.z; ++x) {
                for (std::size_t ray = 0; ray < offsets.size(); ++ray) {
                    const double depth = sight.hit(object, x + offsets[ray].x, y + offsets[ray].y);
                    if (Hit& best = hits[y * width + x][ray]; depth > best.depth) {
                        best = {.depth = depth, .object = &object};
                    }
                }
            }
        }
    }
    std::size_t wrong = 0;
    for (std::uint32_t pixel = 0; pixel < hits.size(); ++pixel) {
        const PlacedObject* object = hits[pixel][0].object;
        if (std::ranges::count(hits[pixel], object, &Hit::object) == std::ssize(offsets)) {
            const auto [low, high] = std::ranges::minmax(hits[pixel], {}, &Hit::depth);
            const double depth = actual.depths.values[pixel];
            const auto color = std::span{actual.picture.bytes}.subspan(std::size_t{4} * pixel, 3);
            const bool hasItsTexture =
                object == nullptr || color[object->texture % 3] == std::ranges::max(color);
            wrong += hasItsTexture && depth >= low.depth - 1e-4 && depth <= high.depth + 1e-4 ? 0 : 1;
        }
    }
    require(isEqual("the number of pixels that do not show the box that a ray hits", wrong, 0));
}

TEST_CASE("each way to make the draws gives the picture that rays give", "[.newer][recordDraws]") {
    const auto note = readLesson(chapter, "Indirect count draws");
    const IndexedScene scene = makeBoxes(150);
    for (const std::vector<FeatureSet>& optional : {std::vector{multiDraw, indirectCount}, {multiDraw}, {}}) {
        IndirectMethod method{};
        const Trace trace = withRendererGpu(optional, [&](const Gpu& gpu) {
            method = chooseIndirectMethod(gpu);
            GpuDrivenRenderer renderer{gpu, scene, offscreenFormat};
            renderer.resize({47, 35});
            // The first view fills every batch, and the second leaves some of the commands unused.
            for (const FirstPersonCamera& camera : {cameraAt({0, 0, 0}), cameraAt({2, 1, -30}, 20)}) {
                requireWhatRaysSee(render(gpu, renderer, camera, {}), scene, {camera, {47, 35}});
            }
        });
        const Trace counted = trace.all("vkCmdDrawIndexedIndirectCount");
        expect(isEqual("the number of calls with a count, in four passes", counted.size(),
                       method == IndirectMethod::count ? 4 : 0));
        if (method == IndirectMethod::multiple) {
            expect(isEqual("the number of calls in four passes", trace.count("vkCmdDrawIndexedIndirect"), 4));
        }
    }
}

TEST_CASE("every command of a full list is drawn", "[.newer][recordDraws]") {
    const auto note = readLesson(chapter, "Indirect count draws");
    IndexedScene scene = makeBoxes(0);
    scene.meshes.resize(1);
    for (const float distance : {4.0f, 8.0f, 16.0f, 38.0f}) {
        scene.objects.push_back({.position = {distance * (distance - 18) / 45, -1, -distance}});
    }
    for (const std::vector<FeatureSet>& optional : {std::vector{multiDraw, indirectCount}, {multiDraw}, {}}) {
        withRendererGpu(optional, [&](const Gpu& gpu) {
            GpuDrivenRenderer renderer{gpu, scene, offscreenFormat};
            renderer.resize({96, 72});
            const Rendered actual =
                render(gpu, renderer, cameraAt({0, 0, 0}), {.culling = {.lodError = 1.7f}});
            require(isEqual("the number of draws",
                            downloadDraws(gpu, renderer.culler().list(CullPass::late)).size(), mostLods));
            requireWhatRaysSee(actual, scene, {cameraAt({0, 0, 0}), {96, 72}});
        });
    }
}

constexpr GpuDrivenSettings noCulling{.culling = {.frustum = false, .occlusion = false}};

TEST_CASE("culling never changes the picture, however the camera moves", "[.newer][passes]") {
    const auto note = readLesson(occlusionPage, "Two-pass occlusion culling");
    // It stands, steps out from behind the wall, goes through it, turns around, and jumps back.
    const std::array cameras{cameraAt({0, 0, -2}),        cameraAt({0, 0, -2}),
                             cameraAt({0, 0, -2}),        cameraAt({3, 1, -2}, -9, 4),
                             cameraAt({1, 0, -9.3f}, 30), cameraAt({1, 0, -30}, 170, -20),
                             cameraAt({0, 0, -2})};
    withRendererGpu(gpuDrivenExtras().optional, [&](const Gpu& gpu) {
        for (const auto& [count, extent] : std::initializer_list<std::pair<std::uint32_t, vk::Extent2D>>{
                 {0, {5, 3}}, {1, {33, 17}}, {70, {1, 1}}, {333, {67, 45}}}) {
            INFO(fmt::format("With {} objects at {}x{}:", count, extent.width, extent.height));
            const IndexedScene scene = makeBoxes(count);
            GpuDrivenRenderer culled{gpu, scene, offscreenFormat};
            GpuDrivenRenderer whole{gpu, scene, offscreenFormat};
            culled.resize(extent);
            whole.resize(extent);
            for (const FirstPersonCamera& camera : cameras) {
                const Rendered actual = render(gpu, culled, camera, {});
                const Rendered expected = render(gpu, whole, camera, noCulling);
                require(isEqual("the number of objects with no culling", expected.objects, count));
                require(matchesPicture(actual.picture, expected.picture, "41_culled", {.channel = 0}));
                require(actual.depths.values == expected.depths.values, "Culling changes the depth buffer.");
                requireWhatRaysSee(actual, scene, {camera, extent});
            }
        }
    });
}

TEST_CASE("the forest loses most of its objects to culling, and no pixel", "[.newer]") {
    withRendererGpu(gpuDrivenExtras().optional, [](const Gpu& gpu) {
        const IndexedScene scene = makeForest(20'000);
        GpuDrivenRenderer culled{gpu, scene, offscreenFormat};
        GpuDrivenRenderer whole{gpu, scene, offscreenFormat};
        culled.resize({161, 119});
        whole.resize({161, 119});
        Rendered actual;
        for (const double seconds : {31.0, 0.0, 0.1, 0.2, 0.3}) {
            actual = render(gpu, culled, flyOverForest(seconds), {});
            // Trees overlap, and the color of an exact tie depends on the order. The depth does not.
            require(actual.depths.values ==
                        render(gpu, whole, flyOverForest(seconds), noCulling).depths.values,
                    "Culling changes the depth buffer.");
        }
        const std::size_t inFrustum =
            render(gpu, whole, flyOverForest(0.3), {.culling = {.occlusion = false}}).objects;
        CHECK(inFrustum < 20'000 / 3);
        CHECK(actual.objects < inFrustum * 9 / 10);

        // A frozen frame draws the same objects from anywhere, so nothing but the ground is behind the
        // camera.
        const Rendered behind = render(gpu, culled, flyOverForest(30), {.frozen = true});
        CHECK(behind.objects == actual.objects);
        CHECK(behind.depths.values != render(gpu, whole, flyOverForest(30), noCulling).depths.values);
        CHECK(render(gpu, culled, flyOverForest(0.3), {.frozen = true}).depths.values ==
              actual.depths.values);
    });
}

TEST_CASE("the program records the same commands for 100,000 objects as for one", "[.newer]") {
    const Run run = draw(chapter);
    CHECK(matchesStored(run, chapter));
    CHECK(frameIsSteady(run));
    CHECK_THAT(run.outcome.out, containsText("Of 100000 objects"));
    const auto commandsOf = [](const Run& some) {
        Words names;
        for (const Call& call : some.trace.frames().back().all("vkCmd*")) {
            names.push_back(call.name);
        }
        return names;
    };
    CHECK(commandsOf(run) == commandsOf(draw(chapter, {"--objects", "1"})));
    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdDrawIndexedIndirect*") == 2);
    // Two for each pass, and eight for the pyramid.
    CHECK(frame.count("vkCmdDispatch") == 12);
}

TEST_CASE("a GPU with no depth buffer of floats is refused before it gets a pipeline", "[.newer]") {
    const MadeUpGpu lacking{"formats = [{ names = ['D32_SFLOAT'], without = ['DEPTH_STENCIL_ATTACHMENT'] }]"};
    const Run run = runChapter(chapter, {"--objects", "1", "--frames", "1", "--simulate", lacking.file()});
    CHECK(run.exitedWith(77));
    CHECK(run.trace.count("vkCreateGraphicsPipelines") == 0);
}

TEST_CASE("the texture table leaves room in its set for the sampler", "[.newer]") {
    withRendererGpu({}, [](const Gpu& gpu) {
        const std::vector<Picture> pictures(1024, {.width = 1, .height = 1, .bytes = {0, 0, 0, 255}});
        expect(throwsOn<Unsupported>(
            "1,024 textures", [&] { return TextureTable{gpu, pictures}; }, "room for 1023"));
    });
}

TEST_CASE("the program's switches freeze the culling, and show the levels", "[.newer]") {
    const auto runWith = [](const std::string& flag, const std::string& value) {
        const Run run =
            runChapter(chapter, {"--objects", "2000", "--size", "64x48", "--frames", "5", flag, value});
        skipIfUnsupported(run);
        require(run.clean());
        return run;
    };
    const Run usual = runWith("--freeze", "off");
    const Run frozen = runWith("--freeze", "on");
    const Run above = runWith("--overview", "on");
    CHECK(usual.trace.frames().back().count("vkCmdDispatch") > 0);
    CHECK(frozen.trace.frames().back().count("vkCmdDispatch") == 0);
    CHECK(above.trace.frames().back().count("vkCmdDispatch") == 0);
    CHECK(above.picture().bytes != frozen.picture().bytes);
    CHECK(runWith("--lods", "on").picture().bytes != usual.picture().bytes);
}

} // namespace
} // namespace steps::test
