"""Measures a clean build, and how long a learner waits from an edit to the first frame."""

import os
import time
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from lib.scripting.build import Build
from lib.scripting.project import ToolError, chapters, progress, read_text

CHAPTER = "14_graphics_pipeline"
BUILD_GOAL, MAIN_GOAL, SHADER_GOAL = 20, 0.3, 0.1  # of H
LAUNCHER_GOAL = 0.5  # seconds


class Triangle:
    def __init__(self, course: CourseCopy) -> None:
        self.course = course
        self.binary = course.build / "bin" / CHAPTER
        self.picture = course.folder / "triangle.png"
        # Both ways of running get the same flags, so that they do the same work.
        self.flags = ["--headless", "--frames", "1", "--size", "200x150", "--screenshot", str(self.picture)]

    def launched(self) -> float:
        return self.course.seconds(self.course.source / "vksteps", "run", "triangle", *self.flags)

    def direct(self) -> float:
        return self.course.seconds(self.binary, *self.flags)

    def edit(self, name: str, old: str, new: str) -> None:
        file = self.course.source / name
        file.write_text(read_text(file).replace(old, new, 1), encoding="utf-8")

    def after_editing_main(self) -> float:
        mark = f"Edit {time.time_ns()}. "
        self.edit(f"chapters/{CHAPTER}/main.cpp", '.summary = "', f'.summary = "{mark}')
        seconds = self.launched()
        if mark.encode() not in self.binary.read_bytes():
            raise ToolError(f"the edit to the summary in {CHAPTER}/main.cpp did not reach the binary")
        return seconds

    def after_editing_shader(self) -> float:
        before = self.picture.read_bytes()
        self.edit(f"shaders/{CHAPTER}/triangle.frag", "= vec4(", "= vec4(0.9 * ")
        seconds = self.launched()
        if self.picture.read_bytes() == before:
            raise ToolError("the edit to triangle.frag did not reach the picture")
        return seconds


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    progress("building a copy of the course")
    clean = course.seconds(course.source / "vksteps", "setup") + course.make(course.build, *chapters(course.source))
    triangle = Triangle(course)
    triangle.launched()
    steps = {"H: a small file, with plain g++": course.yardstick,
             "from main.cpp to a frame": triangle.after_editing_main,
             "from a shader to a frame": triangle.after_editing_shader,
             "./vksteps run, with no edit": triangle.launched,
             "the binary alone": triangle.direct}
    rounds = []
    # In turns, so that a change in the machine's load touches all alike.
    for number in range(runs):
        progress(f"round {number + 1} of {runs}")
        rounds.append([step() for step in steps.values()])

    compiler = Path(Build(course.build).cache.get("CMAKE_CXX_COMPILER", "the pinned toolchain")).name
    print(f"{compiler}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, medians of {runs}")
    report("a clean build of the chapters", (clean,))
    unit, main, shader, launched, direct = (report(name, samples) for name, samples in zip(steps, zip(*rounds)))
    return all([judge("a clean build", clean / unit, BUILD_GOAL, "H"),
                judge("an edit to main.cpp", main / unit, MAIN_GOAL, "H"),
                judge("an edit to a shader", shader / unit, SHADER_GOAL, "H"),
                judge("the launcher adds", launched - direct, LAUNCHER_GOAL, "s")])
