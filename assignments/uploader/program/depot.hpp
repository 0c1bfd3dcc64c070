#pragma once

#include "load.hpp"
#include "uploader/uploader.hpp"

#include "10_buffers/buffer.hpp"

namespace steps {

enum class Direction { up, down };

/// A load's buffers and images, with random bytes on the side that they start from. Chapters 10 and 11 put
/// them there and fetch them back, so that each of the student's functions is judged alone.
class Depot {
public:
    Depot(const Gpu& gpu, const Load& load, Direction direction, std::uint32_t seed);

    [[nodiscard]] const Cargo& cargo() const { return cargo_; }

    /// Throws an Error at the first byte, on either side, that is not what it should be after the move.
    void verify() const;

private:
    using Bytes = std::vector<std::byte>;

    template <typename Resource>
    struct Item {
        Resource onGpu;
        Bytes onCpu;
        /// With the margins, for a buffer.
        Bytes expected;
    };

    const Gpu& gpu_;
    std::vector<Item<Buffer>> buffers_;
    std::vector<Item<Image>> images_;
    Cargo cargo_;
};

} // namespace steps
