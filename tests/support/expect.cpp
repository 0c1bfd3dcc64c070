#include "support/expect.hpp"

#include "support/record.hpp"

namespace steps::test {
namespace {

void report(bool passed, const std::string& message, Place place, Catch::ResultDisposition::Flags then) {
    Catch::AssertionHandler handler{"expect", {place.file_name(), place.line()}, {}, then};
    handler.handleMessage(passed ? Catch::ResultWas::Ok : Catch::ResultWas::ExplicitFailure,
                          std::string{passed ? "" : message});
    handler.complete();
}

} // namespace

void expect(const Verdict& verdict, Place place) {
    expect(verdict.passed, verdict.message, place);
}

void expect(bool holds, const std::string& otherwise, Place place) {
    report(holds, otherwise, place, Catch::ResultDisposition::ContinueOnFailure);
}

void require(const Verdict& verdict, Place place) {
    require(verdict.passed, verdict.message, place);
}

void require(bool holds, const std::string& otherwise, Place place) {
    report(holds, otherwise, place, Catch::ResultDisposition::Normal);
}

void prefer(const Verdict& verdict, Place place) {
    prefer(verdict.passed, verdict.message, place);
}

void prefer(bool holds, const std::string& otherwise, Place place) {
    expect(holds || recordNote(otherwise), otherwise, place);
}

Verdict compared(bool passed, const std::string& what, const std::string& expected,
                 const std::string& actual) {
    return {passed, "Checking " + what + ":\n  expected: " + expected + "\n  actual:   " + actual};
}

Verdict isNear(const std::string& what, double actual, double expected, double tolerance) {
    return compared(std::abs(actual - expected) <= tolerance, what,
                    shown(expected) + ", give or take " + shown(tolerance), shown(actual));
}

Verdict hasText(const std::string& what, const std::string& text, const std::string& part) {
    return compared(text.find(part) != std::string::npos, what, "to contain " + shown(part), shown(text));
}

} // namespace steps::test
