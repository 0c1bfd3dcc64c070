#include "22_blending/blending.hpp"
#include "41_gpu_driven/scene_renderer.hpp"
#include "42_mesh_shaders/knots.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "meshlet_checks.hpp"

#include <fmt/format.h>

#include <random>

namespace steps::test {
namespace {

constexpr const char* chapter = "42_mesh_shaders";

/// A vertex shader and a mesh shader may round a position differently.
constexpr Tolerance samePlaces{.channel = 2, .pixels = 8};
constexpr Tolerance exactly{.channel = 0};

using Triangle = std::array<std::uint32_t, 3>;

/// The same for the three ways to list a triangle with the same front.
Triangle lowestFirst(Triangle corners) {
    std::ranges::rotate(corners, std::ranges::min_element(corners));
    return corners;
}

/// Few vertices fill a meshlet with triangles first, and many fill it with vertices.
LodGeometry randomTriangles(std::uint32_t vertexCount, std::uint32_t triangleCount) {
    std::mt19937 random{vertexCount};
    std::uniform_real_distribution<float> place{-2, 2};
    LodGeometry soup;
    while (soup.vertices.size() < vertexCount) {
        soup.vertices.push_back({.position = {place(random), place(random), place(random)}});
    }
    while (soup.indices.size() < std::size_t{3} * triangleCount) {
        const auto next = [&] { return static_cast<std::uint32_t>(random() % vertexCount); };
        const Triangle corners{next(), next(), next()};
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0]) {
            soup.indices.insert(soup.indices.end(), corners.begin(), corners.end());
        }
    }
    return soup;
}

TEST_CASE("the meshlets hold each triangle once, within their limits and their bounds",
          "[splitMesh][appendMeshlet]") {
    const auto note = readLesson(chapter, "Building meshlets with meshoptimizer");
    for (const LodGeometry& geometry :
         {randomTriangles(3, 1), randomTriangles(20, 500), randomTriangles(3000, 500), makeKnot()}) {
        INFO("For " << geometry.vertices.size() << " vertices and " << geometry.indices.size() / 3
                    << " triangles:");
        const MeshletMesh mesh = buildMeshlets(geometry.vertices, geometry.indices);
        std::vector<Triangle> found;
        for (const Meshlet& meshlet : mesh.meshlets) {
            require(isAtMost("a meshlet's vertexCount", meshlet.vertexCount, 64));
            require(isAtMost("a meshlet's triangleCount", meshlet.triangleCount, 124));
            require(isAtLeast("a meshlet's triangleCount", meshlet.triangleCount, 1));
            double farthest = 0;
            double leastCosine = 1;
            for (std::uint32_t triangle = 0; triangle < meshlet.triangleCount; ++triangle) {
                found.push_back(lowestFirst(cornersOf(mesh, meshlet, triangle)));
                const auto at = [&](int corner) {
                    return asVec(mesh.vertices.at(found.back()[corner]).position);
                };
                for (const int corner : {0, 1, 2}) {
                    farthest = std::max(farthest, length(at(corner) - asVec(meshlet.center)));
                }
                const Vec normal = unit(cross(at(1) - at(0), at(2) - at(0)));
                leastCosine = std::min(leastCosine, dot(normal, asVec(meshlet.coneAxis)));
            }
            require(isAtLeast("a bounding sphere's radius", meshlet.radius, 0.9999 * farthest));
            require(isAtMost("a bounding sphere's radius", meshlet.radius, 2 * farthest));
            if (meshlet.coneCutoff < 1) {
                require(isNear("the length of a cone's axis", length(asVec(meshlet.coneAxis)), 1, 1e-3));
                require(isAtLeast("the least cosine between a cone's axis and a normal in it", leastCosine,
                                  std::sqrt(1 - meshlet.coneCutoff * meshlet.coneCutoff) - 1e-4));
            }
        }
        std::vector<Triangle> wanted;
        for (auto index = geometry.indices.begin(); index != geometry.indices.end(); index += 3) {
            wanted.push_back(lowestFirst({index[0], index[1], index[2]}));
        }
        std::ranges::sort(found);
        std::ranges::sort(wanted);
        require(isEqual("the number of triangles in all meshlets", found.size(), wanted.size()));
        require(found == wanted, "The meshlets' triangles are not those of the mesh, with the same winding.");
    }
}

