#define CATCH_CONFIG_EXTERNAL_INTERFACES // Catch2 2 hides its listeners without it.

#include "support/record.hpp"

#include "common/environment.hpp"
#include "support/catch.hpp"

#if STEPS_CATCH_MAJOR >= 3
#include <catch2/catch_test_case_info.hpp>
#include <catch2/interfaces/catch_interfaces_registry_hub.hpp>
#include <catch2/interfaces/catch_interfaces_testcase.hpp>
#include <catch2/internal/catch_test_case_registry_impl.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
#endif

#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>

namespace steps::test {
namespace {

std::ofstream record;

void write(const nlohmann::json& event) {
    if (record.is_open()) {
        record << event.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) << '\n' << std::flush;
    }
}

std::string describeFailure(const Catch::AssertionStats& stats) {
    const Catch::AssertionResult& result = stats.assertionResult;
    std::string text;
    // After an exception or a crash, the expression is only the last one that was reached.
    const bool isOwnFault = result.getResultType() != Catch::ResultWas::ThrewException &&
                            result.getResultType() != Catch::ResultWas::FatalErrorCondition;
    if (isOwnFault && result.hasExpression()) {
        text = "expected: " + result.getExpression() + "\nactual:   " + result.getExpandedExpression() + '\n';
    }
    for (const Catch::MessageInfo& message : stats.infoMessages) {
        text += message.message + '\n';
    }
    return text;
}

#if STEPS_CATCH_MAJOR >= 3
using ListenerBase = Catch::EventListenerBase;
using ListenerResult = void;
#else
using ListenerBase = Catch::TestEventListenerBase;
using ListenerResult = bool;
#endif

class Recorder : public ListenerBase {
public:
#if STEPS_CATCH_MAJOR >= 3
    explicit Recorder(const Catch::IConfig* config) : ListenerBase{config} {
        m_preferences.shouldReportAllAssertions = true;
    }
#else
    using ListenerBase::ListenerBase;
#endif

    void testCaseStarting(const Catch::TestCaseInfo& test) override { write({{"begun", test.name}}); }

    ListenerResult assertionEnded(const Catch::AssertionStats& stats) override {
        if (stats.assertionResult.isOk()) {
            write(nlohmann::json::object()); // A sign of life.
        } else {
            write({{"failure", describeFailure(stats)}});
        }
        return static_cast<ListenerResult>(true);
    }

    void testCaseEnded(const Catch::TestCaseStats& stats) override {
        write({{"passed", stats.totals.assertions.allOk()}});
    }
};

} // namespace

CATCH_REGISTER_LISTENER(Recorder)

void startRecord() {
    if (const std::string file = getEnvironment("STEPS_RECORD"); !file.empty()) {
        record.open(file);
        const auto& tests = Catch::getRegistryHub().getTestCaseRegistry().getAllTests();
        const auto runs = [](const auto& test) { return !test.getTestCaseInfo().isHidden(); };
        write({{"tests", std::ranges::count_if(tests, runs)}});
    }
}

} // namespace steps::test
