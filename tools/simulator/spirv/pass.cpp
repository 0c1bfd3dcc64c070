#include "spirv/pass.hpp"

#include <algorithm>

namespace steps::spirv {

bool mayBeUndefined(const Shadow& shadow) {
    return std::ranges::any_of(shadow, [](Id scalar) { return scalar != defined; });
}

std::uint32_t Pass::scalarsIn(Id type) const {
    return module.scalarsIn(type) <= mostScalars ? module.scalarsIn(type) : 0;
}

Id Pass::shadowOf(Id value, std::uint32_t scalar) const {
    const auto found = shadows.find(value);
    return found != shadows.end() && scalar < found->second.size() ? found->second[scalar] : defined;
}

Shadow Pass::shadowOf(Id value) const {
    const auto found = shadows.find(value);
    return found != shadows.end() ? found->second : Shadow(scalarsIn(module.typeOf(value)));
}

void Pass::setShadow(Id value, Shadow shadow) {
    if (mayBeUndefined(shadow)) {
        shadows[value] = std::move(shadow);
    }
}

Id Pass::shadowOfAny(std::span<const Id> values) {
    Id any = defined;
    for (const Id value : values) {
        any = worse(any, shadowOfAny(value));
    }
    return any;
}

Id Pass::shadowOfAny(Id value) {
    return shadows.contains(value) ? worst(shadows[value]) : defined;
}

Id Pass::worst(const Shadow& shadow) {
    Id any = defined;
    for (const Id scalar : std::set<Id>{shadow.begin(), shadow.end()}) {
        any = worse(any, scalar);
    }
    return any;
}

Shadow Pass::worse(Shadow shadow, Id other) {
    std::ranges::transform(shadow, shadow.begin(), [&](Id scalar) { return worse(scalar, other); });
    return shadow;
}

Id Pass::worse(Id one, Id other) {
    if (one == defined || other == defined || one == other) {
        return std::max(one, other);
    }
    // The scalars of a vector often have the same shadows, and so ask for the same again.
    Id& known = worseInBlock[std::minmax(one, other)];
    known = known != 0 ? known : writer.call(GLSLstd450UMax, module.uintType(), {one, other});
    return known;
}

Id Pass::undefinedIf(Condition condition, std::string words) {
    return condition == never ? defined
                              : writer.select(condition, reporter.site(Site::Kind::source, std::move(words)),
                                              module.number(0));
}

void Pass::reaches(Id shadow, std::string output) {
    if (shadow != defined) {
        reporter.fault(writer.compareWith(SpvOpINotEqual, shadow, 0), Site::Kind::output, std::move(output),
                       shadow);
    }
}

std::string called(const std::string& name, const char* otherwise) {
    return name.empty() ? otherwise : '`' + name + '`';
}

} // namespace steps::spirv
