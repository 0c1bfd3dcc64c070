"""Measures whether the CPU's time to record a frame of chapter 41 grows with the number of objects."""

import os
import re
import statistics

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from dev.lessons.programs import run_chapter
from lib.scripting.build import Build, last_lines
from lib.scripting.project import ToolError, progress

CHAPTER = "41_gpu_driven"
GOAL = 1.5
COUNTS = (1_000, 100_000)


def microseconds_to_record(build: Build, objects: int) -> float:
    outcome = run_chapter(build, CHAPTER, ["--validation", "off", "--time", "--frames", "40", "--size", "640x480",
                                           "--objects", str(objects)])
    found = re.search(r"([\d.]+) ms to record a frame", outcome.output)
    if outcome.code != 0 or not found:
        raise ToolError(f"{CHAPTER} gave no time, with {outcome.ending()}:\n{last_lines(outcome.output)}")
    return 1000 * float(found[1])


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    build.make(CHAPTER)
    rounds = []
    # In turns, so that a change in the machine's load touches both alike.
    for number in range(runs):
        progress(f"round {number + 1} of {runs}")
        rounds.append([microseconds_to_record(build, objects) for objects in COUNTS])

    print(f"chapter 41 on lavapipe, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, medians of {runs}")
    for objects, samples in zip(COUNTS, zip(*rounds)):
        report(f"recording {objects:,} objects", samples, "µs")
    return judge("100,000 objects, over 1,000", statistics.median(many / few for few, many in rounds), GOAL, "x")
