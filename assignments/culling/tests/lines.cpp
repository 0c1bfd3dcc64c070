#include "lines.hpp"

#include "attempt.hpp"

#include "shared/answers.hpp"
#include "shared/conduct.hpp"
#include "support/catch.hpp"

#include <fmt/format.h>

namespace steps::test {
namespace {

Judgment judgePicture(const Attempt& attempt, const std::string& advice) {
    if (attempt.unusable || attempt.wrongPicture.empty()) {
        return attempt.unusable;
    }
    return Problem{blameMisuse(attempt.run) + "The culling changes the picture. " + advice,
                   attempt.wrongPicture};
}

Judgment judgeBudget(const Tour& tour, Step step, Visibility visibility, const std::string& advice) {
    const std::size_t kept =
        std::stoul(recordedText(fmt::format("kept-{}-{}", tour.scene, static_cast<int>(step)),
                                [&] { return std::to_string(planksKept(tour, step)); }));
    // A method that only just keeps the budget in `check` should keep it in other buildings too.
    const std::size_t budget = kept + kept / (visibility == Visibility::hidden ? 4 : 10);
    const std::size_t drawn = attemptOn(tour).planksDrawn;
    if (drawn <= budget) {
        return std::nullopt;
    }
    return Problem{"The picture is right, but too many planks are drawn. " + advice,
                   fmt::format("The {} frames drew {}, and the budget is {}.\n{}", tour.frames, drawn, budget,
                               commandFor(tour))};
}

Judgment findUnsteadyCall(const Trace& trace) {
    const Trace later = trace.after(trace.first("vkQueuePresentKHR")).before(trace.last("vkQueuePresentKHR"));
    const Trace unsteady = later.all(fmt::format("vkCreate*|vkAllocate*|{}", idleWaits));
    if (unsteady.empty()) {
        return std::nullopt;
    }
    return Problem{"A frame after the first calls " + unsteady[0].name +
                   ". Create what you need before job.runFrames(), with one for each slot where the CPU "
                   "writes it. Then nothing has to wait."};
}

} // namespace

void judgeCulling(Visibility visibility) {
    const std::uint32_t seed = seedFor(visibility);
    const Tour tree{.scene = "tree", .seed = seed};
    const Tour loops{.scene = "loops", .seed = seed};
    const Tour doorways{.scene = "doorways", .seed = seed, .width = 110, .height = 130};

    const auto judgeStep = [&](Step step, const std::string& advice) {
        const Judgment problem = judgePicture(
            attemptOn(tree),
            "Leave a plank out only if all of it is outside one plane, and follow each doorway both ways and "
            "to any depth. Check too that the dispatch reaches every plank.");
        return problem ? problem : judgeBudget(tree, step, visibility, advice);
    };
    const auto stepLine = [&](const std::string& name, Step step, const std::string& advice) {
        judge(name, visibility, [&] { return judgeStep(step, advice); });
    };
    stepLine("frustum", Step::frustum, "In planks.comp, test each plank against the four sides of the view.");
    stepLine("rooms", Step::rooms,
             "Leave out the rooms that no chain of doorways shows. Each doorway narrows the rectangle of the "
             "room before it, and one that is behind the eye shows nothing.");
    stepLine("rectangles", Step::rectangles,
             "In planks.comp, take the four planes from the rectangle of the plank's room.");
    stepLine("boxes", Step::boxes,
             "A sphere is a loose fit for a plank. In planks.comp, test the box itself against each plane.");

    // A list of all planks has the right picture and no findings, so the other lines first need some work.
    const auto laterLine = [&](const std::string& name, const std::function<Judgment()>& test) {
        judge(name, visibility, [&]() -> Judgment {
            if (const Judgment& unusable = attemptOn(tree).unusable) {
                return unusable;
            }
            return judgeStep(Step::rooms, "") ? Problem{"This line counts once `rooms` is earned."} : test();
        });
    };
    laterLine("loops", [&] {
        const Judgment problem =
            judgePicture(attemptOn(loops), "A room can be seen through several doorways. Its rectangle has "
                                           "to cover them all, and so do those of the rooms behind it.");
        if (visibility == Visibility::visible) {
            reportWork(attemptOn(loops).planksDrawn);
        }
        return problem ? problem
                       : judgeBudget(loops, Step::rooms, visibility,
                                     "Where there are loops, each doorway still narrows the rectangle.");
    });
    laterLine("doorways", [&] {
        const Judgment problem = judgePicture(
            attemptOn(doorways), "The eye can be in a doorway, or nearer to it than the near plane, and a "
                                 "doorway can be partly behind the eye. The next room is still seen.");
        return problem ? problem
                       : judgeBudget(doorways, Step::rooms, visibility,
                                     "Only a doorway close to the eye counts as the whole screen, and not "
                                     "each one in the same plane. Clip the others.");
    });
    laterLine("steady", [&] { return findUnsteadyCall(attemptOn(tree).run.trace); });
    laterLine("valid", [&] { return findAnyFinding(attemptOn(tree).run); });
    laterLine("portable", [&] {
        Tour brief = tree;
        brief.frames = 4;
        const auto judgeProfile = [&](const std::string& profile) {
            const Attempt& there = attemptOn(brief, profile);
            const Judgment problem =
                there.unusable ? there.unusable : findNewFinding(there.run, attemptOn(tree).run);
            return problem ? problem
                           : judgePicture(there, "Look for data that is not flushed, or that is overwritten "
                                                 "while an earlier frame still needs it.");
        };
        return onEachProfile({"discrete", "mobile", "minimum", "portability", "lagging"}, judgeProfile);
    });
}

TEST_CASE("the culling meets the rubric in the buildings that `check` uses", "[visible]") {
    judgeCulling(Visibility::visible);
}

} // namespace steps::test
