"""Decides whether a chapter's tests catch a mistake, and for the right reason."""

from mistakes.mistake import Mistake
from mistakes.simulation import why_hidden
from scripting.build import Build, BuildFailed, TestResult, last_lines
from scripting.project import ToolError


def contains(output: str, words: str) -> bool:
    """Ignores white space, since Catch2 wraps its messages."""
    return "".join(words.split()) in "".join(output.split())


def run_tests(scratch: Build, mistake: Mistake) -> TestResult:
    scratch.make(mistake.chapter, f"{mistake.chapter}_test")
    return scratch.test(mistake.test)


def require_clean_pass(scratch: Build, mistake: Mistake) -> TestResult:
    result = run_tests(scratch, mistake)
    if result.status != "passed":
        raise ToolError(f"{mistake.test} {result.status} with no mistake planted, so it can show nothing. "
                        f"Make it pass first:\n{last_lines(result.output)}")
    return result


def why_missed(scratch: Build, mistake: Mistake, clean: TestResult, original: Build) -> str | None:
    """Returns None if the mistake is caught. `clean` is the same test's result without it."""
    if all(contains(clean.output, words) for words in mistake.expected):
        return "the passing test prints the expected words too. Expect words that only its failure prints."
    try:
        with mistake.planted(scratch.source):
            result = run_tests(scratch, mistake)
            hidden = why_hidden(original, scratch, mistake) if mistake.simulate else None
    except BuildFailed as error:
        return f"a mistake must compile, but {error}"
    except ToolError as error:
        return str(error)
    if result.status == "passed":
        return f"{mistake.test} still passes. Add a test that sees the mistake."
    if result.status == "skipped":
        return f"{mistake.test} was skipped, which is not a catch:\n{last_lines(result.output)}"
    for words in mistake.expected:
        if not contains(result.output, words):
            return f"{mistake.test} failed, but without saying '{words}':\n{last_lines(result.output, 80)}"
    return hidden
