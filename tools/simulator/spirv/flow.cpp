#include "spirv/flow.hpp"

#include <algorithm>
#include <utility>

namespace steps::spirv {

Flow::Flow(const std::vector<Instruction>& code) {
    std::map<Id, std::size_t> labels;
    std::optional<std::size_t> start;
    for (std::size_t at = 0; at < code.size(); ++at) {
        const SpvOp op = code[at].op;
        if (start && (op == SpvOpLabel || op == SpvOpFunctionEnd)) {
            std::size_t end = at;
            while (code[end - 1].op == SpvOpLine || code[end - 1].op == SpvOpNoLine) {
                --end;
            }
            labels[code[*start].result] = blocks.size();
            blocks.push_back({.code = std::span{code}.subspan(*start, end - *start)});
        }
        start = op == SpvOpLabel ? at : start;
    }
    if (blocks.empty()) {
        throw Refusal{"its entry point has no code"};
    }
    for (std::size_t block = 0; block < blocks.size(); ++block) {
        for (const Id used : blocks[block].code.back().uses) {
            const auto target = labels.find(used);
            if (target != labels.end() && std::ranges::count(blocks[block].successors, target->second) == 0) {
                blocks[block].successors.push_back(target->second);
                blocks[target->second].predecessors.push_back(block);
            }
        }
    }
    findRejoins();
}

// The iterative algorithm of Cooper, Harvey and Kennedy, on the reversed graph. A path that ends in a discard
// never comes to the return, and so does not count.
void Flow::findRejoins() {
    const std::size_t exit = blocks.size();
    std::vector<std::size_t> returns;
    for (std::size_t block = 0; block < exit; ++block) {
        const SpvOp last = blocks[block].code.back().op;
        if (last == SpvOpReturn || last == SpvOpEmitMeshTasksEXT) {
            returns.push_back(block);
        }
    }
    std::vector<std::size_t> postorder;
    std::vector<std::size_t> rank(exit + 1);
    std::vector<bool> seen(exit + 1);
    for (std::vector<std::pair<std::size_t, std::size_t>> stack{{exit, 0}}; !stack.empty();) {
        const auto [block, next] = stack.back();
        const std::vector<std::size_t>& before = block == exit ? returns : blocks[block].predecessors;
        ++stack.back().second;
        if (next == before.size()) {
            rank[block] = postorder.size();
            postorder.push_back(block);
            stack.pop_back();
        } else if (!seen[before[next]]) {
            seen[before[next]] = true;
            stack.emplace_back(before[next], 0);
        }
    }

    std::vector<std::optional<std::size_t>> rejoins(exit + 1);
    rejoins[exit] = exit;
    const auto meet = [&](std::size_t one, std::size_t other) {
        while (one != other) {
            std::size_t& earlier = rank[one] < rank[other] ? one : other;
            earlier = *rejoins[earlier];
        }
        return one;
    };
    for (bool changed = true; std::exchange(changed, false);) {
        for (auto block = postorder.rbegin() + 1; block != postorder.rend(); ++block) {
            std::optional<std::size_t> common;
            for (const std::size_t next : blocks[*block].successors) {
                if (rejoins[next]) {
                    common = meet(common.value_or(next), next);
                }
            }
            changed =
                std::exchange(rejoins[*block], common.value_or(exit)) != common.value_or(exit) || changed;
        }
    }
    for (std::size_t block = 0; block < exit; ++block) {
        blocks[block].rejoin = rejoins[block] != exit ? rejoins[block] : std::nullopt;
    }
}

std::vector<std::size_t> Flow::reachedFrom(std::size_t block, std::optional<std::size_t> stop) const {
    std::vector<std::size_t> reached{block};
    std::vector<bool> seen(blocks.size());
    for (std::size_t done = 0; done < reached.size(); ++done) {
        for (const std::size_t next : blocks[reached[done]].successors) {
            if (next != stop && !seen[next]) {
                seen[next] = true;
                reached.push_back(next);
            }
        }
    }
    reached.erase(reached.begin());
    return reached;
}

std::vector<std::size_t> Flow::decidedBy(std::size_t block) const {
    return reachedFrom(block, blocks[block].rejoin);
}

std::vector<std::size_t> Flow::decidedOnlyBy(std::size_t block) const {
    std::vector<std::size_t> decided;
    for (const std::size_t first : blocks[block].successors) {
        for (std::optional next = first; next && next != blocks[block].rejoin; next = blocks[*next].rejoin) {
            decided.push_back(*next);
        }
    }
    return decided;
}

bool Flow::repeats(std::size_t block) const {
    return std::ranges::count(reachedFrom(block, std::nullopt), block) > 0;
}

} // namespace steps::spirv
