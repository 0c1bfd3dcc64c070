#pragma once

#include "08_synchronization/barriers.hpp"
#include "14_graphics_pipeline/graphics_pipeline.hpp"

namespace steps {

// [begin equations]
/// result = source * `ofSource` + destination * `ofDestination`, for color and alpha alike.
constexpr vk::PipelineColorBlendAttachmentState blend(vk::BlendFactor ofSource,
                                                      vk::BlendFactor ofDestination) {
    return {
        .blendEnable = VK_TRUE,
        .srcColorBlendFactor = ofSource,
        .dstColorBlendFactor = ofDestination,
        .colorBlendOp = vk::BlendOp::eAdd,
        .srcAlphaBlendFactor = ofSource,
        .dstAlphaBlendFactor = ofDestination,
        .alphaBlendOp = vk::BlendOp::eAdd,
        .colorWriteMask = overwrite.colorWriteMask,
    };
}

/// Lays a premultiplied color over what is there.
constexpr auto blendOver = blend(vk::BlendFactor::eOne, vk::BlendFactor::eOneMinusSrcAlpha);
/// Adds light, as a flame does.
constexpr auto blendAdd = blend(vk::BlendFactor::eOne, vk::BlendFactor::eOne);
/// Takes light away, as a filter does.
constexpr auto blendMultiply = blend(vk::BlendFactor::eZero, vk::BlendFactor::eSrcColor);
/// With a mask of zero, nothing is written.
constexpr vk::PipelineColorBlendAttachmentState leaveAlone{};
// [end equations]

// [begin target]
/// A colorTarget that is read as well, by blending or by loading it.
constexpr ImageUse blendTarget{
    .stages = vk::PipelineStageFlagBits2::eColorAttachmentOutput,
    .access = vk::AccessFlagBits2::eColorAttachmentRead | vk::AccessFlagBits2::eColorAttachmentWrite,
    .layout = vk::ImageLayout::eColorAttachmentOptimal,
};
// [end target]

// [begin depth]
/// The depth test for transparent surfaces: opaque ones hide them, but they write no depth themselves.
constexpr vk::PipelineDepthStencilStateCreateInfo hidesNothing{
    .depthTestEnable = VK_TRUE,
    .depthWriteEnable = VK_FALSE,
    .depthCompareOp = vk::CompareOp::eLess,
};
// [end depth]

} // namespace steps
