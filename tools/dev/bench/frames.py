"""Measures what Vulkan-Hpp and our classes add to a frame, and whether memory grows with frames and resizes."""

import statistics
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report
from dev.bench.simulator import FEW, MANY, MEMORY_GOAL, usage_of, virtual_display
from dev.lessons.programs import timing_environment
from lib.scripting.build import Build
from lib.scripting.project import ToolError, progress

CHAPTER = "14_graphics_pipeline"
FRAME_GOAL = 1.03
FEWEST_RESIZES = 500


def microseconds_a_frame(binary: Path, environment: dict[str, str]) -> float:
    """Of all threads, the driver's too. The difference of two runs leaves out the start."""
    few, many = (usage_of(binary, environment, frames) for frames in (FEW, MANY))
    return 1e6 * (many.ru_utime + many.ru_stime - few.ru_utime - few.ru_stime) / (MANY - FEW)


def judge_memory(binary: Path, environment: dict[str, str], trace: Path) -> bool:
    flags = "--headless", "--simulate", "restless"
    usage_of(binary, environment | {"VKSTEPS_TRACE": str(trace)}, MANY, *flags)
    # Line by line: a child's peak memory counts ours at the time that it starts.
    with open(trace, encoding="utf-8") as calls:
        resizes = sum('"vkCreateSwapchainKHR"' in call for call in calls) - 1
    if resizes < FEWEST_RESIZES:
        raise ToolError(f"the profile restless gave only {resizes} resizes")
    few, many = (usage_of(binary, environment, frames, *flags).ru_maxrss / 1024 for frames in (FEW, MANY))
    report(f"peak memory over {FEW} frames", (few,), "MiB")
    report(f"peak memory over {MANY} frames", (many,), "MiB")
    return judge(f"memory, with {resizes} resizes", many / few, MEMORY_GOAL, "x")


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    progress("building the two triangles, optimized")
    release = course.folder / "release"
    course.seconds("cmake", "-S", course.source, "-B", release, "-G", build.cache["CMAKE_GENERATOR"],
                   "-C", build.folder / "own/settings.cmake", "-DCMAKE_BUILD_TYPE=Release")
    course.make(release, CHAPTER, f"c_{CHAPTER}")
    ours, twin = release / "bin" / CHAPTER, release / "bin/c" / CHAPTER
    # Only the simulator may be found: the C twin validates wherever it can, and optimized C++ does not.
    environment = timing_environment(Build(release)) | {"VK_LAYER_PATH": str(release / "layers")}

    progress("timing frames")
    with virtual_display() as display:
        rounds = [[microseconds_a_frame(binary, environment | {"DISPLAY": display}) for binary in (ours, twin)]
                  for _ in range(runs)]
    for name, samples in zip(("a frame in C++", "a frame in C"), zip(*rounds)):
        report(name, samples, "us")
    ratio = statistics.median(cpp / c for cpp, c in rounds)
    return all([judge("C++, over C", ratio, FRAME_GOAL, "x"), judge_memory(ours, environment, release / "trace")])
