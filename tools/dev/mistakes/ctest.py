"""Runs one of a build's tests as CTest would, but can change its programs and stop it early."""

import json
import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lib.scripting.build import Build, last_lines, run
from lib.scripting.project import ToolError

_DEFAULT_TIME_LIMIT = 1500  # seconds, as in CTest

# Catch2 heads each failed assertion with this line. After one, the program cannot pass or be skipped.
_FAILURE = re.compile(r":\d+: FAILED:$", re.MULTILINE)


@dataclass(frozen=True)
class TestResult:
    status: str  # passed, failed or skipped
    output: str


@dataclass(frozen=True)
class Test:
    words: list[str]
    directory: str
    environment: dict[str, str]
    time_limit: float
    skip_code: int | None

    def run(self, is_enough: Callable[[str], bool] = lambda output: False) -> TestResult:
        """Stops the test as soon as it has failed and its output so far is enough."""
        def should_stop(output: str) -> bool:
            return bool(_FAILURE.search(output)) and is_enough(output)

        # A test that is stopped cannot remove its temporary files.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            code, output = self._follow({"TMPDIR": folder}, should_stop)
        status = "passed" if code == 0 else "skipped" if code == self.skip_code else "failed"
        return TestResult(status, output.replace(folder, tempfile.gettempdir()))

    def _follow(self, environment: dict[str, str], should_stop: Callable[[str], bool]) -> tuple[int, str]:
        output = b""
        with subprocess.Popen(self.words, cwd=self.directory, env=os.environ | self.environment | environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
            assert process.stdout
            timer = threading.Timer(self.time_limit, process.kill)
            timer.start()
            try:
                while chunk := os.read(process.stdout.fileno(), 1 << 16):
                    output += chunk
                    if should_stop(output.decode(errors="replace")):
                        process.kill()
                        break
                return process.wait(), output.decode(errors="replace")
            finally:
                timer.cancel()


def find_test(build: Build, name: str) -> Test:
    # Even to list its tests, CTest overwrites the log in its folder, which a running suite may be writing.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "CTestTestfile.cmake").write_text(f"subdirs([==[{build.folder}]==])\n", encoding="utf-8")
        done = run([build.cache["CMAKE_CTEST_COMMAND"], "--test-dir", folder, "--show-only=json-v1",
                    "-C", "Full", "-R", f"^{re.escape(name)}$"])
    if done.code != 0:
        raise ToolError(f"CTest cannot list the tests of {build.folder}:\n{last_lines(done.output)}")
    tests = json.loads(done.output[done.output.index("{"):])["tests"]
    if not tests or "command" not in tests[0]:
        raise ToolError(f"CTest has no test {name}. Write it, or install what CMake says that it lacks.")
    properties = {entry["name"]: entry["value"] for entry in tests[0]["properties"]}
    return Test(tests[0]["command"], properties["WORKING_DIRECTORY"],
                dict(setting.split("=", 1) for setting in properties.get("ENVIRONMENT", []) if setting),
                properties.get("TIMEOUT") or _DEFAULT_TIME_LIMIT, properties.get("SKIP_RETURN_CODE"))
