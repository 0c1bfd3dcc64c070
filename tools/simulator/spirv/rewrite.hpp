// Rewrites a shader so that it behaves as on another GPU, and so that it reports what is undefined in it.
// SPIRV-Tools first fills in specialization constants and inlines every function. An invocation posts its
// fault through a buffer device address, so descriptors and layouts stay as they are. spirv-val checks each
// result.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace steps::spirv {

using Words = std::vector<std::uint32_t>;

/// A push constant that holds this was never set. It also takes the place of an undefined value that goes on
/// to another stage. As a float it is a NaN.
constexpr std::uint32_t unsetWord = 0xFFC5A3E1;

/// A shader knows the site with index N by the number mostSites - N, so that the earliest has the greatest.
constexpr std::uint32_t mostSites = 16384;

/// What a pipeline and its device say about one of its stages.
struct Usage {
    /// A VkShaderStageFlagBits.
    std::uint32_t stage = 0;
    std::string entryPoint = "main";
    std::map<std::uint32_t, Words> constants;
    bool robustBuffers = false;
    bool robustImages = false;
    /// With maintenance8, the remainder of a negative number is defined.
    bool signedRemainders = false;
    /// Whether an earlier stage may pass on an undefined value, which it does as a NaN.
    bool suspectInputs = false;
    /// For each color attachment, a mask of the channels that count. Nothing where that is not known.
    std::optional<Words> channels;
    /// Whether the driver has subgroup votes in this stage.
    bool votes = false;
    /// Whether the layer knows how many draws have used the shader.
    bool countsDraws = false;
    /// How much shared memory the shader may have, with what the checks add.
    std::uint32_t sharedBytes = 0;
    /// How many mesh workgroups a task may launch along each axis, and in all.
    std::array<std::uint32_t, 4> mostMeshGroups{65535, 65535, 65535, 1U << 22};

    bool checks = true;
    bool halfPrecision = false;
    bool reversedWorkgroups = false;

    bool operator==(const Usage&) const = default;
};

/// A line of the shader that makes an undefined value, or at which something can go wrong.
struct Site {
    enum class Kind {
        /// These make an undefined value. The last has it from an earlier stage.
        source,
        input,
        /// The first number of the record is the site that made the value.
        output,
        passedOn,
        /// The numbers are the index and the length.
        index,
        /// The numbers are a count and its limit.
        count,
        earlyOutput,
        division,
        race,
        nonuniform,
        /// No mistake in itself. The numbers are a set of 64 bits: the indices that were used.
        descriptorsUsed,
    };

    Kind kind = Kind::source;
    /// As in "sky.frag:12". Empty where the module has no debug information.
    std::string place;
    std::string words;
    /// Of an input, or of an output that is passed on.
    std::optional<std::uint32_t> location;
};

/// The shader writes one of these for a site at which something has gone wrong.
struct Record {
    std::uint32_t written = 0;
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t unused = 0;
};

/// Device addresses.
struct Mailbox {
    /// Of a Record for each site.
    std::uint64_t records = 0;
    /// Of a word that is set after any record is.
    std::uint64_t flag = 0;
};

struct Rewritten {
    /// Empty where the shader can stay as it is.
    Words code;
    std::vector<Site> sites;
    /// What could not be checked, such as "`tile`, which is too large to follow".
    std::vector<std::string> unchecked;
    bool usesSubgroups = false;
};

/// Says why a shader cannot be rewritten.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

Rewritten rewrite(std::span<const std::uint32_t> code, const Usage& usage, const Mailbox& mailbox);

/// For a shader that GPU-assisted validation has added to: each null pointer that its functions load becomes
/// `zeros`, a device address. It is empty where they load none.
Words withoutNullPointers(std::span<const std::uint32_t> code, std::uint64_t zeros);

/// What spirv-val says against a module, apart from the layout of its blocks. Empty where it is valid.
std::string faultsOf(std::span<const std::uint32_t> code);

} // namespace steps::spirv
