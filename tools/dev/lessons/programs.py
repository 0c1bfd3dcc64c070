"""Runs a chapter's binary as its tests do: headless, on their driver, under their validation layer."""

import os
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from dev.lessons.transcript import normalize
from dev.mistakes.variant import Variant
from lib.scripting.build import Build, last_lines, run
from lib.scripting.project import ToolError

PICTURE_SIZE = "480x360"
TIME_LIMIT = 60


@dataclass(frozen=True)
class Outcome:
    code: int | None
    output: str
    picture: bytes | None

    def ending(self) -> str:
        if self.code is None:
            return f"no end: stopped after {TIME_LIMIT} seconds"
        return f"killed by signal {-self.code}" if self.code < 0 else f"exit code {self.code}"


def clean_output(build: Build, output: str, variant: Variant | None = None) -> str:
    """A variant's files go by the names of those that they stand for."""
    paths = {variant.source: "", variant.folder: "build"} if variant else {}
    return normalize(output, paths | {build.source: "", build.folder: "build"})


def tests_environment(build: Build, driver: str, *simulator_folder: Path) -> dict[str, str]:
    """With a folder for its report, the simulator is switched on."""
    changes = (line.split("=", 1) for line in build.helper("environment", driver, *simulator_folder).splitlines())
    return {name: value for name, value in (os.environ | dict(changes)).items() if value}


def timing_environment(build: Build, *simulator_folder: Path) -> dict[str, str]:
    """The tests' set-up on lavapipe, but with the drawing threads that a learner's run has."""
    environment = tests_environment(build, "lavapipe", *simulator_folder)
    del environment["LP_NUM_THREADS"]
    return environment | {name: value for name, value in os.environ.items() if name == "LP_NUM_THREADS"}


def with_full_paths(build: Build, flags: list[str]) -> list[str]:
    """A lesson's reader types its commands in the course's folder."""
    return [str(build.source / flag) if flag.startswith("chapters/") else flag for flag in flags]


def run_chapter(build: Build, chapter: str, flags: list[str], with_picture: bool = False,
                driver: str = "lavapipe", variant: Variant | None = None) -> Outcome:
    environment = tests_environment(build, driver)
    program = variant.program if variant else build.folder / "bin" / chapter
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        file = folder / "frame.png"
        # The last of two equal flags wins, so a lesson can ask for another size.
        extra = ["--size", PICTURE_SIZE, "--screenshot", str(file)] if with_picture else []
        words = with_full_paths(build, flags)
        done = run([str(program), "--headless", *extra, *words], cwd=folder, env=environment, timeout=TIME_LIMIT)
        picture = file.read_bytes() if with_picture and file.is_file() else None
    return Outcome(done.code, clean_output(build, done.output.replace(f"{folder}/", ""), variant), picture)


def inspect_chapter(build: Build, words: list[str]) -> bytes:
    """The page that `vksteps inspect` writes with these arguments."""
    with tempfile.TemporaryDirectory() as name:
        done = run([str(build.folder / "bin/vksteps"), *words], cwd=Path(name),
                   env=tests_environment(build, "lavapipe"), timeout=TIME_LIMIT)
        if done.code != 0:
            raise ToolError(f"inspect wrote no page:\n{last_lines(done.output)}")
        page = Path(name, "frame.html").read_bytes()
    if path := re.search(rb'(?<=[" ])/[\w.-]+/[^" ]*', page):
        raise ToolError(f"the page would name a path of this machine: {path[0].decode()}")
    return page


def run_example(build: Build, program: Path, with_picture: bool) -> Outcome:
    """An example has no flags, so its first frame is taken from outside, on a virtual display."""
    if with_picture and not shutil.which("Xvfb"):
        return Outcome(77, "an example's window needs Xvfb", None)
    with tempfile.TemporaryDirectory() as name:
        file = Path(name, "frame.png")
        simulate = [str(build.folder / "bin/vksteps"), "simulate", "plain", "--frames", "1", "--screenshot", str(file)]
        done = run([*simulate, "--", str(program)] if with_picture else [str(program)],
                   env=tests_environment(build, "lavapipe"), timeout=TIME_LIMIT)
        return Outcome(done.code, clean_output(build, done.output), file.read_bytes() if file.is_file() else None)
