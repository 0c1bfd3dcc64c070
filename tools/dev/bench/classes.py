"""Measures how the time of `grade` grows with the class, with the similarity notice, the gradebook and the feedback."""

import json
import os
import random
import subprocess
import time
import zipfile
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge
from lib.scripting.build import Build
from lib.scripting.project import ROOT, ToolError, progress, read_text

GROWTH_GOAL = 12.0  # for ten times the class
UNIT = "pick_gpu"


def write_download(folder: Path, size: int) -> None:
    """All draw on the same lines, as a real class shares its idioms, and every tenth copies the one before.

    The compiler stops at each source's first line. Its work is the same for any class, and would hide the rest.
    """
    dice = random.Random(size)
    solutions = sorted((ROOT / "assignments" / UNIT).glob("s*/*.cpp"))
    lines = [line for file in solutions for line in read_text(file).splitlines()]
    sheet = f"Student,ID,Section,{UNIT} (1)\n"
    source = ""
    with zipfile.ZipFile(folder / "download.zip", "w") as download:
        for number in range(size):
            source = source if number % 10 == 9 else "\n".join(dice.sample(lines, 160))
            download.writestr(f"student{number}_{number + 1}_{10_000 + number}_picking.cpp",
                              f'#include "{number}"\n{source}')
            sheet += f"Student {number},{number + 1},A,\n"
    (folder / "sheet.csv").write_text(sheet, encoding="utf-8")


def grade(build: Build, folder: Path, size: int) -> float:
    started = time.perf_counter()
    subprocess.run([build.folder / "bin/vksteps", "grade", UNIT, "download.zip", "--output", "marks", "--gradebook",
                    "sheet.csv"], cwd=folder, capture_output=True, check=True,
                   env=dict(os.environ, XDG_CACHE_HOME=str(folder / "cache")))
    seconds = time.perf_counter() - started
    if len(json.loads(read_text(folder / "marks/marks.json"))["similar"]) != size // 10:
        raise ToolError(f"the notice does not have just the {size // 10} copies")
    return seconds


def measure(course: CourseCopy, build: Build, _runs: int) -> bool:
    build.make("vksteps_teach", f"{UNIT}_test")
    times = []
    for size in (100, 1000):
        folder = course.folder / str(size)
        folder.mkdir()
        write_download(folder, size)
        times.append([grade(build, folder, size) for _ in range(2)])
        progress(f"{size} students: {times[-1][0]:.1f} s, and {times[-1][1]:.1f} s with the results stored")
    return all([judge(name, large / small, GROWTH_GOAL, "x")
                for name, small, large in zip(("1,000 students, over 100", "the same, graded before"), *times)])
