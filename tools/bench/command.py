"""Measures how long a learner waits after an edit, and what the launcher adds to a run.

It builds a copy of the source from nothing, through the launcher, so it takes a few minutes. Run it on a quiet
machine. Exits with 1 if a goal is missed.
"""

import argparse
import os
import shutil
import tempfile
import time
from pathlib import Path

from bench import exercises, grading, models, simulator, threads
from bench.figures import judge, report
from scripting.build import Build, last_lines, run
from scripting.project import ROOT, ToolError, progress, read_text, source_files

CHAPTER = "14_graphics_pipeline"
REBUILD_GOAL = 0.4  # of H
LAUNCHER_GOAL = 0.5  # seconds

# Its compile time, H, makes the rebuild comparable between machines.
YARDSTICK = """\
#include <vulkan/vulkan_raii.hpp>

int main() {
    const vk::raii::Context context;
    const vk::raii::Instance instance{context, vk::InstanceCreateInfo{}};
    return instance.enumeratePhysicalDevices().empty() ? 1 : 0;
}
"""


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.source = folder / "source"
        self.build = folder / "build"
        self.binary = self.build / "bin" / CHAPTER
        # Both ways of running get the same flags, so that they do the same work.
        self.flags = ["--headless", "--frames", "1", "--screenshot", str(folder / "triangle.png")]
        self.environment = dict(os.environ, VKSTEPS_BUILD_DIR=str(self.build), CCACHE_DISABLE="1")
        for file in source_files(ROOT):
            copy = self.source / file.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
        (folder / "yardstick.cpp").write_text(YARDSTICK)

    def seconds(self, *command: str | Path) -> float:
        started = time.perf_counter()
        done = run([str(word) for word in command], cwd=self.folder, env=self.environment)
        if done.code != 0:
            raise ToolError(f"{command[0]} failed:\n{last_lines(done.output)}")
        return time.perf_counter() - started

    def yardstick(self) -> float:
        return self.seconds("g++", "-std=c++20", "-g", "-c", "yardstick.cpp")

    def rebuild(self) -> float:
        """Changes the text of --help, which shows afterward that the edit reached the binary."""
        main = self.source / "chapters" / CHAPTER / "main.cpp"
        mark = f"Edit {time.time_ns()}. "
        main.write_text(read_text(main).replace('.summary = "', f'.summary = "{mark}', 1), encoding="utf-8")
        seconds = self.seconds("bash", self.source / "tools/setup/build.sh", self.build, CHAPTER)
        if mark.encode() not in self.binary.read_bytes():
            raise ToolError(f"the edit to the summary in {CHAPTER}/main.cpp did not reach the binary")
        return seconds

    def launched(self) -> float:
        return self.seconds(self.source / "vksteps", "run", "triangle", *self.flags)

    def direct(self) -> float:
        return self.seconds(self.binary, *self.flags)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/bench", description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="how many runs each median is of (default: 5)")
    parser.add_argument("--simulator", type=Path, metavar="BUILD", help="measure that build's simulator instead")
    parser.add_argument("--models", type=Path, metavar="BUILD", help="measure that build's chapter 24 instead")
    parser.add_argument("--exercises", type=Path, metavar="BUILD", help="measure that build's exercises instead")
    parser.add_argument("--grading", type=Path, metavar="BUILD", help="measure that build's grader instead")
    parser.add_argument("--threads", type=Path, metavar="BUILD", help="measure that build's chapter 30 instead")
    options = parser.parse_args()
    runs = options.runs
    if runs < 1:
        parser.error("--runs needs 1 or more")

    if options.threads:
        return 0 if threads.measure(Build(options.threads), runs) else 1
    with tempfile.TemporaryDirectory() as folder:
        if options.simulator:
            return 0 if simulator.measure(Build(options.simulator), runs, Path(folder)) else 1
        if options.models:
            return 0 if models.measure(Build(options.models), runs, Path(folder)) else 1
        bench = Bench(Path(folder))
        if options.exercises:
            return 0 if exercises.measure(Build(options.exercises), bench.yardstick, Path(folder)) else 1
        if options.grading:
            return 0 if grading.measure(Build(options.grading), bench.yardstick, Path(folder)) else 1
        progress("building a copy of the course")
        first = bench.launched()
        rounds = []
        # In turns, so that a change in the machine's load touches all four alike.
        for number in range(runs):
            progress(f"round {number + 1} of {runs}")
            rounds.append((bench.yardstick(), bench.rebuild(), bench.launched(), bench.direct()))
        compiler = Path(Build(bench.build).cache["CMAKE_CXX_COMPILER"]).name

    print(f"{compiler}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, medians of {runs}")
    print(f"{'first run, from no build':<34}{first:6.2f} s")
    names = ("H: a small file, with plain g++", "rebuild after an edit", "second ./vksteps run", "the binary alone")
    yardstick, rebuild, launched, direct = (report(name, samples) for name, samples in zip(names, zip(*rounds)))
    met = [judge("rebuild", rebuild / yardstick, REBUILD_GOAL, "H"),
           judge("the launcher adds", launched - direct, LAUNCHER_GOAL, "s")]
    return 0 if all(met) else 1
