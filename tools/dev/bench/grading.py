"""Measures what grading a class costs, and how that grows."""

import contextlib
import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from lib.scripting.build import Build
from lib.scripting.project import ROOT, ToolError, progress, read_text

COST_GOAL = 2.0  # of H
SPEEDUP_GOAL = 1.6
MEMORY_GOAL = 1.25  # of that for a tenth of the class


def write_class(folder: Path, unit: str, size: int) -> Path:
    """Each student's sources differ, so each is compiled and run."""
    for number in range(size):
        student = Path(shutil.copytree(ROOT / "assignments" / unit / "solution", folder / f"student_{number}"))
        source = min(student.glob("*.cpp"))
        source.write_text(f"{read_text(source)}// {number}\n", encoding="utf-8")
    return folder


def grade(build: Build, unit: str, students: Path, jobs: int) -> tuple[float, float]:
    """The seconds, and the peak memory of the grader itself in MiB. Each job's programs add the same to any class."""
    started = time.perf_counter()
    peak = 0.0
    with subprocess.Popen([build.folder / "bin/vksteps", "grade", unit, students, "--jobs", str(jobs), "--fresh",
                           "--output", f"{students}.marks"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                          env=dict(os.environ, XDG_CACHE_HOME=f"{students}.cache")) as grader:
        while grader.poll() is None:
            with contextlib.suppress(OSError, IndexError):
                # The work is done by a grandchild: see tools/lib/process/janitor.cpp.
                worker = str(grader.pid)
                for _ in range(2):
                    worker = Path(f"/proc/{worker}/task/{worker}/children").read_text().split()[0]
                for line in Path(f"/proc/{worker}/status").read_text().splitlines():
                    peak = int(line.split()[1]) / 1024 if line.startswith("VmHWM") else peak
            time.sleep(0.01)
    marks = read_text(Path(f"{students}.marks/marks.csv")) if grader.returncode == 0 else ""
    if marks.count(",100,100,") != len(list(students.iterdir())):
        raise ToolError(f"the copies of {unit}'s solution did not all get 100")
    return time.perf_counter() - started, peak


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    build.make("all")
    costs, yardsticks = [], []
    for manifest in sorted(ROOT.glob("assignments/*/assignment.toml")):
        unit = manifest.parent.name
        # The solution is graded first, and counts as one more.
        costs.append(grade(build, unit, write_class(course.folder / unit, unit, 1), 1)[0] / 2)
        yardsticks.append(course.yardstick())
        progress(f"{unit}: {costs[-1]:.1f} s a submission")
    report("a submission", tuple(costs))
    unit_seconds = report("H: a small file, with plain g++", tuple(yardsticks))
    met = [judge("the median assignment", statistics.median(costs) / unit_seconds, COST_GOAL, "H"),
           judge("the slowest assignment", max(costs) / unit_seconds, COST_GOAL, "H")]

    progress("grading 30 students with one job and with two, and then 300")
    small = write_class(course.folder / "small", "swapchain_config", 30)
    one_job, _ = grade(build, "swapchain_config", small, 1)
    two_jobs, small_peak = grade(build, "swapchain_config", small, 2)
    met.append(judge("two jobs, over one", one_job / two_jobs, SPEEDUP_GOAL, "x", at_least=True))
    _, large_peak = grade(build, "swapchain_config", write_class(course.folder / "large", "swapchain_config", 300), 2)
    print(f"peak memory: {small_peak:.1f} MiB for 30, and {large_peak:.1f} MiB for 300")
    return judge("memory for 300, over 30", large_peak / small_peak, MEMORY_GOAL, "x") and all(met)
