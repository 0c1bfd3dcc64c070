#pragma once

#include "05_device/gpu.hpp"

namespace steps {

// [begin features]
/// For GpuExtras::amend.
inline void enableStorageFeatures(Gpu& gpu, const DeviceRequest& request) {
    // Every Vulkan 1.3 GPU has the first, but not the second.
    request.features12.bufferDeviceAddress = VK_TRUE;
    gpu.enabledFeatures.fragmentStoresAndAtomics = gpu.info.features.fragmentStoresAndAtomics;
}
// [end features]

} // namespace steps
