"""Runs a chapter's binary as its tests do: headless, on their driver, under their validation layer."""

import os
import re
import struct
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path

from lessons.transcript import normalize
from mistakes.variant import Variant
from scripting.build import Build, run
from scripting.project import ToolError, read_text

PICTURE_SIZE = "480x360"
TIME_LIMIT = 60


@dataclass(frozen=True)
class Outcome:
    code: int | None
    output: str
    picture: bytes | None

    def ending(self) -> str:
        if self.code is None:
            return f"no end: stopped after {TIME_LIMIT} seconds"
        return f"killed by signal {-self.code}" if self.code < 0 else f"exit code {self.code}"


def clean_output(build: Build, output: str, variant: Variant | None = None) -> str:
    """A variant's files go by the names of those that they stand for."""
    paths = {variant.source: "", variant.folder: "build"} if variant else {}
    return normalize(output, paths | {build.source: "", build.folder: "build"})


def tests_environment(build: Build, driver: str) -> dict[str, str]:
    """What enterTestEnvironment in tests/support sets up, from the paths that CMake found for it."""
    header = build.folder / "tests/support/found.hpp"
    if not header.is_file():
        raise ToolError("this build has no tests, whose set-up lessons share. Run ./vksteps test once.")
    found = {name.lower(): path for name, path in re.findall(r'(\w+) =\s*"(.*)";', read_text(header))}
    if not found[driver]:
        raise ToolError(f"{driver} was not found. Install it, then configure the build again.")
    layers = [found["currentvalidation"] or found["systemvalidation"], str(build.folder / "layers")]
    inherited = {name: value for name, value in os.environ.items()
                 if not name.startswith(("VK_", "VKSTEPS_", "MESA_VK_", "WAYLAND_", "DISPLAY"))}
    return inherited | {"VK_DRIVER_FILES": found[driver], "NODEVICE_SELECT": "1", "LP_NUM_THREADS": "0",
                        "VK_LAYER_PATH": os.pathsep.join(folder for folder in layers if folder)}


def timing_environment(build: Build) -> dict[str, str]:
    """The tests' set-up on lavapipe, but with the drawing threads that a learner's run has."""
    environment = tests_environment(build, "lavapipe")
    del environment["LP_NUM_THREADS"]
    return environment | {name: value for name, value in os.environ.items() if name == "LP_NUM_THREADS"}


def run_chapter(build: Build, chapter: str, flags: list[str], with_picture: bool = False,
                driver: str = "lavapipe", variant: Variant | None = None) -> Outcome:
    environment = tests_environment(build, driver)
    program = variant.program if variant else build.folder / "bin" / chapter
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        file = folder / "frame.png"
        # The last of two equal flags wins, so a lesson can ask for another size.
        extra = ["--size", PICTURE_SIZE, "--screenshot", str(file)] if with_picture else []
        # A lesson's reader types its commands in the course's folder.
        words = [str(build.source / flag) if flag.startswith("chapters/") else flag for flag in flags]
        done = run([str(program), "--headless", *extra, *words], cwd=folder, env=environment, timeout=TIME_LIMIT)
        picture = recompress(file.read_bytes()) if with_picture and file.is_file() else None
    return Outcome(done.code, clean_output(build, done.output.replace(f"{folder}/", ""), variant), picture)


def recompress(png: bytes) -> bytes:
    """The same pixels in fewer bytes: the encoder that the chapters use is built for speed."""
    chunks: dict[bytes, bytes] = {}
    at = 8
    while at < len(png):
        size, kind = struct.unpack_from(">I4s", png, at)
        chunks[kind] = chunks.get(kind, b"") + png[at + 8:at + 8 + size]
        at += size + 12
    chunks[b"IDAT"] = zlib.compress(zlib.decompress(chunks[b"IDAT"]), 9)
    return png[:8] + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks.items())
