"""What the tests of the vksteps command share. STEPS_COMMAND names the built command."""

import json
import os
import pty
import shutil
import subprocess
import tempfile
import unittest
from functools import cache
from pathlib import Path
from typing import Any

REPO = Path(__file__).resolve().parents[2]
# The pinned toolchain's folder, or nothing in a build with the system's packages.
TOOLCHAIN = os.environ.get("STEPS_TOOLCHAIN", "")

Done = subprocess.CompletedProcess[str]


def edit(file: Path, old: str, new: str) -> None:
    text = file.read_text()
    assert old in text, f"{file} does not hold {old!r}"
    file.write_text(text.replace(old, new, 1))


def open_terminal() -> tuple[int, int]:
    """Both ends of a pseudo-terminal. Skips the test where there is none, as in many a chroot."""
    try:
        return pty.openpty()
    except OSError as error:
        raise unittest.SkipTest(f"there is no pseudo-terminal here: {error}") from error


@cache
def has_namespaces() -> bool:
    trial = ["bwrap", "--unshare-net", "--unshare-pid", "--ro-bind", "/", "/", "--proc", "/proc", "true"]
    return bool(shutil.which("bwrap")) and subprocess.run(trial, capture_output=True).returncode == 0


class CommandTest(unittest.TestCase):
    """Each test works in an empty folder with an awkward name, and has progress of its own."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="steps é "))).resolve()
        self.environment = {**os.environ, "XDG_STATE_HOME": str(self.folder / "state"),
                            "XDG_CACHE_HOME": str(self.folder / "cache")}
        for name in ("DISPLAY", "WAYLAND_DISPLAY", "VKSTEPS_UNITS_DIR", "VKSTEPS_COURSE"):
            self.environment.pop(name, None)
        # CTest puts the toolchain's programs on PATH. A user's PATH has none of them.
        self.environment["PATH"] = os.environ["PATH"].replace(f"{TOOLCHAIN}/bin:", "", 1 if TOOLCHAIN else 0)

    def vksteps(self, *words: str | Path, code: int | None = 0, cwd: Path | None = None) -> Done:
        # The submissions are our own. Where there is no sandbox, only the tests of its guards should fail.
        if words[:1] == ("grade",) and "--sandbox" not in words and not has_namespaces():
            words += ("--sandbox", "none")
        done = subprocess.run([os.environ["STEPS_COMMAND"], *words], cwd=cwd or self.folder, env=self.environment,
                              stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                              errors="surrogateescape", check=False)
        if code is not None:
            self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return done

    def refuses(self, *words: str | Path, saying: str, code: int = 2) -> None:
        done = self.vksteps(*words, code=code)
        self.assertIn(saying, done.stderr)
        self.assertEqual((done.stdout, f"\n{done.stderr}".count("\nerror: ")), ("", 1), done.stderr)

    def grade(self, unit: str, *paths: str | Path, code: int = 0) -> dict[str, Any]:
        """The submissions by student. Encoding the output again fails where it was not UTF-8."""
        done = self.vksteps("grade", unit, *paths, "--format", "json", code=code)
        self.assertEqual("not sandboxed" in done.stderr, "none" in done.args, done.stderr)
        report = json.loads(done.stdout.encode("utf-8"))
        self.assertEqual((report["version"], report["unit"]), (1, unit))
        for submission in report["submissions"]:
            self.assertEqual(list(submission)[:4], ["student", "score", "max_score", "tests"])
            for test in submission["tests"]:
                self.assertEqual(list(test)[:4], ["name", "score", "max_score", "message"])
        return {submission["student"]: submission for submission in report["submissions"]}


def lost_lines(submission: dict[str, Any]) -> dict[str, str]:
    return {test["name"]: test["message"] for test in submission["tests"] if test["score"] != test["max_score"]}
