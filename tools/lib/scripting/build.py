"""A configured CMake build folder."""

import re
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lib.scripting.project import ROOT, ToolError, read_text


@dataclass(frozen=True)
class Finished:
    code: int | None  # None if it was stopped for taking too long
    output: str


class BuildFailed(ToolError):
    pass


def run(command: list[str], cwd: Path | None = None, env: dict[str, str] | None = None,
        timeout: float | None = None) -> Finished:
    """Runs a program, and gathers both of its streams in the order that it wrote them."""
    try:
        done = subprocess.run(command, cwd=cwd, env=env, timeout=timeout, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except FileNotFoundError as error:
        raise ToolError(f"{command[0]} was not found. Install it, or put it on PATH.") from error
    except subprocess.TimeoutExpired as expired:
        return Finished(None, (expired.output or b"").decode(errors="replace"))
    return Finished(done.returncode, done.stdout.decode(errors="replace"))


def last_lines(text: str, count: int = 40) -> str:
    return "\n".join("    " + line for line in text.rstrip().splitlines()[-count:])


class Build:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        file = self.folder / "CMakeCache.txt"
        if not file.is_file():
            raise ToolError(f"{folder} is not a build folder. Run cmake -B build, or name one with --build.")
        self.cache: dict[str, str] = dict(re.findall(r"^([\w-]+):\w+=(.*)$", read_text(file), re.MULTILINE))
        self.source = Path(self.cache["CMAKE_HOME_DIRECTORY"])

    def make(self, *targets: str) -> None:
        done = run(["bash", str(ROOT / "tools/setup/build.sh"), str(self.folder), *targets])
        if done.code != 0:
            raise BuildFailed(f"{' '.join(targets)} did not build:\n{last_lines(done.output)}")

    @cached_property
    def _helper(self) -> Path:
        self.make("vksteps_helper")
        return self.folder / "tests/vksteps_helper"

    def helper(self, *words: str | Path) -> str:
        """Runs tools/dev/helper, and returns what it prints."""
        done = run([str(self._helper), *map(str, words)])
        if done.code != 0:
            raise (BuildFailed if words[0] == "variant" else ToolError)(last_lines(done.output).strip())
        return done.output
