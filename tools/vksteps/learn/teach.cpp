#include "learn/verbs.hpp"

#include "common/error.hpp"
#include "process/process.hpp"

namespace steps {

void handOverToTeach(const Course& course, const std::vector<std::string>& words) {
    if (!std::filesystem::exists(course.build / "tools/vksteps/teach/enabled")) {
        throw Error{"the instructor's verbs need libarchive and Nettle. Run this through ./vksteps, which "
                    "installs them."};
    }
    course.make({"vksteps_teach"});
    Command command{.words = {(course.build / "bin/vksteps_teach").string()}};
    command.words.insert(command.words.end(), words.begin(), words.end());
    handOver(command);
}

} // namespace steps
