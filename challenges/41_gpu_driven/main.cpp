#include "41_gpu_driven/scene_view.hpp"
#include "challenge/caster_culler.hpp"
#include "common/program.hpp"

#include <fmt/format.h>

#include <algorithm>

using namespace steps;

namespace {

constexpr std::uint32_t columns = 60;
constexpr std::uint32_t rows = 18;

void run(const Options& options, Findings& findings) {
    // A character is about twice as tall as it is wide.
    std::vector<glm::vec4> spheres;
    for (std::uint32_t row = 0; row < rows; ++row) {
        for (std::uint32_t column = 0; column < columns; ++column) {
            spheres.emplace_back(column, 0, 2 * row, 0.4f);
        }
    }
    const FirstPersonCamera camera{
        .position = {36, 0, 26}, .fieldOfView = 70, .nearPlane = 1, .farPlane = 23};
    const glm::mat4 worldToClip = describeSceneView(camera, {1, 1}).worldToClip;

    const Gpu gpu{options, findings};
    const CasterCuller culler{gpu, spheres};
    std::string map(spheres.size(), '.');
    const auto mark = [&](glm::vec3 shadow, char sign) {
        const CasterList list = culler.cull(worldToClip, shadow, columns * rows);
        for (std::uint32_t place = 0; place < std::min(list.count, columns * rows); ++place) {
            map.at(list.casters[place]) = sign;
        }
    };
    mark({14, 0, -5}, '+');
    mark({0, 0, 0}, '#');
    map[13 * columns + 36] = 'C';
    for (std::size_t row = 0; row < rows; ++row) {
        fmt::print("{}\n", map.substr(row * columns, columns));
    }
}

} // namespace

int main(int argc, char** argv) {
    const Program program{.summary = "Finds the objects whose shadows a camera sees.",
                          .output = Output::text};
    return program.run(argc, argv, run);
}
