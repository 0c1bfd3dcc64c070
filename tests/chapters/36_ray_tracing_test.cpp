#include "07_commands/commands.hpp"
#include "27_storage_buffers/features.hpp"
#include "36_ray_tracing/aligned_buffer.hpp"
#include "36_ray_tracing/binding_table.hpp"
#include "36_ray_tracing/structures.hpp"
#include "drawing.hpp"
#include "oracles/rays.hpp"
#include "with_gpu.hpp"

namespace steps::test {
namespace {

constexpr const char* chapter = "36_ray_tracing";

Vec vecOf(glm::vec3 vector) {
    return {vector.x, vector.y, vector.z};
}

/// A convex thing, as the planes around it: within it, dot(normal, point) is at most `limit` for each.
struct Planes {
    const Thing* thing;
    std::vector<std::pair<Vec, double>> sides;
};

Planes planesOf(const Thing& thing) {
    const std::vector<Vec> ofCube{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const std::vector<Vec> ofGem{{1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {1, -1, -1}};
    const double angle = thing.spin * (1 + drawnAt);
    Planes planes{.thing = &thing};
    for (const Vec side : thing.shape == Solid::cube ? ofCube : ofGem) {
        for (const double sign : {-1, 1}) {
            const Vec n = sign * side * vecOf(1.0f / thing.scale);
            const Vec turned{n.x * std::cos(angle) + n.z * std::sin(angle), n.y,
                             n.z * std::cos(angle) - n.x * std::sin(angle)};
            planes.sides.emplace_back(turned, 1 + dot(turned, vecOf(thing.center)));
        }
    }
    return planes;
}

struct Meeting {
    const Thing* thing = nullptr;
    double distance = 1000;
    Vec normal;
};

Meeting meet(const std::vector<Planes>& world, Vec from, Vec along) {
    Meeting nearest;
    for (const Planes& planes : world) {
        Meeting entry{.thing = planes.thing, .distance = 0};
        double exit = nearest.distance;
        for (auto side = planes.sides.begin(); side != planes.sides.end() && entry.distance < exit; ++side) {
            const double slope = dot(side->first, along);
            const double at = (side->second - dot(side->first, from)) / slope;
            if (slope >= 0) {
                exit = std::min(exit, at);
            } else if (at > entry.distance) {
                entry = {.thing = planes.thing, .distance = at, .normal = side->first};
            }
        }
        nearest = entry.distance > 0 && entry.distance < exit ? entry : nearest;
    }
    return nearest;
}

Vec lightAlong(const std::vector<Planes>& world, Vec from, Vec along, int bounces, bool shadows) {
    const Meeting met = meet(world, from, along);
    if (met.thing == nullptr) {
        return mix({0.7, 0.8, 0.9}, {0.1, 0.3, 0.8}, std::sqrt(std::abs(along.y)));
    }
    const Vec normal = unit(met.normal);
    const Vec point = from + met.distance * along + 0.001 * normal;
    if (met.thing->surface == Surface::mirror) {
        const Vec mirrored = along - 2 * dot(along, normal) * normal;
        return bounces == 0
                   ? Vec{}
                   : vecOf(met.thing->color) * lightAlong(world, point, mirrored, bounces - 1, shadows);
    }
    const Vec toSun = unit({-2, 6, 3});
    const bool lit = !shadows || meet(world, point, toSun).thing == nullptr;
    return (0.2 + (lit ? 0.8 * std::max(dot(normal, toSun), 0.0) : 0)) * vecOf(met.thing->color);
}

TEST_CASE("both ways of tracing give the shadows and reflections that the CPU works out", "[.newer]") {
    const auto note = readLesson(chapter, "Ray queries");
    const bool pipeline = GENERATE(false, true);
    const bool everything = GENERATE(true, false);
    const Run run = draw(chapter, {"--size", "120x90", "--pipeline", pipeline ? "on" : "off", "--shadows",
                                   everything ? "on" : "off", "--bounces", everything ? "4" : "1"});
    const std::vector<Thing> things = makeGarden();
    std::vector<Planes> world;
    std::ranges::transform(things, std::back_inserter(world), planesOf);
    const Viewer viewer{.target = {0, 0.9, 0}, .yaw = -28, .pitch = 22, .distance = 9.5};
    const Scene scene = [&](double x, double y) {
        const Ray ray = viewer.rayThrough(run.picture(), x, y);
        return lightAlong(world, viewer.eye(), unit(ray.along), everything ? 4 : 1, everything);
    };
    CHECK(matchesScene(run.picture(), scene, "36_garden"));

    const Trace frame = run.trace.frames().back();
    CHECK(frame.inOrder({"vkCmdBuildAccelerationStructuresKHR", "vkCmdPipelineBarrier2",
                         pipeline ? "vkCmdTraceRaysKHR" : "vkCmdDispatch"}));
    CHECK(frame.count("vkCmdTraceRaysKHR|vkCmdDispatch") == 1);
    CHECK(frameIsSteady(run));
}

TEST_CASE("a GPU with no ray tracing is told so") {
    const Run run = runChapter(chapter, {"--frames", "1", "--simulate", "minimum"});
    CHECK(run.exitedWith(77));
    CHECK_THAT(run.outcome.err, containsText("lacks ray tracing"));
}

TEST_CASE("an update of 64 KiB is recorded, and a larger one is refused") {
    const auto check = [](const Gpu& gpu) {
        const std::vector<std::byte> bytes(65540);
        const AlignedBuffer buffer{gpu, bytes.size(), 16, {}};
        runOnce(gpu, [&](const vk::raii::CommandBuffer& commands) {
            buffer.recordUpdate(commands, std::span{bytes}.first(65536));
            CHECK_THROWS_WITH(buffer.recordUpdate(commands, bytes), containsText("staging buffer"));
        });
    };
    withGpuAlone(check, {.amend = enableStorageFeatures});
}

TEST_CASE("triangles are described as they lie in the buffer") {
    const auto note = readLesson(chapter, "The bottom level");
    const vk::AccelerationStructureGeometryKHR geometry = describeTriangles(4096, 36);
    CHECK((geometry.geometryType == vk::GeometryTypeKHR::eTriangles &&
           geometry.flags == vk::GeometryFlagBitsKHR::eOpaque));
    const auto& triangles = geometry.geometry.triangles;
    CHECK((triangles.vertexFormat == vk::Format::eR32G32B32Sfloat &&
           triangles.indexType == vk::IndexType::eNoneKHR));
    CHECK((triangles.vertexData.deviceAddress == 4096 && triangles.vertexStride == 12 &&
           triangles.maxVertex == 35));
}

TEST_CASE("an instance has its matrix by rows, and can be seen") {
    const auto note = readLesson(chapter, "The top level");
    const Thing thing{.surface = Surface::mirror,
                      .center = {7, 8, 9},
                      .scale = {2, 3, 4},
                      .spin = glm::quarter_pi<float>()};
    const vk::AccelerationStructureInstanceKHR instance = describeInstance(thing, 5, 4096, 1);
    const std::array<std::array<float, 4>, 3> quarterTurn{{{0, 0, 4, 7}, {0, 3, 0, 8}, {-2, 0, 0, 9}}};
    for (std::size_t at = 0; at < 12; ++at) {
        INFO("Row " << at / 4 << ", column " << at % 4);
        REQUIRE(instance.transform.matrix[at / 4][at % 4] ==
                Approx(quarterTurn.at(at / 4).at(at % 4)).margin(1e-5));
    }
    CHECK((instance.instanceCustomIndex == 5 && instance.accelerationStructureReference == 4096));
    CHECK((instance.instanceShaderBindingTableRecordOffset == 1));
    INFO("With a mask of 0, no ray can hit it.");
    CHECK((instance.mask == 0xff));
}

TEST_CASE("the binding table keeps both alignments, and has each handle in its record") {
    const auto note = readLesson(chapter, "The binding table");
    const auto [size, handleAlignment, base, stride, misses, hits] =
        GENERATE(table<unsigned, unsigned, unsigned, unsigned, unsigned, unsigned>(
            {{32, 16, 32, 32, 32, 128}, {32, 32, 64, 32, 64, 192}, {24, 32, 64, 32, 64, 192}}));
    const RayLimits limits{.shaderGroupHandleSize = size,
                           .shaderGroupBaseAlignment = base,
                           .shaderGroupHandleAlignment = handleAlignment};
    INFO("With a shaderGroupBaseAlignment of " << base);
    const TableLayout layout = layOutTable(limits, 3, 2);
    using Region = std::array<vk::DeviceSize, 3>;
    const auto numbers = [](const auto& region) {
        return Region{region.deviceAddress, region.stride, region.size};
    };
    CHECK(numbers(layout.generation) == Region{0, stride, stride});
    REQUIRE(numbers(layout.misses) == Region{misses, stride, vk::DeviceSize{3} * stride});
    REQUIRE(numbers(layout.hits) == Region{hits, stride, vk::DeviceSize{2} * stride});

    std::vector<std::byte> handles;
    std::vector<std::byte> expected(hits + 2 * stride);
    for (const unsigned at : {0u, misses, misses + stride, misses + 2 * stride, hits, hits + stride}) {
        const auto mark = static_cast<std::byte>(handles.size() / size + 1);
        handles.insert(handles.end(), size, mark);
        std::fill_n(&expected.at(at), size, mark);
    }
    CHECK((fillTable(layout, handles, size) == expected));
}

} // namespace
} // namespace steps::test
