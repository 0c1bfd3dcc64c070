#include "29_queues/island.hpp"

#include "29_queues/landscape.hpp"

namespace steps {
namespace {

constexpr vk::Format tileFormat = vk::Format::eR8G8B8A8Srgb;

Mesh uploadTileMesh(const Gpu& gpu, std::uint32_t tile) {
    constexpr std::uint32_t squares = 16;
    constexpr std::uint32_t corners = squares + 1;
    std::vector<SolidVertex> vertices(std::size_t{corners} * corners);
    std::vector<std::uint32_t> indices;
    for (std::uint32_t index = 0; index < vertices.size(); ++index) {
        const glm::vec2 uv = glm::vec2{index % corners, index / corners} / float{squares};
        const glm::vec2 place = tileCorner(tile) + uv;
        vertices[index] = {.position = {place.x, heightAt(place.x, place.y), place.y},
                           .normal = normalAt(place.x, place.y),
                           .uv = uv};
        if (uv.x < 1 && uv.y < 1) {
            const std::uint32_t below = index + corners;
            indices.insert(indices.end(), {index, below, index + 1, index + 1, below, below + 1});
        }
    }
    return uploadMesh(gpu, std::as_bytes(std::span{vertices}), indices);
}

Texture createEmptyTexture(const Gpu& gpu) {
    using enum vk::ImageUsageFlagBits;
    Image image = createImage(
        gpu, {.format = tileFormat, .extent = {tileTexels, tileTexels}, .usage = eSampled | eTransferDst});
    vk::raii::ImageView view = createView(gpu, image);
    return {.image = std::move(image), .view = std::move(view)};
}

} // namespace

Island::Island(const Gpu& gpu, QueueId uploads, std::size_t framesInFlight)
    : sampler_{gpu.device, describeSampler(vk::Filter::eLinear, vk::SamplerAddressMode::eClampToEdge)},
      sets_{gpu, textureBindings},
      gray_{withSet(
          gpu, createTexture(gpu, {.width = 1, .height = 1, .bytes = {150, 150, 150, 255}}, tileFormat))},
      pixels_(tileBytes),
      // An upload is shown two frames later, so it has finished when that frame has.
      streamer_{gpu, uploads, /*uploadsInFlight=*/2 + framesInFlight, tileBytes} {
    meshes_.reserve(tileCount);
    for (std::uint32_t tile = 0; tile < tileCount; ++tile) {
        meshes_.push_back(uploadTileMesh(gpu, tile));
    }
    // [begin spares]
    // A texture that is replaced in frame N is still drawn in frame N + 1. It must not be written again until
    // the frame loop has waited for that frame.
    while (textures_.size() < tileCount + 1 + framesInFlight) {
        textures_.push_back(withSet(gpu, createEmptyTexture(gpu)));
    }
    // [end spares]
}

Island::TileTexture Island::withSet(const Gpu& gpu, Texture texture) {
    const vk::DescriptorSet set = sets_.allocate();
    writeTexture(gpu, set, 0, *texture.view, *sampler_);
    return {.texture = std::move(texture), .set = set};
}

PendingUpload Island::sendNextTile() {
    const std::uint64_t number = sent_++;
    paintTile(static_cast<std::uint32_t>(number % tileCount), /*season=*/number / tileCount, pixels_);
    return streamer_.send(textures_[number % textures_.size()].texture.image, pixels_, /*next=*/sampled);
}

void Island::draw(const Frame& frame, SolidRenderer& renderer, std::uint64_t arrived) const {
    for (std::uint32_t tile = 0; tile < tileCount; ++tile) {
        vk::DescriptorSet set = gray_.set;
        if (tile < arrived) {
            const std::uint64_t season = (arrived - 1 - tile) / tileCount;
            set = textures_[(season * tileCount + tile) % textures_.size()].set;
        }
        frame.commands.bindDescriptorSets(vk::PipelineBindPoint::eGraphics, renderer.layout(), /*firstSet=*/2,
                                          set, {});
        renderer.draw(frame, meshes_[tile], {.objectToWorld = glm::mat4{1}});
    }
}

} // namespace steps
