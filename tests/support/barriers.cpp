#include "support/barriers.hpp"

#include <map>

namespace steps::test {
namespace {

bool holdsAll(VkFlags64 flags, VkFlags64 wanted) {
    return (flags & wanted) == wanted;
}

std::vector<Stages> eachOf(Stages mask) {
    std::vector<Stages> stages;
    for (Stages rest = singleStages(mask); rest != 0; rest &= rest - 1) {
        stages.push_back(rest & ~(rest - 1));
    }
    return stages;
}

/// `count` may stand for all that remain, as the largest number of its type.
bool spans(const Value& first, const Value& count, std::uint64_t begin, std::uint64_t end) {
    return first.integer() <= begin && count.integer() >= end - first.integer();
}

bool covers(const Barrier& barrier, const Hazard& hazard) {
    const Value& fields = barrier.fields;
    if (fields.has("buffer")) {
        return barrier.isOn(hazard.resource) &&
               spans(fields["offset"], fields["size"], hazard.offset, hazard.offset + hazard.size);
    }
    if (fields.has("image")) {
        const Value range = fields["subresourceRange"];
        return barrier.isOn(hazard.resource) &&
               spans(range["baseMipLevel"], range["levelCount"], hazard.level, hazard.level + 1) &&
               spans(range["baseArrayLayer"], range["layerCount"], hazard.layer, hazard.layer + 1);
    }
    return true;
}

/// How far the barriers so far have brought one stage of the first use.
struct Progress {
    /// The stages that now wait for it.
    Stages waiting = 0;
    /// Its writes that are not yet available.
    Accesses pending = 0;
    /// Whether there is a write, or a layout transition, for later uses to see.
    bool wrote = false;
    std::map<Stages, Accesses> visible;
    bool transitionCameEarly = false;
};

/// `stage` is that of the first use, until a layout transition takes its place.
void apply(const Barrier& barrier, bool isCovering, Stages stage, const Progress& before, Progress& after) {
    const bool isChained = (firstScope(barrier.source.stages) & (stage | before.waiting)) != 0;
    const bool isTransition = isCovering && barrier.changesLayout();
    Accesses pending = before.pending;
    if (isCovering && (singleStages(barrier.source.stages) & stage) != 0) {
        pending &= ~singleAccesses(barrier.source.access);
    }
    after.pending &= pending;
    if (isTransition) {
        const bool hasEarlier = stage != 0 || before.wrote;
        after = {.wrote = true,
                 .transitionCameEarly =
                     before.transitionCameEarly || pending != 0 || (hasEarlier && !isChained)};
    }
    if (isChained || isTransition) {
        after.waiting |= secondScope(barrier.destination.stages);
        for (const Stages later : eachOf(isCovering && pending == 0 ? barrier.destination.stages : 0)) {
            after.visible[later] |= singleAccesses(barrier.destination.access);
        }
    }
}

bool preventsFrom(Stages stage, const std::vector<Barrier>& barriers, const Hazard& hazard) {
    const Accesses writes = writesAmong(hazard.first.access) & accessesMadeBy(stage);
    Progress progress{.pending = writes, .wrote = writes != 0};
    Progress beforeCall = progress;
    Stages origin = stage;
    std::size_t call = SIZE_MAX;
    bool hasTransition = false;
    for (const Barrier& barrier : barriers) {
        if (std::exchange(call, barrier.position) != barrier.position) {
            beforeCall = progress;
            origin = hasTransition ? 0 : stage;
        }
        const bool isCovering = covers(barrier, hazard);
        apply(barrier, isCovering, origin, beforeCall, progress);
        hasTransition = hasTransition || (isCovering && barrier.changesLayout());
    }
    const auto isReady = [&](Stages later) {
        const Accesses needed = singleAccesses(hazard.second.access) & accessesMadeBy(later);
        const bool isOrdered = (progress.waiting & later) != 0 || (stage == 0 && !hasTransition);
        return isOrdered && (!progress.wrote || holdsAll(progress.visible[later], needed));
    };
    return !progress.transitionCameEarly && std::ranges::all_of(eachOf(hazard.second.stages), isReady);
}

bool prevents(const std::vector<Barrier>& barriers, const Trace& trace, Hazard hazard) {
    if (const Trace made = trace.whole().all("vkCreateBuffer").with("buffer", hazard.resource);
        hazard.size == 0 && !made.empty()) {
        hazard.size = made[0]["size"].integer() - hazard.offset;
    }
    std::vector<Stages> stages = eachOf(hazard.first.stages);
    stages.resize(std::max<std::size_t>(stages.size(), 1));
    return std::ranges::all_of(stages, [&](Stages stage) { return preventsFrom(stage, barriers, hazard); });
}

std::string inWords(const Use& source, const Use& destination) {
    return "from stage " + stageNames(source.stages) + ", access " + accessNames(source.access) +
           "\n      to stage " + stageNames(destination.stages) + ", access " +
           accessNames(destination.access);
}

std::string inWords(const Barrier& barrier, const Trace& trace) {
    const Value& fields = barrier.fields;
    std::string text = "a global barrier";
    if (fields.has("buffer")) {
        const std::string size = fields["size"] == VK_WHOLE_SIZE ? "VK_WHOLE_SIZE" : fields["size"].json();
        text = "a barrier on " + trace.describe(fields["buffer"]) + ", offset " + fields["offset"].json() +
               ", size " + size;
    } else if (fields.has("image")) {
        const Value range = fields["subresourceRange"];
        text = "a barrier on " + trace.describe(fields["image"]) + ", from level " +
               range["baseMipLevel"].json() + " and layer " + range["baseArrayLayer"].json() + ",\n      " +
               fields["oldLayout"].text() + " to " + fields["newLayout"].text();
    }
    return text + ",\n      " + inWords(barrier.source, barrier.destination);
}

/// Only a write has to be named in a source access mask.
Use asSource(const Use& use) {
    return {.stages = use.stages, .access = writesAmong(use.access)};
}

bool isWithin(const Use& inner, const Use& outer) {
    return holdsAll(singleStages(outer.stages), singleStages(inner.stages)) &&
           holdsAll(singleAccesses(outer.access), singleAccesses(inner.access));
}

} // namespace

bool Barrier::isOn(const Value& resource) const {
    return (fields.has("buffer") && fields["buffer"] == resource) ||
           (fields.has("image") && fields["image"] == resource);
}

bool Barrier::changesLayout() const {
    return fields.has("image") && fields["oldLayout"] != fields["newLayout"];
}

std::vector<Barrier> barriersIn(const Trace& calls) {
    std::vector<Barrier> barriers;
    for (const Call& call : calls.all("vkCmdPipelineBarrier2|vkCmdWaitEvents2")) {
        for (const Value& dependency :
             call.has("dependencyInfos") ? call["dependencyInfos"].items() : std::vector{call.fields}) {
            // A layout transition comes first, so that a global barrier beside it counts too.
            for (const char* kind : {"imageMemoryBarriers", "bufferMemoryBarriers", "memoryBarriers"}) {
                for (const Value& fields : dependency[kind].items()) {
                    barriers.push_back(
                        {.position = call.position,
                         .source = {stagesIn(fields["srcStageMask"]), accessesIn(fields["srcAccessMask"])},
                         .destination = {stagesIn(fields["dstStageMask"]),
                                         accessesIn(fields["dstAccessMask"])},
                         .fields = fields});
                }
            }
        }
    }
    return barriers;
}

Verdict isPrevented(const Trace& between, const Hazard& hazard) {
    std::vector<Barrier> barriers = barriersIn(between);
    if (prevents(barriers, between, hazard)) {
        return {true, "the barriers prevent the hazard"};
    }
    std::ranges::stable_partition(barriers, [&](const Barrier& barrier) { return covers(barrier, hazard); });
    std::string actual;
    for (std::size_t index = 0; index < std::min<std::size_t>(barriers.size(), 3); ++index) {
        actual += (index == 0 ? "" : "\n    and ") + inWords(barriers[index], between);
    }
    std::string part = "all of ";
    if (hazard.size != 0 || hazard.offset != 0) {
        part = "offset " + shown(hazard.offset) +
               (hazard.size == 0 ? " on" : ", size " + shown(hazard.size)) + " of ";
    } else if (between.whole().all("vkCreateBuffer").with("buffer", hazard.resource).empty()) {
        part = "level " + shown(hazard.level) + ", layer " + shown(hazard.layer) + " of ";
    }
    return {false, "A barrier is needed " + hazard.what + ".\n  expected: one that covers " + part +
                       between.describe(hazard.resource) + ",\n      " +
                       inWords(asSource(hazard.first), hazard.second) +
                       "\n  actual:   " + (actual.empty() ? "no barrier" : actual)};
}

void expectBarrier(const Trace& between, const Hazard& hazard, Place place) {
    const Verdict prevented = isPrevented(between, hazard);
    expect(prevented, place);
    std::vector<Barrier> narrow = barriersIn(between);
    std::erase_if(narrow, [&](const Barrier& barrier) {
        return !isWithin(barrier.source, hazard.first) || !isWithin(barrier.destination, hazard.second);
    });
    // Without its layout transition, an image would have no hazard left.
    const auto isTransition = [&](const Barrier& one) { return covers(one, hazard) && one.changesLayout(); };
    const bool isNarrow =
        prevents(narrow, between, hazard) &&
        std::ranges::any_of(narrow, isTransition) == std::ranges::any_of(barriersIn(between), isTransition);
    prefer(!prevented.passed || isNarrow,
           "A barrier is needed " + hazard.what +
               ". Yours is right, but its masks are wider than they need be, so the GPU may wait for more "
               "than it has to. This is enough:\n      " +
               inWords(asSource(hazard.first), hazard.second),
           place);
}

Verdict holdsBack(const std::string& what, const Value& mask, Stages stages) {
    return compared(holdsAll(secondScope(stagesIn(mask)), singleStages(stages)), what,
                    stageNames(stages) + ", or an earlier or a wider stage", stageNames(stagesIn(mask)));
}

Verdict comesAfter(const std::string& what, const Value& mask, Stages stages) {
    return compared(holdsAll(firstScope(stagesIn(mask)), singleStages(stages)), what,
                    stageNames(stages) + ", or a later or a wider stage", stageNames(stagesIn(mask)));
}

} // namespace steps::test
