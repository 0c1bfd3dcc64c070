"""A configured CMake build folder."""

import fcntl
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from scripting.project import ToolError, job_count, read_text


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
        # Builds in one folder take turns. tools/setup/build.sh holds the same lock.
        with open(self.folder / ".vksteps-lock", "a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            done = run([self.cache["CMAKE_COMMAND"], "--build", str(self.folder), "--parallel", str(job_count()),
                        "--target", *targets])
        if done.code != 0:
            raise BuildFailed(f"{' '.join(targets)} did not build:\n{last_lines(done.output)}")
