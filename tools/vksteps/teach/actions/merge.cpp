#include "actions/actions.hpp"

#include "actions/delivery.hpp"
#include "common/error.hpp"
#include "intake/listing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace steps {

int mergeShards(const Course& course, const TeachingArguments& arguments) {
    std::map<std::size_t, Marks> shards;
    std::filesystem::path adjustments;
    for (const std::filesystem::path path : arguments.items) {
        const std::filesystem::path file = std::filesystem::is_directory(path) ? path / "marks.json" : path;
        Marks shard = readMarks(file);
        // A whole class's marks keep their adjustments, wherever they are merged to.
        if (exists(file.parent_path() / "adjustments.csv") && exists(file.parent_path() / marksFolderSign)) {
            adjustments = file.parent_path() / "adjustments.csv";
        }
        const Marks& first = shards.empty() ? shard : shards.begin()->second;
        if (shard.fingerprint != first.fingerprint || shard.shards != first.shards ||
            shard.shard > shard.shards) {
            throw Error{
                fmt::format("{} and {} differ in unit, seed, weights, class or number of shards. Grade "
                            "them with the same arguments.",
                            arguments.items.front(), path.string())};
        }
        if (const std::size_t number = shard.shard; !shards.emplace(number, std::move(shard)).second) {
            throw Error{fmt::format("shard {} is given twice, the second time as {}. Name each once.", number,
                                    path.string())};
        }
    }
    const Marks& first = shards.begin()->second;
    for (std::size_t number = 1; number <= first.shards; ++number) {
        if (!shards.contains(number)) {
            throw Error{fmt::format(
                "shard {0} is missing, and its students would be too. Grade with --shard {0}/{1}, "
                "and merge again.",
                number, first.shards)};
        }
    }

    // The class was dealt out like cards, and is gathered up in the same order.
    Marks all{.unit = first.unit, .title = first.title, .fingerprint = first.fingerprint};
    for (std::size_t round = 0, before = 1; all.submissions.size() != before; ++round) {
        before = all.submissions.size();
        for (const auto& [number, shard] : shards) {
            if (round < shard.submissions.size()) {
                all.submissions.push_back(shard.submissions[round]);
            }
        }
    }
    return Delivery{course, arguments, std::move(all), adjustments}.deliver();
}

} // namespace steps
