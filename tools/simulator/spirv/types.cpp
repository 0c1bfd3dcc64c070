// What a Module knows about the shapes of its types.
#include "spirv/module.hpp"

#include <bit>

namespace steps::spirv {

Id Module::scalarOf(Id type) const {
    return definition(type).op == SpvOpTypeVector ? definition(type).operands[0] : type;
}

std::uint32_t Module::widthOf(Id type) const {
    const Instruction& scalar = definition(scalarOf(type));
    return scalar.op == SpvOpTypeInt || scalar.op == SpvOpTypeFloat ? scalar.operands[0] : 0;
}

std::uint32_t Module::partsIn(Id type) const {
    const Instruction& whole = definition(type);
    switch (whole.op) {
    case SpvOpTypeStruct:
        return static_cast<std::uint32_t>(whole.operands.size());
    case SpvOpTypeVector:
    case SpvOpTypeMatrix:
        return whole.operands[1];
    case SpvOpTypeArray: {
        const double length = numberOf(whole.operands[1]).value_or(0);
        return length > 0 && length <= UINT32_MAX ? static_cast<std::uint32_t>(length) : 0;
    }
    default:
        return 0;
    }
}

std::uint32_t Module::scalarsIn(Id type) const {
    const auto found = scalars_.find(type);
    return found != scalars_.end() ? found->second : 0;
}

std::vector<Leaf> Module::leavesOf(Id type) const {
    if (scalarsIn(type) == 0) {
        return {};
    }
    if (partsIn(type) == 0) {
        return {{.type = type}};
    }
    std::vector<Leaf> leaves;
    for (std::uint32_t part = 0; part < partsIn(type); ++part) {
        for (Leaf& leaf : leavesOf(step(type, part).type)) {
            leaf.path.insert(leaf.path.begin(), part);
            leaves.push_back(std::move(leaf));
        }
    }
    return leaves;
}

Step Module::step(Id type, std::optional<double> index) const {
    const Instruction& whole = definition(type);
    const bool isWithin = index && *index >= 0 && *index < partsIn(type);
    const std::uint32_t part = isWithin ? static_cast<std::uint32_t>(*index) : 0;
    switch (whole.op) {
    case SpvOpTypeStruct: {
        Step member{.type = isWithin ? whole.operands[part] : 0};
        for (std::uint32_t earlier = 0; earlier < part; ++earlier) {
            member.offset += scalarsIn(whole.operands[earlier]);
        }
        return member;
    }
    case SpvOpTypeVector:
    case SpvOpTypeMatrix:
    case SpvOpTypeArray:
    case SpvOpTypeRuntimeArray: {
        const std::uint32_t size = std::max(scalarsIn(whole.operands[0]), 1U);
        return {.type = whole.operands[0], .offset = part * size, .stride = isWithin ? 0 : size};
    }
    default:
        return {};
    }
}

Id Module::vectorType(Id scalar, std::uint32_t count) {
    return count == 1 ? scalar : declare(SpvOpTypeVector, 0, {scalar, count});
}

Id Module::wordsType(std::uint32_t count) {
    if (!wordsTypes_.contains(count)) {
        wordsTypes_[count] = declareNew(SpvOpTypeArray, 0, {uintType(), number(count)});
    }
    return wordsTypes_[count];
}

Id Module::pointerType(SpvStorageClass storage, Id type) {
    return declare(SpvOpTypePointer, 0, {static_cast<std::uint32_t>(storage), type});
}

Id Module::number(Id type, double value) {
    const Instruction& scalar = definition(type);
    const std::uint32_t width = scalar.operands[0];
    std::uint64_t bits = 0;
    if (scalar.op == SpvOpTypeFloat) {
        bits = width == 64 ? std::bit_cast<std::uint64_t>(value)
                           : std::bit_cast<std::uint32_t>(static_cast<float>(value));
    } else {
        bits = static_cast<std::uint64_t>(static_cast<std::int64_t>(value));
        // A narrow integer fills its word with its sign, if it has one.
        bits &= width < 32 && scalar.operands[1] == 0 ? (1ULL << width) - 1 : ~0ULL;
    }
    Words words{static_cast<std::uint32_t>(bits), static_cast<std::uint32_t>(bits >> 32)};
    words.resize(width == 64 ? 2 : 1);
    return declare(SpvOpConstant, type, words);
}

} // namespace steps::spirv
