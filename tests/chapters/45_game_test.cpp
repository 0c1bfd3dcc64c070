#include "22_blending/blending.hpp"
#include "45_game/devices.hpp"
#include "45_game/font.hpp"
#include "45_game/game_renderer.hpp"
#include "45_game/stage.hpp"
#include "autopilot.hpp"
#include "common/error.hpp"
#include "drawing.hpp"
#include "offscreen.hpp"
#include "with_gpu.hpp"

#include <fmt/format.h>

#include <numbers>

namespace steps::test {
namespace {

using namespace game;

constexpr const char* chapter = "45_game";

std::string winningFile() {
    return (sourceFolder() / "chapters/45_game/win.replay").string();
}

/// With STEPS_WRITE_REFERENCES=1, the autopilot records it anew first.
const Replay& winningReplay() {
    static const Replay replay = [] {
        if (World world; !getEnvironment("STEPS_WRITE_REFERENCES").empty()) {
            writeFile(winningFile(), formatReplay(Autopilot{}.play(world)));
        }
        return parseReplay(readFile(winningFile()), winningFile());
    }();
    return replay;
}

glm::dvec3 exact(Vector v) {
    return {v.x, v.y, v.z};
}

std::string inWords(Vector v) {
    return fmt::format("({}, {}, {})", v.x, v.y, v.z);
}

Controls nothing() {
    return {};
}

Golem standing(Kind kind, Vector position) {
    return {
        .exists = true, .kind = kind, .position = position, .health = breedOf(kind).health, .age = riseTicks};
}

/// A night in which no golem comes for the next ten seconds.
World quietNight() {
    return {.phase = Phase::playing, .night = hourTicks - 700};
}

void hold(World& world, const Controls& controls, int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
        step(world, controls);
    }
}

TEST_CASE("ticks keep pace with the clock at any frame rate", "[FixedStep::advance]") {
    const auto note = readLesson(chapter, "A fixed time step");
    for (const double rate : {144.0, 59.0, 25.0, 7.0}) {
        FixedStep clock;
        int ticks = 0;
        for (int frame = 1; frame <= 300; ++frame) {
            ticks += clock.advance(1 / rate);
            const std::string when = fmt::format(" after frame {} at {} frames per second", frame, rate);
            require(isNear("the ticks plus alpha" + when, ticks + double{clock.alpha()}, 60 * frame / rate,
                           1e-3));
            require(isNear("alpha" + when, clock.alpha(), 0.5, 0.5));
        }
        expect(isEqual("the ticks of a frame that takes no time", clock.advance(0), 0));
    }
}

TEST_CASE("a circle is pushed out the shortest way", "[pushOut]") {
    const auto note = readLesson(chapter, "Collision");
    const Sphere obstacle{{4000, 0, -2500}, 600};
    for (const Vector offset : {Vector{300, 0, 400}, {-900, 0, 100}, {0, 0, -1030}, {1, 0, 1}, {-2, 0, 5}}) {
        const Vector pushed = pushOut({obstacle.center + offset, 450}, obstacle) - obstacle.center;
        expect(isAtMost(fmt::format("the error of the offset {}, for the offset {} and radii 450 and 600",
                                    inWords(pushed), inWords(offset)),
                        glm::distance(exact(pushed), 1050.0 * glm::normalize(exact(offset))), 3));
    }
    for (const Vector offset : {Vector{800, 0, 800}, {-9000, 0, 0}}) {
        expect(isEqual("the center of a circle that does not overlap",
                       inWords(pushOut({obstacle.center + offset, 450}, obstacle)),
                       inWords(obstacle.center + offset)));
    }
    const Vector fromCenter = pushOut({obstacle.center, 450}, obstacle) - obstacle.center;
    expect(isNear("the distance moved when the centers are equal", glm::length(exact(fromCenter)), 1050, 3));
    expect(isEqual("its y", fromCenter.y, 0));
}

TEST_CASE("a ray hits a sphere where the quadratic formula says", "[hitSphere]") {
    const auto note = readLesson(chapter, "Picking with a ray");
    int hits = 0;
    for (int trial = 0; trial < 600; ++trial) {
        const game::Ray ray{{700, 1350, -400}, directionOf(trial * 731, trial * 37 % 9000 - 4500)};
        const glm::vec3 random = scatter(trial) - 0.5f;
        const Vector aside{std::lround(900 * random.x), std::lround(900 * random.y),
                           std::lround(900 * random.z)};
        const Sphere sphere{ray.at(std::array{35'000, 4000, 150, -150, -3000}[trial % 5]) + aside, 400};

        const glm::dvec3 offset = exact(ray.origin - sphere.center);
        const double half = glm::dot(offset, glm::normalize(exact(ray.direction)));
        const double discriminant = half * half - glm::dot(offset, offset) + 400 * 400;
        // Rounding decides for a ray that grazes the sphere, or that starts on it.
        if (std::abs(discriminant) < 150 * 150 || std::abs(glm::length(offset) - 400) < 5) {
            continue;
        }
        const std::string what =
            fmt::format("a ray from {} along {}, and a sphere of radius 400 at {}", inWords(ray.origin),
                        inWords(ray.direction), inWords(sphere.center));
        const std::optional<Fixed> found = hitSphere(ray, sphere);
        require(isEqual("whether there is a hit, for " + what, found.has_value(),
                        discriminant > 0 && std::sqrt(discriminant) > half));
        if (found) {
            ++hits;
            require(isNear("the distance for " + what, static_cast<double>(*found),
                           std::max(-half - std::sqrt(discriminant), 0.0),
                           glm::length(offset) < 400 ? 0 : 10));
        }
    }
    expect(isAtLeast("the number of hits", hits, 100));
}

TEST_CASE("picking finds the nearest thing", "[pick][hitSphere]") {
    const auto note = readLesson(chapter, "Picking with a ray");
    const auto expectPick = [](const std::string& what, const Pick& found, int golem, bool head,
                               double distance) {
        expect(isEqual("the golem (or -1) for " + what, found.golem ? static_cast<int>(*found.golem) : -1,
                       golem));
        expect(isEqual("`head` for " + what, found.head, head));
        expect(isNear("the distance for " + what, static_cast<double>(found.distance), distance, 10));
    };
    World world;
    const Sphere head = headOf(standing(Kind::walker, {}));
    const Sphere body = bodyOf(standing(Kind::walker, {}));
    const game::Ray high{{0, head.center.y, 0}, {0, 0, -one}};
    const game::Ray low{{0, body.center.y, 0}, {0, 0, -one}};
    world.golems[1] = standing(Kind::walker, {0, 0, -46 * meter});
    world.golems[2] = standing(Kind::walker, {0, 0, -2 * meter});
    world.golems[2].exists = false;
    world.golems[3] = standing(Kind::walker, {0, 0, -3 * meter});
    world.golems[3].age = 0;
    expectPick("golems that are too far, gone or not up", pick(world, high), -1, false, wandRange);

    world.golems[0] = standing(Kind::walker, {0, 0, -9 * meter});
    world.golems[7] = standing(Kind::walker, {0, 0, -5 * meter});
    world.golems[63] = standing(Kind::walker, {0, 0, -12 * meter});
    expectPick("three heads in a row", pick(world, high), 7, true, 5000 - head.radius);
    expectPick("three bodies in a row", pick(world, low), 7, false, 5000 - body.radius);
    expectPick("a ray from above", pick(world, {{0, 9000, -12 * meter}, {0, -one, 0}}), 63, true,
               9000 - head.center.y - head.radius);
    expectPick("a ray from below", pick(world, {{0, -1000, -9 * meter}, {0, one, 0}}), 0, false,
               1000 + body.center.y - body.radius);

    for (const Vector stone : stones) {
        world = {};
        world.golems[5] = standing(Kind::walker, stone + Vector{0, 0, -2 * meter});
        for (const Sphere& part : spheresOfStone(stone)) {
            expectPick("a stone before a golem",
                       pick(world, {part.center + Vector{0, 0, 3000}, {0, 0, -one}}), -1, false,
                       3000 - part.radius);
        }
        expectPick("a golem before a stone",
                   pick(world, {stone + Vector{0, body.center.y, -5000}, {0, 0, one}}), 5, false,
                   3000 - body.radius);
    }
}

constexpr vk::Extent2D smallSize{.width = 160, .height = 100};

/// It looks down, where the sky has one dark color.
game::Scene emptyScene() {
    const ViewBlock view = describeView(FirstPersonCamera{.position = {0, 4, 4}, .pitch = -40}, smallSize);
    game::Scene scene;
    scene.block = {
        .worldToClip = view.worldToClip, .eye = view.eye, .pixels = {smallSize.width, smallSize.height}};
    return scene;
}

/// It uses the second of two frames in flight.
Picture render(const Gpu& gpu, const game::Scene& scene) {
    GameRenderer renderer{gpu, offscreenFormat, /*framesInFlight=*/2, /*samples=*/1};
    renderer.resize(smallSize);
    return drawOffscreen(gpu, smallSize, blendTarget, [&](Frame frame) {
        frame.slot = 1;
        renderer.record(frame, scene);
    });
}

/// 'r' or 'g' for each pixel that a red or a green model covers, and ' ' for the others.
std::string rasterize(const game::Scene& scene, glm::vec2 shift) {
    std::string cover(std::size_t{smallSize.width} * smallSize.height, ' ');
    for (const ModelName name : {wandModel, golemModel, shardModel}) {
        const std::vector<GameVertex> mesh = makeModel(name);
        for (std::span bones = scene.bones[name]; !bones.empty(); bones = bones.subspan(jointCounts[name])) {
            for (std::size_t first = 0; first < mesh.size(); first += 3) {
                const auto project = [&](const GameVertex& vertex) {
                    const glm::vec4 clip =
                        scene.block.worldToClip * bones[vertex.joint].toWorld * glm::vec4{vertex.position, 1};
                    return (glm::vec2{clip} / clip.w + 1.0f) / 2.0f * scene.block.pixels + shift;
                };
                const glm::vec2 a = project(mesh[first]);
                const glm::vec2 b = project(mesh[first + 1]);
                const glm::vec2 c = project(mesh[first + 2]);
                const glm::ivec2 low = glm::min(a, glm::min(b, c));
                const glm::ivec2 high = glm::max(a, glm::max(b, c));
                for (int y = low.y; y <= high.y; ++y) {
                    for (int x = low.x; x <= high.x; ++x) {
                        const auto isLeftOf = [&](glm::vec2 from, glm::vec2 to) {
                            return (to.x - from.x) * (y + 0.5 - from.y) <
                                   (to.y - from.y) * (x + 0.5 - from.x);
                        };
                        if (isLeftOf(a, b) && isLeftOf(b, c) && isLeftOf(c, a)) {
                            cover.at(y * smallSize.width + x) = bones[0].tint.r > 0 ? 'r' : 'g';
                        }
                    }
                }
            }
        }
    }
    return cover;
}

TEST_CASE("each instance is drawn with its own bones", "[findBone][GameRenderer::drawModels]") {
    const auto note = readLesson(chapter, "Drawing a crowd");
    game::Scene scene = emptyScene();
    const auto add = [&](ModelName name, glm::vec3 place, float size, bool red) {
        for (std::uint32_t joint = 0; joint < jointCounts[name]; ++joint) {
            const glm::mat4 moved = glm::translate(glm::mat4{1}, place);
            const float lean = 0.06f * static_cast<float>((joint + (red ? 2 : 0)) % 5);
            scene.bones[name].push_back({glm::scale(glm::rotate(moved, lean, {0, 0, 1}), glm::vec3{size}),
                                         {red ? 0.04f : 0, red ? 0 : 0.04f, 0, 24}});
        }
    };
    add(wandModel, {2.2f, 0, 1}, 1, false);
    add(golemModel, {-1.4f, 0, 0}, 1, true);
    add(golemModel, {1.3f, 0, 0}, 1.1f, false);
    add(shardModel, {-0.4f, 0, 1}, 0.5f, false);
    add(shardModel, {0.5f, 0, 1.2f}, 0.3f, true);
    const Trace trace = withGpuAlone([&](const Gpu& gpu) {
        const Picture picture = render(gpu, scene);
        // A GPU may round vertices to a sixteenth of a pixel, so any outline within that is right.
        std::vector<std::string> covers;
        for (const float y : {0.0f, -1.0f, 1.0f}) {
            for (const float x : {0.0f, -1.0f, 1.0f}) {
                covers.push_back(rasterize(scene, glm::vec2{x, y} / 16.0f));
            }
        }
        const std::string& cover = covers.front();
        int wrong = 0;
        for (std::uint32_t index = 0; index < cover.size(); ++index) {
            const Pixel pixel = pixelAt(picture, index % picture.width, index / picture.width);
            const char seen = pixel.red > pixel.blue ? 'r' : pixel.green > pixel.blue ? 'g' : ' ';
            wrong += std::ranges::none_of(covers, [&](const std::string& any) { return any[index] == seen; })
                         ? 1
                         : 0;
        }
        expect(isAtLeast("the pixels of red models", std::ranges::count(cover, 'r'), 200));
        expect(isAtMost("the pixels that differ from the CPU's outlines of a wand, two golems and two shards",
                        wrong, 0));
    });
    for (const ModelName name : {golemModel, shardModel}) {
        const Trace draws = trace.all("vkCmdDraw").where([&](const Call& call) {
            return call["vertexCount"].integer() == makeModel(name).size();
        });
        require(isEqual("the draw calls for a model with two instances", draws.size(), 1));
        expect(isEqual("its instanceCount", draws[0]["instanceCount"], 2));
    }
}

TEST_CASE("the HUD is drawn at exact pixels", "[pixelToClip]") {
    const auto note = readLesson(chapter, "The HUD");
    game::Scene scene = emptyScene();
    scene.hud = {{{0, 0}, {160, 100}, {0, 0, 0, 1}, ~0u},
                 {{130, 8}, {15, 10}, {1, 0, 0, 1}, glyphOf('L')},
                 {{3, 70}, {40, 29}, {0, 1, 0, 0.5f}, ~0u}};
    withGpuAlone([&](const Gpu& gpu) {
        const auto oracle = [](std::uint32_t x, std::uint32_t y) {
            const bool letter = x >= 130 && x < 145 && y >= 8 && y < 18 && (x < 133 || y >= 16);
            return srgbPixel(letter ? 1 : 0, x >= 3 && x < 43 && y >= 70 && y < 99 ? 0.5 : 0, 0);
        };
        expect(matchesOracle(render(gpu, scene), oracle, "45_hud"));
    });
}

TEST_CASE("the title is the stored picture", "[findBone][pixelToClip][GameRenderer::drawModels]") {
    const auto note = readLesson(chapter, "Drawing a crowd");
    const Run run = draw(chapter, {"--size", "240x135"});
    expect(matchesStored(run, chapter, 4));
    prefer(frameIsSteady(run));
}

TEST_CASE("the integer sine is near the true one, and directions are those of chapter 24's camera") {
    const auto note = readLesson(chapter, "Determinism");
    double worst = 0;
    for (Fixed angle = -720 * degree; angle <= 720 * degree; angle += 7) {
        const double truth = std::sin(static_cast<double>(angle) * std::numbers::pi / (180 * degree));
        worst = std::max(worst, std::abs(static_cast<double>(sine(angle)) / one - truth));
    }
    CHECK(worst < 0.002);
    CHECK(sine(30 * degree) == one / 2);
    const glm::dvec3 forward = FirstPersonCamera{.yaw = -130, .pitch = 25}.forward();
    CHECK(glm::distance(exact(directionOf(-130 * degree, 25 * degree)) / double{one}, forward) < 0.003);
}

TEST_CASE("held keys walk and turn, and the player stays outside of obstacles and inside the clearing") {
    const auto note = readLesson(chapter, "Held keys and the first-person camera");
    HeldKeys keys;
    keys.set('W', true);
    keys.set('D', true);
    World world = quietNight();
    hold(world, controlsFromKeys(keys), 10);
    CHECK(world.player.position == Vector{630, 0, 5000 - 630});

    world = quietNight();
    hold(world, {.forward = true}, 100);
    CHECK(world.player.position == Vector{0, 0, firePit.radius + playerRadius});
    hold(world, {.back = true, .look = degree}, 300);
    CHECK(world.player.position == Vector{0, 0, clearingRadius});
    CHECK(world.player.pitch == 80 * degree);

    keys = {};
    keys.set(/*GLFW_KEY_LEFT*/ 263, true);
    hold(world, controlsFromKeys(keys), 45);
    CHECK(glm::distance(cameraAt({world, world}).forward(), glm::vec3{-0.1736f, 0.9848f, 0}) < 1e-3f);
}

TEST_CASE("a frame between two ticks shows what lies between them") {
    const auto note = readLesson(chapter, "Interpolating between ticks");
    World before = quietNight();
    before.player.yaw = 359 * degree;
    before.golems[0] = standing(Kind::walker, {0, 0, -9 * meter});
    World after = before;
    step(after, {.forward = true, .turn = 4 * degree});
    const Moment moment{before, after, 0.25f};
    CHECK(isNear("the yaw, a quarter of the way from 359 to 3", std::remainder(cameraAt(moment).yaw, 360), 0,
                 1e-3));
    CHECK(isNear("the eye's z", cameraAt(moment).position.z, 5 - 0.09 / 4, 1e-3));
    Stage stage;
    const std::vector<Bone>& bones = stage.describe(moment, smallSize).bones[golemModel];
    REQUIRE(bones.size() == character::nodeCount);
    CHECK(isNear("the golem's z", bones[character::ground].toWorld[3].z, -9 + 0.021 / 4, 1e-4));
}

TEST_CASE("a head shot shatters a golem, and its shards hurt those that are near") {
    World world = quietNight();
    world.golems[0] = standing(Kind::walker, {0, 0, -5 * meter});
    world.golems[1] = standing(Kind::walker, {1500, 0, -5 * meter});
    world.golems[2] = standing(Kind::walker, {-2500, 0, -5 * meter});
    step(world, {.shoot = true, .look = 3 * degree});
    hold(world, {}, 6);
    CHECK(!world.golems[0].exists);
    CHECK(world.golems[1].health == 1);
    CHECK(world.golems[2].health == 2);
    CHECK(world.score == 10);
    CHECK(world.streak == 1);
    hold(world, {.shoot = true, .look = 5 * degree}, 13);
    CHECK(world.streak == 0);
}

TEST_CASE("embers feed the fire, and the game can be lost in two ways and started again") {
    World world = quietNight();
    const int fuel = world.fuel;
    world.embers[0] = {{3 * meter, 0, 5 * meter}, emberTicks};
    hold(world, {}, 20);
    CHECK(world.fuel == fuel - 20 + mostFuel / 25);

    world.player.hearts = 1;
    world.score = 70;
    world.golems[0] = standing(Kind::hunter, {0, 0, 9 * meter});
    hold(world, {}, 80);
    CHECK(world.phase == Phase::lost);
    CHECK(world.player.hearts == 0);
    step(world, {.start = true});
    CHECK(world.phase == Phase::playing);
    CHECK(world.player.hearts == mostHearts);
    CHECK(world.score == 0);
    CHECK(world.bestScore == 70);

    // Neither shooting nor walking is enough alone.
    for (const Autopilot pilot : {Autopilot{.shoots = false}, Autopilot{.collects = false}}) {
        world = {};
        pilot.play(world);
        CHECK(world.phase == Phase::lost);
        CHECK(world.fuel == 0);
    }
}

TEST_CASE("the HUD shows the fuel and the hearts, and stays in the picture") {
    const auto note = readLesson(chapter, "The HUD");
    World world = quietNight();
    world.fuel = mostFuel / 2;
    world.player.hearts = 3;
    Stage stage;
    const std::vector<HudQuad>& hud = stage.describe({world, world}, {480, 270}).hud;
    CHECK(std::ranges::count(hud, glm::vec2{60, 10}, &HudQuad::size) == 1);
    CHECK(std::ranges::count_if(
              hud, [](const HudQuad& quad) { return quad.cells == glyphOf('@') && quad.color.r == 1; }) == 3);
    for (const Phase phase : {Phase::title, Phase::playing, Phase::won, Phase::lost}) {
        world = {.phase = phase};
        for (const HudQuad& quad : stage.describe({world, world}, {240, 135}, /*paused=*/true).hud) {
            REQUIRE(glm::clamp(quad.corner, glm::vec2{0}, glm::vec2{240, 135} - quad.size) == quad.corner);
        }
    }
}

TEST_CASE("the fullest world fits in the lists") {
    World world = quietNight();
    world.golems.fill(standing(Kind::giant, {0, 0, -9 * meter}));
    world.embers.fill({{}, emberTicks});
    world.events.fill({.type = GENERATE(EventType::shatter, EventType::hit)});
    Stage stage;
    const game::Scene& scene = stage.describe({world, world}, smallSize);
    CHECK(scene.bones[golemModel].size() == world.golems.size() * character::nodeCount);
    CHECK(scene.bones[golemModel].size() + scene.bones[shardModel].size() + 2 <= listCapacity);
    CHECK(std::max(scene.sprites.size(), scene.hud.size()) <= listCapacity);
}

TEST_CASE("a replay is read as people write it, and each fault is named") {
    const auto note = readLesson(chapter, "The replay format");
    const Replay replay =
        parseReplay("\xEF\xBB\xBF# mine\r\nEmberwatch replay 1\r\n\r\n2\tfw -50 7 # go\r\n1 - 0 0", "f");
    REQUIRE(replay.ticks.size() == 3);
    CHECK(replay.ticks[1] == Controls{.forward = true, .shoot = true, .turn = -50, .look = 7});
    CHECK(formatReplay(replay) == "emberwatch replay 1\n# ticks, buttons, turn, look\n2 WF -50 7\n1 - 0 0\n");

    CHECK(throwsOn<Error>("an empty file", [] { return parseReplay("", "f"); }, "f is empty"));
    CHECK(throwsOn<Error>(
        "no header", [] { return parseReplay("1 W 0 0", "f"); }, "line 1: a replay must begin"));
    CHECK(throwsOn<Error>(
        "version 2", [] { return parseReplay("emberwatch replay 2", "f"); }, "only version 1"));
    const std::vector<std::pair<std::string, std::string>> faults{
        {"1 W 0", "line 2: a line must have four words"},
        {"# go\r1 W 0 0", "line 2: it has a carriage return"},
        {"0 W 0 0", "line 2: the ticks must be"},
        {"1 Q 0 0", "line 2: the buttons must be"},
        {"1 W 1.5 0", "line 2: the turn must be"},
        {"1 W 0 99999999999999999999", "line 2: the look must be"},
        {"1 - 0 0\n864000 - 0 0", "line 3: a replay can last four hours"},
        {"checksum -1", "line 2: the checksum must be"},
        {"checksum 1\n1 W 0 0", "line 3: nothing may follow"},
    };
    for (const auto& fault : faults) {
        CHECK(throwsOn<Error>(
            fault.first, [&] { return parseReplay("emberwatch replay 1\n" + fault.first, "f"); },
            fault.second));
    }
}

// [begin win]
TEST_CASE("the recorded input wins at any frame rate") {
    const auto note = readLesson(chapter, "Replaying input in a test");
    const double rate = GENERATE(23.0, 144.0);
    Session session{winningReplay()};
    for (int frame = 0; frame < 250 * rate; ++frame) {
        // Every other frame takes three times as long.
        session.advance((frame % 2 == 0 ? 0.5 : 1.5) / rate, nothing);
    }
    CHECK(session.world().phase == Phase::won);
    CHECK(checksumOf(session.world()) == winningReplay().checksum);
}
// [end win]

TEST_CASE("the program wins with it on every simulated GPU, and shows the sunrise") {
    const auto note = readLesson(chapter, "Replaying input in a test");
    const std::string verdict = fmt::format("checksum {}\n", winningReplay().checksum.value());
    int speed = 5000;
    for (const auto& entry :
         std::filesystem::directory_iterator{sourceFolder() / "tools/simulator/profiles"}) {
        const std::string profile = entry.path().stem().string();
        INFO("On the profile " << profile);
        // Each run divides the ticks among its frames in another way.
        speed += 137;
        const Run run = runChapter(chapter,
                                   {"--replay", winningFile(), "--speed", std::to_string(speed), "--frames",
                                    "4", "--size", "64x36", "--simulate", profile},
                                   {{"VKSTEPS_TRACE", ""}});
        CHECK(run.clean());
        CHECK_THAT(run.outcome.out, containsText(": won, score "));
        CHECK_THAT(run.outcome.out, containsText(verdict));
        CHECK(pixelAt(run.picture(), run.picture().width / 5, run.picture().height * 2 / 3).red > 130);
    }
}

TEST_CASE("what a session records plays back the same, and a changed replay is noticed") {
    const auto note = readLesson(chapter, "Recording and replaying input");
    Session live{std::nullopt, /*records=*/true};
    int reads = 0;
    live.advance(
        5, [&] { return Controls{.left = true, .shoot = true, .start = ++reads == 9, .turn = reads / 20}; });
    CHECK(reads == 300);
    Replay replay = parseReplay(formatReplay(live.recording()), "recording");
    Session again{replay};
    again.advance(9, nothing);
    CHECK(checksumOf(again.world()) == checksumOf(live.world()));
    replay.ticks[100].turn += 1;
    CHECK_THROWS_WITH(Session{replay}.advance(9, nothing),
                      containsText("The rules or the file have changed"));
}

TEST_CASE("the flags skip, pause and record, and a crowd takes one draw call") {
    const auto note = readLesson(chapter, "Drawing a crowd");
    const TemporaryFolder folder;
    const std::string file = (folder.path() / "mine.replay").string();
    const Run run = draw(chapter, {"--replay", winningFile(), "--start", "213", "--paused", "on", "--record",
                                   file, "--size", "64x36"});
    const std::vector<Controls>& all = winningReplay().ticks;
    CHECK(parseReplay(readFile(file), file).ticks == std::vector(all.begin(), all.begin() + 213 * 60));
    const Trace draws = run.trace.frames().back().all("vkCmdDraw*");
    CHECK(draws.size() == 8);
    CHECK(draws[golemModel]["instanceCount"].integer() >= 15);
    CHECK(runChapter(chapter, {"--speed", "0"}).exitedWith(exitUsage));
    CHECK_THAT(runChapter(chapter, {"--replay", "absent.replay"}).outcome.err, containsText("absent.replay"));
}

} // namespace
} // namespace steps::test
