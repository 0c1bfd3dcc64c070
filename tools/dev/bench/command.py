"""Measures the figures of docs/speed.md, each beside its baseline. Exits with 1 if a goal is missed.

With no name, it measures edits, frames and exercises, which takes about a quarter of an hour. Keep the machine quiet.
"""

import argparse
import tempfile
from pathlib import Path

from dev.bench import (classes, edits, exercises, frames, grading, inspector, models, objects, places, shaders,
                       side_by_side, simulator, threads)
from dev.bench.course_copy import CourseCopy
from lib.scripting.build import Build
from lib.scripting.project import ROOT

BENCHMARKS = {"edits": edits.measure, "frames": frames.measure, "exercises": exercises.measure,
              "grading": grading.measure, "models": models.measure, "shaders": shaders.measure,
              "simulator": simulator.measure, "threads": threads.measure, "classes": classes.measure,
              "side_by_side": side_by_side.measure, "inspect": inspector.measure, "places": places.measure,
              "objects": objects.measure}
USUAL = ["edits", "frames", "exercises"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="vksteps bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(BENCHMARKS)}")
    parser.add_argument("--runs", type=int, default=5, help="how many runs each median is of (default: 5)")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder (default: build)")
    options = parser.parse_intermixed_args()
    if options.runs < 1:
        parser.error("--runs needs 1 or more")
    for name in options.names:
        if name not in BENCHMARKS:
            parser.error(f"there is no benchmark '{name}'. Choose from: {', '.join(BENCHMARKS)}")

    build = Build(options.build)
    met = []
    for name in options.names or USUAL:
        with tempfile.TemporaryDirectory() as folder:
            course = CourseCopy(Path(folder), is_pinned="STEPS_TOOLCHAIN" in build.cache)
            met.append(BENCHMARKS[name](course, build, options.runs))
    return 0 if all(met) else 1
