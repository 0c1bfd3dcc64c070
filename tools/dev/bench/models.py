"""Measures how chapter 24's loading grows with a model, and what a steady frame does."""

import json
import math
import re
import struct
from array import array
from pathlib import Path

from dev.bench.course_copy import CourseCopy
from dev.bench.figures import judge, report, run_measured
from dev.lessons.programs import timing_environment
from lib.scripting.build import Build
from lib.scripting.project import progress

SMALL, LARGE = 200_000, 2_000_000
GROWTH_GOAL = 12


def write_terrain(file: Path, triangles: int) -> None:
    """A .glb of rolling hills, 1,000 triangles to a row, with positions, normals, coordinates and 32-bit indices."""
    columns, rows = 500, triangles // 1000
    count, index_count = (columns + 1) * (rows + 1), 3 * triangles
    accessors = [{"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": count, "type": kind}
                 for offset, kind in ((0, "VEC3"), (12, "VEC3"), (24, "VEC2"))]
    accessors.append({"bufferView": 1, "componentType": 5125, "count": index_count, "type": "SCALAR"})
    size = 32 * count + 4 * index_count
    text = json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "accessors": accessors, "buffers": [{"byteLength": size}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3}]}],
        "bufferViews": [{"buffer": 0, "byteLength": 32 * count, "byteStride": 32},
                        {"buffer": 0, "byteOffset": 32 * count, "byteLength": 4 * index_count}]}).encode()
    text += b" " * (-len(text) % 4)
    # Row by row: a child's peak memory starts from ours, so ours has to stay small.
    with open(file, "wb") as out:
        out.write(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + size, len(text), b"JSON") + text)
        out.write(struct.pack("<I4s", size, b"BIN"))
        for v in (row / rows for row in range(rows + 1)):
            for u in (column / columns for column in range(columns + 1)):
                out.write(struct.pack("<8f", u, 0.05 * math.sin(9 * u) * math.sin(9 * v), v, 0, 1, 0, u, v))
        for first in range(0, rows * (columns + 1), columns + 1):
            steps = (0, columns + 1, columns + 2, 0, columns + 2, 1)
            out.write(array("I", (first + column + step for column in range(columns) for step in steps)).tobytes())


class Viewer:
    def __init__(self, build: Build, folder: Path) -> None:
        build.make("24_models", "count_allocations")
        self.build = build
        self.folder = folder

    def run(self, model: Path, frames: int, **variables: str) -> tuple[str, float]:
        """What it printed, and its peak memory in megabytes."""
        words = [str(self.build.folder / "bin/24_models"), "--headless", "--validation", "off", "--size", "64x64",
                 "--frames", str(frames), "--model", str(model)]
        printed, usage = run_measured(words, timing_environment(self.build) | variables)
        return printed, usage.ru_maxrss / 1000

    def load(self, model: Path) -> tuple[float, float]:
        """The seconds until the model is on the GPU, and the peak memory."""
        printed, memory = self.run(model, 1)
        return int(re.findall(r"Ready after (\d+) ms", printed)[0]) / 1000, memory

    def counts(self, model: Path, frames: int) -> tuple[int, int]:
        """The allocations in our code, and the idle waits."""
        trace = self.folder / "trace"
        printed, _ = self.run(model, frames, LD_PRELOAD="libcount_allocations.so", VKSTEPS_TRACE=str(trace),
                              LD_LIBRARY_PATH=str(self.build.folder / "tests"))
        return int(re.findall(r"allocations: (\d+)", printed)[0]), trace.read_text().count("WaitIdle")


def measure(course: CourseCopy, build: Build, runs: int) -> bool:
    viewer = Viewer(build, course.folder)
    small, large, tiny = (course.folder / f"{name}.glb" for name in ("small", "large", "tiny"))
    progress("writing the models")
    for file, triangles in (small, SMALL), (large, LARGE), (tiny, 1000):
        write_terrain(file, triangles)
    progress("loading them")
    rounds = [[viewer.load(file) for file in (tiny, small, large)] for _ in range(runs)]
    met = []
    for index, (name, unit) in enumerate((("time", "s"), ("memory", "MB"))):
        least, few, many = (report(f"{name}, {triangles:,} triangles", tuple(load[index] for load in loads), unit)
                            for triangles, loads in zip((1000, SMALL, LARGE), zip(*rounds)))
        met.append(judge(name, many / few, GROWTH_GOAL, "x"))
        met.append(judge(f"{name}, less the start-up", (many - least) / (few - least), GROWTH_GOAL, "x"))
    for name, before, after in zip(("allocations", "idle waits"), viewer.counts(small, 10), viewer.counts(small, 60)):
        met.append(judge(f"{name} in a steady frame", (after - before) / 50, 0, "a frame"))
    return all(met)
