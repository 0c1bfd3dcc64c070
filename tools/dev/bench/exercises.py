"""Measures how long a learner waits for the verdict on a chapter's exercise."""

import os
import statistics
import subprocess
import time
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from lib.scripting.build import Build
from lib.scripting.project import ROOT, ToolError, progress

VERDICT_GOAL = 0.6  # of H


def seconds_to_verdict(command: Path, chapter: str, folder: Path) -> float:
    """From a save under `watch` that mends the last mistake, so that all tests run, until its report."""
    environment = dict(os.environ, XDG_STATE_HOME=str(folder / "state"))
    subprocess.run([command, "start", chapter, "--solution"], cwd=folder, check=True, capture_output=True)
    file = min((folder / chapter).glob("*.cpp"))
    solved = file.read_text()
    file.write_text("#error")
    with subprocess.Popen([command, "watch", chapter], cwd=folder, env=environment, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as watch:
        assert watch.stdout
        reports = (line for line in watch.stdout if line.startswith("Waiting"))
        next(reports)
        started = time.perf_counter()
        file.write_text(solved)
        next(reports)
        seconds = time.perf_counter() - started
        watch.terminate()
    if watch.returncode != 0:
        raise ToolError(f"the solution of {chapter} does not pass")
    return seconds


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    build.make("all")
    verdicts, yardsticks = [], []
    for index, exercise in enumerate(sorted(ROOT.glob("chapters/*/exercise.toml"))):
        progress(f"timing {exercise.parent.name}")
        verdicts.append(seconds_to_verdict(build.folder / "bin/vksteps", exercise.parent.name, course.folder))
        if index % 6 == 0:
            yardsticks.append(course.yardstick())
    report("from a save to the verdict", tuple(verdicts))
    unit = report("H: a small file, with plain g++", tuple(yardsticks))
    return judge("the median verdict", statistics.median(verdicts) / unit, VERDICT_GOAL, "H")
