// Presents one green frame, then ends as its argument says: "return", "exit" or "kill".
#include "rig.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string_view>

int main(int argc, char** argv) {
    const std::string_view ending = argc > 1 ? argv[1] : "return";
    try {
        steps::test::Rig rig;
        steps::test::must(rig.draw(rig.chain(), {{0, 1, 0, 1}}).presented);
        if (ending == "exit") {
            steps::test::must(vkDeviceWaitIdle(rig.device));
            std::exit(0);
        }
        if (ending == "kill") {
            std::raise(SIGKILL);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