TEST_CASE("the knot's meshlets are well filled, and most have a cone that can cull",
          "[splitMesh][appendMeshlet]") {
    const auto note = readLesson(chapter, "Building meshlets with meshoptimizer");
    const MeshletMesh mesh = makeKnots(1).mesh;
    require(!mesh.meshlets.empty(), "The knot has no meshlets.");
    expect(
        isAtLeast("the triangles of an average meshlet", mesh.triangles.size() / mesh.meshlets.size(), 60));
    const auto narrow = [](const Meshlet& meshlet) { return meshlet.coneCutoff < 0.9f; };
    expect(isAtLeast("the number of meshlets whose cutoff is below 0.9",
                     std::ranges::count_if(mesh.meshlets, narrow), mesh.meshlets.size() / 2));
}

TEST_CASE("a draw takes as many objects as the guaranteed limits allow", "[objectsPerDraw]") {
    const auto note = readLesson(chapter, "The limits of a draw");
    for (const auto& [tasks, objects] :
         {std::pair{1U, 65'535U}, {64U, 65'535U}, {65U, 64'527U}, {128U, 32'768U}, {65'535U, 64U}}) {
        expect(isEqual(fmt::format("the objects of a draw, with {} task workgroups each", tasks),
                       objectsPerDraw(tasks), objects));
    }
}

const SceneView headOn = describeOrbitView({.distance = 10}, meshletExtent);

Vec tileCenter(std::size_t tile) {
    const std::size_t row = tile / 10;
    return {static_cast<double>(tile % 10) - 4.5, static_cast<double>(row) - 3, 0};
}

/// Up to 70 triangles that headOn sees side by side. Each is a meshlet, whose bounds a test may forge.
MeshletScene tiles(std::uint32_t count) {
    MeshletScene scene{.objects = {PlacedObject{}}};
    for (std::uint32_t tile = 0; tile < count; ++tile) {
        const glm::vec3 center{tileCenter(tile).x, tileCenter(tile).y, 0};
        for (const glm::vec3 corner : {glm::vec3{-0.4, -0.4, 0}, {0.4, -0.4, 0}, {0, 0.4, 0}}) {
            scene.mesh.vertexIndices.push_back(static_cast<std::uint32_t>(scene.mesh.vertices.size()));
            scene.mesh.vertices.push_back({.position = center + corner});
        }
        scene.mesh.triangles.push_back(0x020100);
        scene.mesh.meshlets.push_back({.center = center,
                                       .radius = 0.6f,
                                       .firstVertex = 3 * tile,
                                       .vertexCount = 3,
                                       .firstTriangle = tile,
                                       .triangleCount = 1});
    }
    return scene;
}

struct Drawn {
    Picture picture;
    std::uint32_t kept = 0;

    /// Whether a tile's place differs from the sky in the gap beside it.
    [[nodiscard]] bool shows(std::size_t tile) const {
        const double pixelsPerUnit = 6 / std::tan(wholeTurn / 16);
        const auto x = static_cast<std::uint32_t>(80 + pixelsPerUnit * tileCenter(tile).x);
        const auto y = static_cast<std::uint32_t>(60 - pixelsPerUnit * tileCenter(tile).y);
        return distance(pixelAt(picture, x, y), pixelAt(picture, x + 7, y)) > 12;
    }
};

Drawn drawHeadOn(const Gpu& gpu, const MeshletScene& scene,
                 const MeshletCulling& culling = {.view = headOn}) {
    MeshletRenderer renderer{gpu, scene, offscreenFormat, 1};
    Picture picture = drawMeshlets(gpu, renderer, headOn, culling);
    return {.picture = std::move(picture), .kept = renderer.meshletsKept(0)};
}

Picture drawnByChapter41(const Gpu& gpu, const MeshletScene& scene, const SceneView& view) {
    GpuDrivenRenderer renderer{gpu, toIndexedScene(scene), offscreenFormat};
    renderer.resize(meshletExtent);
    return drawOffscreen(gpu, meshletExtent, blendTarget,
                         [&](const Frame& frame) { renderer.record(frame, view); });
}

TEST_CASE("a meshlet of 64 vertices and 124 triangles is drawn whole, and so is one of three vertices",
          "[.newer][drawMeshlet][compact][MeshletRenderer::recordDraws]") {
    const auto note = readLesson(chapter, "The mesh shader");
    // Two fans of 62 triangles share a rim. The middle of one is nearer to the eye.
    MeshletScene scene = tiles(1);
    MeshletMesh& mesh = scene.mesh;
    for (std::uint32_t local = 0; local < 64; ++local) {
        const float angle = 0.1f * static_cast<float>(local);
        const glm::vec3 onRim{std::cos(angle), std::sin(angle), 0};
        const glm::vec3 normal = glm::normalize(onRim + glm::vec3{0, local % 3, 1});
        mesh.vertexIndices.push_back(3 + 63 - local);
        mesh.vertices.insert(
            mesh.vertices.begin() + 3,
            {.position = local < 62 ? 3.0f * onRim : glm::vec3{0, 0, local - 62}, .normal = normal});
    }
    for (std::uint32_t triangle = 0; triangle < 124; ++triangle) {
        // Every second triangle of the nearer fan faces away, so that the one behind it shows.
        const std::uint32_t a = triangle % 62;
        const std::uint32_t b = (a + 1) % 62;
        const bool reversed = triangle >= 62 && triangle % 2 == 0;
        mesh.triangles.push_back((62 + triangle / 62) | ((reversed ? b : a) << 8) |
                                 ((reversed ? a : b) << 16));
    }
    mesh.meshlets.push_back(
        {.radius = 3, .firstVertex = 3, .vertexCount = 64, .firstTriangle = 1, .triangleCount = 124});
    withMeshShaders([&](const Gpu& gpu) {
        const Drawn drawn = drawHeadOn(gpu, scene, {.view = headOn, .cones = false});
        expect(drawn.shows(0), "The meshlet of one triangle is not drawn.");
        expect(matchesPicture(drawn.picture, drawnByChapter41(gpu, scene, headOn), "42_full", samePlaces));
    });
}

/// Moves a meshlet's sphere out of the frustum, and leaves its triangles in view.
void forgeOutside(Meshlet& meshlet) {
    meshlet.center.x = 100;
}

void requireKeptAsVoted(const Gpu& gpu, std::string_view votes) {
    INFO("Where these meshlets are kept (x) and culled (.): " << votes);
    MeshletScene scene = tiles(static_cast<std::uint32_t>(votes.size()));
    for (std::size_t tile = 0; tile < votes.size(); ++tile) {
        if (votes[tile] == '.') {
            forgeOutside(scene.mesh.meshlets[tile]);
        }
    }
    const Drawn drawn = drawHeadOn(gpu, scene, {.view = headOn, .cones = false});
    std::string shown;
    for (std::size_t tile = 0; tile < votes.size(); ++tile) {
        shown += drawn.shows(tile) ? 'x' : '.';
    }
    require(isEqual("the meshlets in the picture", shown, std::string{votes}));
    require(isEqual("the number of mesh workgroups", drawn.kept, std::ranges::count(votes, 'x')));
}

constexpr std::string_view mixedVotes = ".xx..x.x....xxxx.x.x.x.xx..x...x"
                                        "................................"
                                        "x..x.x";

TEST_CASE("the task shader launches exactly the meshlets that it keeps, with subgroups of any size",
          "[.newer][compact][drawMeshlet]") {
    const auto note = readLesson(chapter, "Listing the kept meshlets");
    // With subgroups of 16, lavapipe crashes while it compiles any depth test.
    for (const int size : {4, 8}) {
        INFO("With lavapipe's subgroups of " << size << ':');
        withMeshShaders(
            [&](const Gpu& gpu) {
                requireKeptAsVoted(gpu, mixedVotes);
                if (size == 8) {
                    requireKeptAsVoted(gpu, std::string(33, 'x'));
                    requireKeptAsVoted(gpu, ".");
                }
            },
            // Mesa's cache would mix up the sizes.
            {{"LP_NATIVE_VECTOR_WIDTH", std::to_string(32 * size)}, {"MESA_SHADER_CACHE_DISABLE", "true"}});
    }
}

TEST_CASE("the shaders pass the simulator's checks", "[.newer][compact][drawMeshlet]") {
    const auto note = readLesson(chapter, "Listing the kept meshlets");
    withMeshShaders([](const Gpu& gpu) { requireKeptAsVoted(gpu, mixedVotes); },
                    {{"VKSTEPS_PROFILE", "discrete"}});
}

TEST_CASE("the kept meshlets stay in order, so the first of several at the same depth wins",
          "[.newer][compact]") {
    const auto note = readLesson(chapter, "Listing the kept meshlets");
    MeshletScene scene = tiles(16);
    for (Meshlet& meshlet : scene.mesh.meshlets) {
        meshlet.firstVertex = 0;
    }
    forgeOutside(scene.mesh.meshlets[0]);
    withMeshShaders([&](const Gpu& gpu) {
        const Picture all = drawHeadOn(gpu, scene, {.view = headOn, .cones = false}).picture;
        scene.mesh.meshlets.resize(2);
        expect(matchesPicture(all, drawHeadOn(gpu, scene, {.view = headOn, .cones = false}).picture,
                              "42_order", exactly));
    });
}

TEST_CASE("a cone culls where it safely can, and nowhere else", "[.newer][facesAway]") {
    const auto note = readLesson(chapter, "Cone culling");
    // The object is rotated by half a turn and doubled. Its mesh undoes that, so the tiles stay in place.
    MeshletScene scene = tiles(70);
    scene.objects[0] = {.scale = 2, .rotation = {-1, 0}};
    const glm::vec3 flip{-1, 1, -1};
    for (SceneVertex& vertex : scene.mesh.vertices) {
        vertex.position *= 0.5f * flip;
    }
    // Each cone is seen from 10 away, and its axis leans by `lean` from the direction of view.
    const auto leanOf = [](std::size_t tile) {
        return glm::radians(3.0 + 12.0 * static_cast<double>(tile % 10));
    };
    const std::array<std::pair<double, double>, 7> cutoffsAndRadii{
        {{0, 0.1}, {0.3, 0.1}, {0.8, 0.1}, {1, 0.1}, {0, 6}, {0.4, 3}, {0, 11}}};
    for (std::size_t tile = 0; tile < 70; ++tile) {
        Meshlet& meshlet = scene.mesh.meshlets[tile];
        meshlet.center = 0.5f * flip * glm::vec3{2, 1, -3};
        meshlet.radius = static_cast<float>(cutoffsAndRadii[tile / 10].second / 2);
        meshlet.coneAxis = flip * glm::vec3{std::sin(leanOf(tile)), 0, -std::cos(leanOf(tile))};
        meshlet.coneCutoff = static_cast<float>(cutoffsAndRadii[tile / 10].first);
    }
    withMeshShaders([&](const Gpu& gpu) {
        const Drawn drawn = drawHeadOn(gpu, scene, {.view = {.eye = {2, 1, 7}}, .frustum = false});
        for (std::size_t tile = 0; tile < 70; ++tile) {
            const auto [cutoff, radius] = cutoffsAndRadii[tile / 10];
            const std::string which = fmt::format(
                "A meshlet is 10 from the eye, with a radius of {} and a cutoff of {}. Its axis is {:.0f} "
                "degrees from the direction of view.",
                radius, cutoff, glm::degrees(leanOf(tile)));
            // The cone's outermost normal, on a triangle at the worst place in the sphere.
            if (10 * std::cos(leanOf(tile) + std::asin(cutoff)) < radius) {
                require(drawn.shows(tile), which + " It may show a front face, but it was culled.");
            } else if (10 * (std::cos(leanOf(tile)) - cutoff) > radius + 0.01) {
                require(!drawn.shows(tile), which + " It faces away, but it was kept.");
            }
        }
    });
}

TEST_CASE("each object is drawn once, where there are more than one draw may have",
          "[.newer][MeshletRenderer::recordDraws][objectsPerDraw]") {
    const auto note = readLesson(chapter, "The limits of a draw");
    MeshletScene scene = tiles(1);
    scene.objects.assign(65'540, {.position = {100, 0, 0}});
    const std::array<std::size_t, 4> inView{0, 65'534, 65'535, 65'539};
    for (std::size_t tile = 0; tile < inView.size(); ++tile) {
        scene.objects[inView[tile]].position.x = static_cast<float>(tile);
    }
    withMeshShaders([&](const Gpu& gpu) {
        const Drawn drawn = drawHeadOn(gpu, scene, {.view = headOn, .cones = false});
        expect(isEqual("the meshlets kept, of four in view", drawn.kept, 4));
        for (std::size_t tile = 0; tile < inView.size(); ++tile) {
            expect(drawn.shows(tile), fmt::format("Object {} is not drawn.", inView[tile]));
        }
    });
}

TEST_CASE("no draw exceeds the guaranteed limits", "[.newer][MeshletRenderer::recordDraws][objectsPerDraw]") {
    const auto note = readLesson(chapter, "The limits of a draw");
    MeshletScene scene = tiles(1);
    scene.mesh.meshlets.resize(100 * 32 - 5);
    scene.objects.resize(100'000);
    const Trace trace = withMeshShaders([&](const Gpu& gpu) {
        MeshletRenderer renderer{gpu, scene, offscreenFormat, 1};
        renderer.resize(meshletExtent);
        const Attachment target = createAttachment(gpu, {.format = offscreenFormat,
                                                         .extent = meshletExtent,
                                                         .usage = vk::ImageUsageFlagBits::eColorAttachment});
        // It is recorded and never submitted, since a software driver would take minutes.
        const vk::raii::CommandPool pool{gpu.device, {.queueFamilyIndex = gpu.families.graphics}};
        const vk::raii::CommandBuffers commands{gpu.device, {.commandPool = *pool, .commandBufferCount = 1}};
        commands[0].begin({});
        renderer.record({.commands = commands[0], .view = *target.view, .extent = meshletExtent}, headOn, {});
        commands[0].end();
    });
    std::int64_t objects = 0;
    for (const Call& call : trace.all("vkCmdDrawMeshTasksEXT")) {
        const std::int64_t rows = call["groupCountY"].integer();
        require(isEqual("groupCountX, for 3,195 meshlets", call["groupCountX"], 100));
        require(isEqual("groupCountZ", call["groupCountZ"], 1));
        require(isAtMost("the task workgroups of one draw", 100 * rows, 1 << 22));
        objects += rows;
    }
    expect(isEqual("groupCountY, summed over the draws", objects, 100'000));
    prefer(isEqual("the number of draws", trace.count("vkCmdDrawMeshTasksEXT"), 3));
}

/// The meshlets with a triangle that shows its front to the eye.
std::uint32_t meshletsFacing(const MeshletScene& scene, Vec eye) {
    std::uint32_t count = 0;
    for (const PlacedObject& object : scene.objects) {
        for (const Meshlet& meshlet : scene.mesh.meshlets) {
            bool facing = false;
            for (std::uint32_t triangle = 0; triangle < meshlet.triangleCount && !facing; ++triangle) {
                facing = showsFront(scene.mesh, cornersOf(scene.mesh, meshlet, triangle), object, eye);
            }
            count += facing ? 1 : 0;
        }
    }
    return count;
}

TEST_CASE("culling removes meshlets, and never changes the picture",
          "[.newer][facesAway][compact][drawMeshlet][appendMeshlet]") {
    const auto note = readLesson(chapter, "Cone culling");
    MeshletScene scene = makeKnots(2);
    scene.objects[1] = {.position = {4, 2, 2}, .scale = 0.4f, .rotation = {-0.6f, 0.8f}};
    withMeshShaders([&](const Gpu& gpu) {
        MeshletRenderer renderer{gpu, scene, offscreenFormat, 1};
        const std::size_t all = 2 * scene.mesh.meshlets.size();
        for (const OrbitCamera& camera : {OrbitCamera{.yaw = 20, .distance = 12},
                                          {.yaw = 140, .pitch = 60, .distance = 5},
                                          {.yaw = 250, .pitch = -30, .distance = 0.5f, .fieldOfView = 100}}) {
            INFO("From a distance of " << camera.distance << ':');
            const SceneView view = describeOrbitView(camera, meshletExtent);
            const Picture whole = drawMeshlets(gpu, renderer, view, {.frustum = false, .cones = false});
            require(isEqual("the meshlets kept with no culling", renderer.meshletsKept(0), all));
            require(matchesPicture(drawMeshlets(gpu, renderer, view, {.view = view, .frustum = false}), whole,
                                   "42_cones", exactly));
            const std::uint32_t kept = renderer.meshletsKept(0);
            expect(isAtLeast("the meshlets that cone culling keeps", kept,
                             meshletsFacing(scene, asVec(view.eye))));
            expect(isAtMost("the meshlets that cone culling keeps", kept, all * 19 / 20));
            require(matchesPicture(drawMeshlets(gpu, renderer, view, {.view = view}), whole, "42_culled",
                                   exactly));
            expect(isAtMost("the meshlets that both tests keep", renderer.meshletsKept(0),
                            camera.distance < 10 ? kept - 1 : kept));
        }
    });
}

TEST_CASE("the program draws with task and mesh shaders, and its fallback gives the same picture",
          "[.newer]") {
    const auto note = readLesson(chapter, "The fallback");
    const Run run = draw(chapter, {"--objects", "2"});
    if (run.outcome.err.find("lacks task and mesh shaders") != std::string::npos) {
        skipTest("this GPU lacks task and mesh shaders");
    }
    CHECK(frameIsSteady(run));
    const Trace frame = run.trace.frames().back();
    CHECK(frame.count("vkCmdDrawMeshTasksEXT") == 1);
    CHECK(frame.first("vkCmdDrawMeshTasksEXT")["groupCountY"] == 2);
    CHECK(frame.count("vkCmdDispatch|vkCmdBindIndexBuffer*|vkCmdBindVertexBuffers*") == 0);

    const MadeUpGpu without{R"(without_extensions = ["VK_EXT_mesh_shader"])"};
    const Run lacking = draw(chapter, {"--objects", "2", "--simulate", without.file()});
    CHECK_THAT(lacking.outcome.err, containsText("lacks task and mesh shaders"));
    for (const Run& fallback : {lacking, draw(chapter, {"--objects", "2", "--fallback"})}) {
        CHECK(fallback.trace.count("vkCmdDrawMeshTasksEXT") == 0);
        CHECK(fallback.trace.frames().back().inOrder({"vkCmdDispatch", "vkCmdDrawIndexedIndirect*"}));
        CHECK(matchesPicture(fallback.picture(), run.picture(), "42_fallback", samePlaces));
    }
}

TEST_CASE("the picture is the stored one", "[.newer]") {
    // Each version of meshoptimizer makes other meshlets, so these are simply runs of 20 triangles.
    const LodGeometry knot = makeKnot();
    MeshletScene scene{.mesh = {.vertices = knot.vertices, .vertexIndices = knot.indices},
                       .objects = std::vector<PlacedObject>(1)};
    for (std::uint32_t triangle = 0; triangle < 20; ++triangle) {
        scene.mesh.triangles.push_back(0x020100 + 0x030303 * triangle);
    }
    for (std::uint32_t first = 0; first < knot.indices.size(); first += 60) {
        scene.mesh.meshlets.push_back(
            {.radius = 4, .firstVertex = first, .vertexCount = 60, .triangleCount = 20});
    }
    withMeshShaders([&](const Gpu& gpu) {
        // Drivers differ on edges.
        CHECK(matchesReference(drawHeadOn(gpu, scene).picture, chapter,
                               {.channel = 2, .pixels = 160 * 120 / 50}));
    });
}

TEST_CASE("a frozen camera goes on culling for its old place", "[.newer]") {
    const auto note = readLesson(chapter, "Seeing what was culled");
    const Run frozen = draw(chapter, {"--yaw", "0", "--frozen", "on", "--turn", "180"});
    if (frozen.trace.count("vkCmdDrawMeshTasksEXT") == 0) {
        skipTest("this GPU lacks task and mesh shaders");
    }
    const Picture behind = draw(chapter, {"--yaw", "180"}).picture();
    CHECK(frozen.picture().bytes != behind.bytes);
    const Run whole = draw(
        chapter, {"--yaw", "0", "--frozen", "on", "--turn", "180", "--cones", "off", "--frustum", "off"});
    CHECK(matchesPicture(whole.picture(), behind, "42_frozen", exactly));
}

TEST_CASE("--time prints the time of a frame, if there are enough frames", "[.newer]") {
    const auto note = readLesson(chapter, "Measure it");
    const Run tooShort = draw(chapter, {"--time", "--size", "32x32"});
    CHECK_THAT(tooShort.outcome.err, containsText("more than 4 frames"));
    const Run run = runChapter(chapter, {"--time", "--size", "32x32", "--frames", "5"});
    CHECK_THAT(run.outcome.out, containsText("Time per frame: "));
}

TEST_CASE("bad input is refused") {
    const std::vector<SceneVertex> three(3);
    for (const std::vector<std::uint32_t>& indices : {std::vector<std::uint32_t>{}, {0, 1}, {0, 1, 3}}) {
        CHECK_THROWS_WITH(buildMeshlets(three, indices), containsText("whole triangles"));
    }
    for (const char* count : {"0", "10001"}) {
        CHECK(runChapter(chapter, {"--objects", count}).exitedWith(exitUsage));
    }
}

TEST_CASE("the knots face outward, and do not touch") {
    const MeshletScene scene = makeKnots(200);
    for (const Meshlet& meshlet : scene.mesh.meshlets) {
        const Triangle corners = cornersOf(scene.mesh, meshlet, 0);
        const SceneVertex& vertex = scene.mesh.vertices[corners[0]];
        REQUIRE(showsFront(scene.mesh, corners, {}, asVec(vertex.position + vertex.normal)));
        REQUIRE(glm::length(vertex.position) < 4);
    }
    float nearest = 1000;
    for (std::size_t one = 0; one < scene.objects.size(); ++one) {
        for (std::size_t other = 0; other < one; ++other) {
            nearest =
                std::min(nearest, glm::distance(scene.objects[one].position, scene.objects[other].position));
        }
    }
    CHECK(nearest > 8);
}

} // namespace
} // namespace steps::test
