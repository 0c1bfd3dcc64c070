"""A copy of the source that a tool may edit, with a build folder of its own."""

import fcntl
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scripting.build import Build, last_lines, run
from scripting.project import ToolError, progress, source_files, write_if_changed

_INHERITED = re.compile(r"CMAKE_(C|CXX)_(COMPILER|COMPILER_LAUNCHER|FLAGS)|CMAKE_(BUILD_TYPE|PREFIX_PATH)"
                        r"|CMAKE_TOOLCHAIN_FILE|Vulkan_(INCLUDE_DIR|LIBRARY)|Catch2_DIR")


def sync(source: Path, copy: Path) -> None:
    """Compares content, so that only real edits rebuild, and a patch left by a killed run is undone."""
    wanted = set()
    for file in source_files(source):
        target = copy / file.relative_to(source)
        wanted.add(target)
        write_if_changed(target, file.read_bytes())
        shutil.copymode(file, target)
    for file in set(source_files(copy)) - wanted:
        file.unlink()


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    # The tag keeps backup programs, and source_files, out of the folder.
    write_if_changed(folder / "CACHEDIR.TAG", b"Signature: 8a477f597d28d172789f06886806bc55\n")
    with open(folder / "lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            progress(f"waiting for another run to finish with {folder}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextmanager
def scratch_build(original: Build) -> Iterator[Build]:
    """An up-to-date copy of a build's source, configured like it. One process has it at a time."""
    folder = Path(os.environ.get("VKSTEPS_SCRATCH") or original.folder).resolve() / "scratch"
    with locked(folder):
        sync(original.source, folder / "source")
        settings = [f"-D{name}={value}" for name, value in original.cache.items()
                    if _INHERITED.fullmatch(name) and value and not value.endswith("NOTFOUND")]
        # Warnings stay warnings, as they are for a learner: a mistake often leaves a variable unused.
        done = run([original.cache["CMAKE_COMMAND"], "-S", str(folder / "source"), "-B", str(folder / "build"),
                    "-G", original.cache["CMAKE_GENERATOR"], *settings])
        if done.code != 0:
            raise ToolError(f"CMake failed on the copy in {folder}:\n{last_lines(done.output)}")
        yield Build(folder / "build")
