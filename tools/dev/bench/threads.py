"""Measures how much faster two threads record chapter 30's draws than one."""

import os
import re
import statistics

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from dev.lessons.programs import run_chapter
from lib.scripting.build import Build, last_lines
from lib.scripting.project import ToolError, progress

CHAPTER = "30_threads"
GOAL = 1.5
DRAWS = 20_000
THREADS = (1, 2, 4)


def milliseconds_to_record(build: Build, threads: int) -> float:
    outcome = run_chapter(build, CHAPTER, ["--validation", "off", "--time", "--frames", "30", "--size", "64x48",
                                           "--draws", str(DRAWS), "--threads", str(threads)])
    found = re.search(r"([\d.]+) ms to record a frame", outcome.output)
    if outcome.code != 0 or not found:
        raise ToolError(f"{CHAPTER} gave no time, with {outcome.ending()}:\n{last_lines(outcome.output)}")
    return float(found[1])


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    build.make(CHAPTER)
    rounds = []
    # In turns, so that a change in the machine's load touches all alike.
    for number in range(runs):
        progress(f"round {number + 1} of {runs}")
        rounds.append([milliseconds_to_record(build, threads) for threads in THREADS])

    print(f"{DRAWS} draws on lavapipe, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, medians of {runs}")
    for threads, samples in zip(THREADS, zip(*rounds)):
        report(f"recording on {threads} thread(s)", samples, "ms")
    return judge("two threads, over one", statistics.median(one / two for one, two, _ in rounds), GOAL, "x", True)
