#include "materials.hpp"

#include "common/picture_file.hpp"

#include <algorithm>
#include <cmath>

namespace steps::gltf {
namespace {

Wrap wrapOf(int code) {
    if (code == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) {
        return Wrap::clamp;
    }
    return code == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror : Wrap::repeat;
}

/// glTF uses OpenGL's constants, whose minFilter holds both Vulkan's minFilter and its mipmapMode.
Sampling samplingOf(const tinygltf::Sampler& sampler) {
    const int shrinking = sampler.minFilter;
    Sampling sampling{.wrapU = wrapOf(sampler.wrapS), .wrapV = wrapOf(sampler.wrapT)};
    if (sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST) {
        sampling.magnify = Filtering::nearest;
    }
    if (shrinking == TINYGLTF_TEXTURE_FILTER_NEAREST ||
        shrinking == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST ||
        shrinking == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_LINEAR) {
        sampling.minify = Filtering::nearest;
    }
    if (shrinking == TINYGLTF_TEXTURE_FILTER_NEAREST || shrinking == TINYGLTF_TEXTURE_FILTER_LINEAR) {
        sampling.levels = std::nullopt;
    } else if (shrinking == TINYGLTF_TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST ||
               shrinking == TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_NEAREST) {
        sampling.levels = Filtering::nearest;
    }
    return sampling;
}

float clampToUnit(double number) {
    return static_cast<float>(std::clamp(number, 0.0, 1.0));
}

/// A member of KHR_texture_transform, which is one number or a list of them.
std::vector<double> transformField(const tinygltf::Value& transform, const char* name,
                                   const std::vector<double>& otherwise) {
    if (!transform.Has(name)) {
        return otherwise;
    }
    const tinygltf::Value& field = transform.Get(name);
    std::vector<double> numbers;
    if (field.IsNumber()) {
        numbers.push_back(field.GetNumberAsDouble());
    }
    for (int index = 0; index < static_cast<int>(field.ArrayLen()) && field.Get(index).IsNumber(); ++index) {
        numbers.push_back(field.Get(index).GetNumberAsDouble());
    }
    requireNumbers(numbers, otherwise.size(), fmt::format("a texture's {}", name));
    return numbers;
}

/// A template, since tinygltf has a type of its own for normal maps, and one for occlusion maps.
template <typename TextureInfo>
Mapping textureMapping(const TextureInfo& texture) {
    const auto extension = texture.extensions.find("KHR_texture_transform");
    if (extension == texture.extensions.end()) {
        return {.set = texture.texCoord};
    }
    const tinygltf::Value& fields = extension->second;
    const std::vector<double> offset = transformField(fields, "offset", {0, 0});
    const std::vector<double> scale = transformField(fields, "scale", {1, 1});
    const double angle = transformField(fields, "rotation", {0})[0];
    const double set = transformField(fields, "texCoord", {static_cast<double>(texture.texCoord)})[0];
    return {
        .set = static_cast<int>(std::clamp(set, 0.0, 1000.0)),
        .transform = {scale[0] * glm::dvec2{std::cos(angle), -std::sin(angle)},
                      scale[1] * glm::dvec2{std::sin(angle), std::cos(angle)},
                      glm::dvec2{offset[0], offset[1]}},
    };
}

/// That of the first texture that the material has.
Mapping sharedMapping(const tinygltf::Material& material) {
    const tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
    if (surface.baseColorTexture.index != absent) {
        return textureMapping(surface.baseColorTexture);
    }
    if (material.normalTexture.index != absent) {
        return textureMapping(material.normalTexture);
    }
    return textureMapping(material.emissiveTexture.index != absent ? material.emissiveTexture
                                                                   : surface.metallicRoughnessTexture);
}

} // namespace

std::size_t MaterialReader::add(int material) {
    if (!materials_.contains(material)) {
        requireWithinLimit(materials_.size() + 1, mostMaterials, "materials");
        model_.materials.push_back(
            material == absent ? Material{} : read(itemAt(document_.materials, material, "material")));
        materials_[material] = model_.materials.size() - 1;
    }
    return materials_[material];
}

Material MaterialReader::read(const tinygltf::Material& source) {
    const tinygltf::PbrMetallicRoughness& surface = source.pbrMetallicRoughness;
    const std::vector<double>& color = surface.baseColorFactor;
    requireNumbers(color, 4, "a material's color");
    const MaterialTexture colorMap = readTexture(surface.baseColorTexture.index);
    return {
        .color = {clampToUnit(color[0]), clampToUnit(color[1]), clampToUnit(color[2]), clampToUnit(color[3])},
        .picture = colorMap.picture,
        .sampling = colorMap.sampling,
        .roughness = clampToUnit(surface.roughnessFactor),
        .alphaMode = source.alphaMode == "BLEND"  ? AlphaMode::blend
                     : source.alphaMode == "MASK" ? AlphaMode::mask
                                                  : AlphaMode::opaque,
        .alphaCutoff = static_cast<float>(std::clamp(source.alphaCutoff, 0.0, 2.0)),
        .twoSided = source.doubleSided,
        .unlit = source.extensions.contains("KHR_materials_unlit"),
        .pbr = pbrMaterials_ == PbrMaterials::read ? readPbr(source) : PbrMaterial{},
    };
}

PbrMaterial MaterialReader::readPbr(const tinygltf::Material& source) {
    const std::vector<double>& glow = source.emissiveFactor;
    requireNumbers(glow, 3, "a material's emissive color");
    const auto readAlongside = [&](const auto& texture) {
        // Our vertices have one pair of texture coordinates for all of these textures.
        if (texture.index != absent && textureMapping(texture) != sharedMapping(source)) {
            addNotice(model_.notices, "a picture with coordinates of its own is left out");
            return MaterialTexture{};
        }
        return readTexture(texture.index);
    };
    PbrMaterial material{
        .metallic = clampToUnit(source.pbrMetallicRoughness.metallicFactor),
        .metallicRoughness = readAlongside(source.pbrMetallicRoughness.metallicRoughnessTexture),
        .normals = readAlongside(source.normalTexture),
        .normalScale = static_cast<float>(std::clamp(source.normalTexture.scale, -100.0, 100.0)),
        .emissive = {clampToUnit(glow[0]), clampToUnit(glow[1]), clampToUnit(glow[2])},
        .emission = readAlongside(source.emissiveTexture),
        .occlusion = readTexture(source.occlusionTexture.index),
        .occlusionStrength = clampToUnit(source.occlusionTexture.strength),
    };
    // An emission map is mostly black, and its factor is usually white. That alone would light up everything.
    if (source.emissiveTexture.index != absent && !material.emission.picture) {
        material.emissive = {};
    }
    return material;
}

MaterialTexture MaterialReader::readTexture(int index) {
    MaterialTexture map;
    if (index != absent) {
        const tinygltf::Texture& texture = itemAt(document_.textures, index, "texture");
        // A texture with no source has its picture in a format that only a glTF extension describes.
        if (texture.source != absent) {
            map.picture = addPicture(texture.source);
        } else if (texture.extensions.contains("EXT_texture_webp")) {
            map.picture = addPicture(wholeNumberIn(texture.extensions.at("EXT_texture_webp"), "source"));
        }
        if (texture.sampler != absent) {
            map.sampling = samplingOf(itemAt(document_.samplers, texture.sampler, "sampler"));
        }
    }
    return map;
}

std::size_t MaterialReader::addPicture(int image) {
    if (!pictures_.contains(image)) {
        const tinygltf::Image& source = itemAt(document_.images, image, "image");
        const bool isFile = !source.uri.empty() && !source.uri.starts_with("data:");
        const std::string name = isFile ? source.uri.substr(0, 200) : fmt::format("image {}", image);
        if (source.bufferView == absent && source.image.empty()) {
            throw Error{fmt::format("its picture {} is missing", name)};
        }
        requireWithinLimit(pictures_.size() + 1, mostPictures, "pictures");
        model_.pictures.push_back(decodePicture(
            source.bufferView == absent ? source.image : bytesOfView(document_, source.bufferView), name));
        pixels_ += model_.pictures.back().bytes.size() / 4;
        requireWithinLimit(pixels_, mostPixels, "pixels in its pictures");
        pictures_[image] = model_.pictures.size() - 1;
    }
    return pictures_[image];
}

Mapping mappingOf(const Document& document, int material) {
    return material == absent ? Mapping{} : sharedMapping(itemAt(document.materials, material, "material"));
}

std::optional<Mapping> occlusionMappingOf(const Document& document, int material) {
    if (material == absent) {
        return std::nullopt;
    }
    const auto& texture = itemAt(document.materials, material, "material").occlusionTexture;
    return texture.index == absent ? std::nullopt : std::optional{textureMapping(texture)};
}

} // namespace steps::gltf
