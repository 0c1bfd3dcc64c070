#pragma once

#include "12_descriptors/c_api.h"

/// Every GPU has room for this many bytes of push constants, and many have no more.
enum { portablePushSize = 128 };

/// Ends the program for a range that some GPU would refuse, even where this one would not.
VkPushConstantRange pushRange(VkShaderStageFlags stages, uint32_t offset, uint32_t size);

/// A layout with these ranges, and no sets.
VkPipelineLayout createPushLayout(const Gpu* gpu, const VkPushConstantRange* ranges, uint32_t count);

/// Fills one of the layout's ranges, for the draws that follow. `bytes` has the range's size.
void push(VkCommandBuffer commands, VkPipelineLayout layout, VkPushConstantRange range, const void* bytes);
