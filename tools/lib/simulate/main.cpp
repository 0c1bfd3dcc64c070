// `vksteps simulate` as a program by itself, which the tests of a project from `vksteps new` run.
#include "process/entry.hpp"
#include "process/janitor.hpp"
#include "simulate/arguments.hpp"

namespace steps {
namespace {

int simulateAlone(int argc, const char* const* argv) {
    CLI::App app{"Runs a Vulkan program on simulated GPUs, as vksteps simulate does.", "simulate"};
    SimulateChoice choice;
    SimulationRequest request;
    describeSimulate(app, choice, request);
    try {
        app.parse(takeProgram(argc, argv, request), argv);
    } catch (const CLI::Success& answered) {
        return app.exit(answered);
    } catch (const CLI::ParseError& error) {
        throw Error{std::string{error.what()} + ". Add --help to see the flags.", exitUsage};
    }
    leaveNothingBehind();
    // The layer is built along with this program.
    return simulateProgram(choice, request, [] {});
}

} // namespace
} // namespace steps

int main(int argc, char** argv) {
    return steps::runReportingErrors([&] { return steps::simulateAlone(argc, argv); });
}
