"""A copy of the course that a benchmark may build from nothing and edit, and the yardstick H."""

import os
import shutil
import time
from functools import cached_property
from pathlib import Path

from lib.scripting.build import last_lines, run
from lib.scripting.project import ROOT, ToolError, source_files

# Its compile time, H, makes other times comparable between machines.
YARDSTICK = """\
#include <vulkan/vulkan_raii.hpp>

int main() {
    const vk::raii::Context context;
    const vk::raii::Instance instance{context, vk::InstanceCreateInfo{}};
    return instance.enumeratePhysicalDevices().empty() ? 1 : 0;
}
"""


class CourseCopy:
    def __init__(self, folder: Path, is_pinned: bool) -> None:
        self.folder = folder
        self.build = folder / "build"
        self.environment = dict(os.environ, VKSTEPS_BUILD_DIR=str(self.build), CCACHE_DISABLE="1",
                                VKSTEPS_TOOLCHAIN="pinned" if is_pinned else "system")
        (folder / "yardstick.cpp").write_text(YARDSTICK)

    @cached_property
    def source(self) -> Path:
        """Copied at first use, since most benchmarks need only the folder and the yardstick."""
        source = self.folder / "source"
        for file in source_files(ROOT):
            copy = source / file.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
        return source

    def seconds(self, *command: str | Path) -> float:
        started = time.perf_counter()
        done = run([str(word) for word in command], cwd=self.folder, env=self.environment)
        if done.code != 0:
            raise ToolError(f"{command[0]} failed:\n{last_lines(done.output)}")
        return time.perf_counter() - started

    def make(self, build: Path, *targets: str) -> float:
        return self.seconds("bash", self.source / "tools/setup/build.sh", build, *targets)

    def yardstick(self) -> float:
        return self.seconds("g++", "-std=c++20", "-g", "-c", "yardstick.cpp")
