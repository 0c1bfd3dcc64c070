"""The examples as a learner meets them: on the page, through `vksteps run`, and copied to a folder of their own."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from command_support import REPO, TOOLCHAIN, CommandTest

EXAMPLES = sorted(file.parent for file in REPO.glob("examples/*/main.cpp"))
WARNINGS = "-Wall -Wextra -Wshadow -Wconversion -Wpedantic -Wno-missing-field-initializers -Werror"


def files_of(example: Path) -> dict[str, str]:
    return {file.relative_to(REPO).as_posix(): file.read_text() for file in example.rglob("*") if file.is_file()}


def filled_lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line]


class Lessons(unittest.TestCase):
    def test_the_listings_of_each_lesson_add_up_to_every_file_of_its_example(self) -> None:
        self.assertEqual([example.name for example in EXAMPLES], ["compute", "cube", "triangle"])
        for example in EXAMPLES:
            page = (REPO / f"docs/chapters/example_{example.name}.md").read_text()
            typed: dict[str, list[str]] = {}
            for code, name in re.findall(r"(?m)^```\w+\n((?:(?!```).*\n)*)```\n<sub>\[`(.*?)`\]", page):
                typed.setdefault(name, []).extend(filled_lines(code))
            self.assertEqual(typed, {name: filled_lines(text) for name, text in files_of(example).items()})

    def test_the_triangle_is_short_and_no_example_includes_a_header_of_ours(self) -> None:
        self.assertLessEqual(sum(text.count("\n") for text in files_of(REPO / "examples/triangle").values()), 616)
        for example in EXAMPLES:
            for header in re.findall(r"(?m)^#include (.*)", (example / "main.cpp").read_text()):
                self.assertRegex(header, r"^<(\w+|(vulkan|GLFW|glm)/.*)>$")

    def test_what_the_cubes_lesson_folds_away_is_the_triangles_code(self) -> None:
        page = (REPO / "docs/chapters/example_cube.md").read_text()
        folded = re.findall(r"(?s)<details>.*?```cpp\n(.*?)```", page)
        self.assertTrue(folded)
        for code in folded:
            self.assertIn(code, (REPO / "examples/triangle/main.cpp").read_text())


class Run(CommandTest):
    def test_compute_prints_its_results(self) -> None:
        for name in "examples/compute", "./examples/compute/", f"{REPO}/examples/compute":
            self.assertIn("Steps from 871: 178\n", self.vksteps("run", name).stdout)

    @unittest.skipUnless(shutil.which("Xvfb"), "Xvfb is not installed")
    def test_with_no_display_the_triangle_saves_a_picture(self) -> None:
        picture = Path(os.environ["VKSTEPS_BUILD_DIR"], "pictures/example_triangle.png")
        picture.unlink(missing_ok=True)
        self.assertIn("example_triangle.png", self.vksteps("run", "examples/triangle").stderr)
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")

    def test_the_bare_name_still_means_chapter_14(self) -> None:
        self.assertIn("14_graphics_pipeline", self.vksteps("run", "triangle", "--help").stdout)

    def test_wrong_usage(self) -> None:
        self.refuses("run", "examples/cone", saying="examples/compute, examples/cube, examples/triangle")
        self.refuses("run", "examples/cube", "--frames", "3", saying="takes no flags")


class Alone(CommandTest):
    """Each example is copied to an empty folder, and built with no warning."""

    def setUp(self) -> None:
        super().setUp()
        # CMake looks for libraries beside each folder of PATH, and must not mix the two toolchains.
        folders = self.environment["PATH"].split(":")
        self.environment["PATH"] = ":".join(each for each in folders if not TOOLCHAIN or each != f"{TOOLCHAIN}/bin")

    def build(self, example: Path, *settings: str) -> Path:
        cmake = f"{TOOLCHAIN}/bin/cmake" if TOOLCHAIN else "cmake"
        folder = self.folder / example.name
        shutil.copytree(example, folder)
        for words in ["-B", "build", f"-DCMAKE_CXX_FLAGS={WARNINGS}", *settings], ["--build", "build"]:
            done = subprocess.run([cmake, *words], cwd=folder, env=self.environment, text=True, capture_output=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""), done.stdout)
        return folder / "build" / example.name

    def with_system_compiler(self, compiler: str, headers: Path, profiles: str = "plain") -> None:
        if not shutil.which(compiler) or not (headers / "vulkan/vulkan_raii.hpp").is_file():
            self.skipTest(f"this needs {compiler}, and Vulkan's headers in {headers}")
        # The other headers beside them may belong to another C library.
        for name in "vulkan", "vk_video":
            shutil.copytree(headers / name, self.folder / "include" / name)
        glslang = [f"-DCMAKE_PROGRAM_PATH={TOOLCHAIN}/bin"] if TOOLCHAIN else []
        for example in EXAMPLES:
            self.simulate(self.build(example, f"-DCMAKE_CXX_COMPILER={compiler}", *glslang,
                                     f"-DVulkan_INCLUDE_DIR={self.folder}/include"), profiles)

    def simulate(self, program: Path, profiles: str) -> None:
        drawing = [] if program.name == "compute" else ["--frames", "10", "--same-picture"]
        report = self.vksteps("simulate", profiles, *drawing, "--", program).stdout
        self.assertRegex(report, r"(?m)^plain +clean")

    def test_gcc_with_the_systems_headers_on_every_profile(self) -> None:
        self.with_system_compiler("g++", Path("/usr/include"), "all")

    def test_clang_with_the_systems_headers(self) -> None:
        self.with_system_compiler("clang++-19", Path("/usr/include"))

    @unittest.skipUnless(TOOLCHAIN, "this needs the pinned toolchain")
    def test_gcc_with_the_pinned_headers(self) -> None:
        self.with_system_compiler("g++", Path(TOOLCHAIN, "include"))

    @unittest.skipUnless(TOOLCHAIN, "this needs the pinned toolchain")
    def test_the_pinned_toolchain(self) -> None:
        for example in EXAMPLES:
            self.simulate(self.build(example, "-G", "Ninja", "--toolchain", f"{TOOLCHAIN}/toolchain.cmake"), "plain")
