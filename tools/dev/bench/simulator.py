"""Measures what the simulator adds to a frame, and whether its memory grows."""

import operator
import resource
import subprocess
import timeit
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report, run_measured
from dev.lessons.programs import timing_environment
from lib.scripting.build import Build
from lib.scripting.project import progress

FRAME_GOAL = 1.1
MEMORY_GOAL = 1.02
FEW, MANY = 1_000, 10_000


@contextmanager
def virtual_display() -> Iterator[str]:
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def usage_of(triangle: Path, environment: dict[str, str], frames: int, *flags: str) -> resource.struct_rusage:
    return run_measured([str(triangle), "--size", "128x128", "--frames", str(frames), *flags], environment)[1]


def milliseconds_a_frame(triangle: Path, environment: dict[str, str]) -> float:
    """The difference of two runs leaves out the start."""
    few, many = (timeit.timeit(partial(usage_of, triangle, environment, frames), number=1)
                 for frames in (FEW, FEW + 4_000))
    return (many - few) / 4


def time_pair(triangle: Path, environments: tuple[dict[str, str], ...], second_first: bool) -> list[float]:
    """The times are in the order of the environments, whichever has run first."""
    times = {side: milliseconds_a_frame(triangle, environments[side]) for side in ((1, 0) if second_first else (0, 1))}
    return [times[0], times[1]]


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    """With the C twin in a small window and no validation, so that the layer's share is as large as it gets."""
    build.make("c_14_graphics_pipeline", "steps_simulator")
    triangle = build.folder / "bin/c/14_graphics_pipeline"
    with virtual_display() as display:
        # The twin turns validation on wherever it finds the layer.
        shared = {"DISPLAY": display, "VKSTEPS_UNSEEN": "1", "VKSTEPS_PROFILE": "plain",
                  "VK_LAYER_PATH": str(build.folder / "layers")}
        environments = timing_environment(build) | shared, timing_environment(build, course.folder) | shared
        progress("timing frames")
        bare, plain = zip(*(time_pair(triangle, environments, second_first=run % 2 == 1) for run in range(runs)))
        report("a frame on plain", plain, "ms")
        report("a frame with no layer", bare, "ms")
        # A shared machine's speed drifts by more than the goal allows, so each run is compared with its neighbor.
        ratio = report("one over the other, in pairs", tuple(map(operator.truediv, plain, bare)), "x")
        met = [judge("plain", ratio, FRAME_GOAL, "x")]
        print(f"peak memory after {MANY} frames, over that after {FEW}:")
        for profile in "plain", "discrete", "mobile", "lagging":
            few, many = (usage_of(triangle, environments[1] | {"VKSTEPS_PROFILE": profile}, frames).ru_maxrss
                         for frames in (FEW, MANY))
            met.append(judge(profile, many / few, MEMORY_GOAL, "x"))
    return all(met)
