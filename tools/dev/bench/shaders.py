"""Measures what the simulator's checks inside shaders add to a frame, and whether their memory grows."""

import resource

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report, run_measured
from dev.bench.simulator import FEW, MANY, MEMORY_GOAL
from dev.lessons.programs import timing_environment
from lib.scripting.build import Build
from lib.scripting.project import ROOT

FRAME_GOAL = 5.0
FRAMES = 30


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    """On `discrete`, and on a copy of it without the checks."""
    build.make("37_renderer", "27_storage_buffers", "steps_simulator")
    checked = ROOT / "tools/simulator/profiles/discrete.toml"
    unchecked = course.folder / "unchecked.toml"
    unchecked.write_text(checked.read_text(encoding="utf-8").replace("checks = true", ""), encoding="utf-8")

    def usage_of(chapter: str, profile: str, frames: int, size: str) -> resource.struct_rusage:
        return run_measured([str(build.folder / "bin" / chapter), "--headless", "--validation", "off", "--simulate",
                             profile, "--size", size, "--frames", str(frames)], timing_environment(build))[1]

    def milliseconds_a_frame(profile: str) -> float:
        """CPU time. The first run fills the driver's cache, and the difference of the others leaves out the start."""
        _, few, many = (usage_of("37_renderer", profile, frames, "320x240").ru_utime for frames in (1, 1, 1 + FRAMES))
        return (many - few) * 1000 / FRAMES

    with_checks, without = zip(*([milliseconds_a_frame(str(each)) for each in (checked, unchecked)]
                                 for _ in range(runs)))
    ratio = report("a frame of chapter 37 with checks", with_checks, "ms") / report("one without", without, "ms")
    few, many = (usage_of("27_storage_buffers", "discrete", frames, "32x32").ru_maxrss for frames in (FEW, MANY))
    return all([judge("the checks", ratio, FRAME_GOAL, "x"),
                judge(f"peak memory after {MANY} frames, over that after {FEW}", many / few, MEMORY_GOAL, "x")])
