"""Measures what the simulator adds to a frame, and whether its memory grows."""

import os
import statistics
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bench.figures import judge, report
from lessons.programs import timing_environment
from scripting.build import Build
from scripting.project import ToolError, progress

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


class Triangle:
    """The C twin in a small window, with no validation, so that the layer's share is as large as it gets."""

    def __init__(self, build: Build, display: str, folder: Path) -> None:
        build.make("c_14_graphics_pipeline", "steps_simulator")
        self.binary = build.folder / "bin/c/14_graphics_pipeline"
        self.environment = timing_environment(build) | {"DISPLAY": display}
        self.layer = {"VK_INSTANCE_LAYERS": "VK_LAYER_STEPS_simulator", "VKSTEPS_UNSEEN": "1",
                      "VKSTEPS_REPORT": str(folder / "report")}

    def run(self, profile: str | None, frames: int) -> tuple[float, int]:
        """The seconds that it took, and its peak memory."""
        extra = self.layer | {"VKSTEPS_PROFILE": profile} if profile else {}
        started = time.perf_counter()
        words = [str(self.binary), "--size", "128x128", "--frames", str(frames)]
        _, status, usage = os.wait4(os.posix_spawn(self.binary, words, self.environment | extra), 0)
        if status != 0:
            raise ToolError(f"the C triangle failed on the profile {profile}")
        return time.perf_counter() - started, usage.ru_maxrss

    def milliseconds_a_frame(self, profile: str | None) -> float:
        """The difference of two runs leaves out the start."""
        return (self.run(profile, FEW + 4_000)[0] - self.run(profile, FEW)[0]) / 4


def measure(build: Build, runs: int, folder: Path) -> bool:
    with virtual_display() as display:
        triangle = Triangle(build, display, folder)
        progress("timing frames")
        bare, plain = zip(*((triangle.milliseconds_a_frame(None), triangle.milliseconds_a_frame("plain"))
                            for _ in range(runs)))
        report("a frame with no layer", bare, "ms")
        report("a frame on plain", plain, "ms")
        met = [judge("plain", statistics.median(plain) / statistics.median(bare), FRAME_GOAL, "x")]
        print(f"peak memory after {MANY} frames, over that after {FEW}:")
        for profile in "plain", "discrete", "mobile", "lagging":
            met.append(judge(profile, triangle.run(profile, MANY)[1] / triangle.run(profile, FEW)[1], MEMORY_GOAL, "x"))
    return all(met)
