#include "challenge/set_cache.hpp"

#include <algorithm>

namespace steps {

SetCache::SetCache(const Gpu& gpu, std::size_t framesInFlight)
    : gpu_{gpu}, framesInFlight_{framesInFlight}, allocator_{gpu, onePicture} {}

vk::DescriptorSet SetCache::setFor(vk::ImageView picture) {
    auto entry = std::ranges::find(entries_, picture, &Entry::picture);
    if (entry == entries_.end()) {
        // If the oldest set is still in use, then so are all the others.
        entry = std::ranges::min_element(entries_, {}, &Entry::lastUse);
        if (entry == entries_.end() || entry->lastUse + framesInFlight_ > frame_) {
            entry = entries_.insert(entries_.end(), Entry{.set = allocator_.allocate()});
        }
        writeSampledImage(gpu_, entry->set, 0, picture);
        entry->picture = picture;
    }
    entry->lastUse = frame_;
    return entry->set;
}

void SetCache::forget(vk::ImageView picture) {
    // A frame in flight may still use the set, so its last use stays as it is.
    const auto entry = std::ranges::find(entries_, picture, &Entry::picture);
    if (entry != entries_.end()) {
        entry->picture = nullptr;
    }
}

} // namespace steps
