#define CATCH_CONFIG_EXTERNAL_INTERFACES // Catch2 2 hides its listeners without it.

#include "support/record.hpp"

#include "common/environment.hpp"
#include "support/catch.hpp"

#if STEPS_CATCH_MAJOR >= 3
#include <catch2/catch_test_case_info.hpp>
#include <catch2/catch_test_spec.hpp>
#include <catch2/interfaces/catch_interfaces_config.hpp>
#include <catch2/interfaces/catch_interfaces_testcase.hpp>
#include <catch2/internal/catch_test_case_registry_impl.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
#endif

#include <nlohmann/json.hpp>

#include <fstream>

namespace steps::test {
namespace {

std::ofstream record;
std::string lastLesson;

void write(const nlohmann::json& event) {
    if (record.is_open()) {
        record << event.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) << '\n' << std::flush;
    }
}

/// After an exception or a crash, the expression is only the last one that was reached.
bool isBare(const Catch::AssertionResult& result) {
    return result.hasExpression() && result.getResultType() != Catch::ResultWas::ThrewException &&
           result.getResultType() != Catch::ResultWas::FatalErrorCondition;
}

/// Catch2 counts the failure's own message as the last of these.
std::string describeFailure(const Catch::AssertionStats& stats) {
    std::string text;
    for (const Catch::MessageInfo& message : stats.infoMessages) {
        text += message.message + '\n';
    }
    // An exception has left the scope of readLesson by now.
    return text.find(lastLesson) == std::string::npos ? text + lastLesson + '\n' : text;
}

nlohmann::json planOf(const Catch::TestCaseInfo& test) {
    nlohmann::json tags = nlohmann::json::array();
    for (const auto& tag : test.tags) {
#if STEPS_CATCH_MAJOR >= 3
        tags.push_back(std::string{tag.original});
#else
        tags.push_back(tag);
#endif
    }
    return {{"planned", test.name}, {"about", tags}};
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

    void testRunStarting(const Catch::TestRunInfo& /*run*/) override {
        const auto& all = Catch::getAllTestCasesSorted(*m_config);
        for (const auto& test : Catch::filterTests(all, m_config->testSpec(), *m_config)) {
            write(planOf(test.getTestCaseInfo()));
        }
    }

    void testCaseStarting(const Catch::TestCaseInfo& test) override {
        skipsBefore_ = skipReasons().size();
        lastLesson.clear();
        write({{"begun", test.name}});
    }

    ListenerResult assertionEnded(const Catch::AssertionStats& stats) override {
        const Catch::AssertionResult& result = stats.assertionResult;
        if (isBare(result)) {
            write({{"bare",
                    result.getSourceInfo().file + (':' + std::to_string(result.getSourceInfo().line))}});
        }
        if (result.isOk()) {
            write(nlohmann::json::object()); // A sign of life.
        } else {
            write({{"failure", describeFailure(stats)}});
        }
        return static_cast<ListenerResult>(true);
    }

    void testCaseEnded(const Catch::TestCaseStats& stats) override {
        if (skipReasons().size() > skipsBefore_) {
            write({{"skipped", skipReasons().back()}});
        }
        write({{"passed", stats.totals.assertions.allOk()}});
    }

private:
    std::size_t skipsBefore_ = 0;
};

} // namespace

CATCH_REGISTER_LISTENER(Recorder)

void startRecord() {
    if (const std::string file = getEnvironment("STEPS_RECORD"); !file.empty()) {
        record.open(file);
    }
}

void recordLesson(const std::string& advice) {
    lastLesson = advice;
}

bool recordNote(const std::string& note) {
    write({{"note", note}});
    return record.is_open();
}

} // namespace steps::test
