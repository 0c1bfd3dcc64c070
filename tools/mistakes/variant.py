"""Builds a chapter and its tests with some files changed, in a temporary folder.

Only what the changes reach is compiled. All else comes from the course's build, which is left as it is.
A variant is deleted after its run, so no time goes into debug information.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from scripting.build import Build
from scripting.commands import Compile, compile_commands, link_commands, run_step
from scripting.ctest import Test, find_test
from scripting.project import read_text, source_files, write_if_changed

# Gives the file's name alone. To include a shader's words, as cmake/shader.c.in does, is to include the shader.
_INCLUDE = re.compile(rb'#\s*include\s*"(?:[^"]*/)?([^"/]+?)(?:\.words)?"')


def reached_by(changed: set[Path], files: set[Path]) -> set[Path]:
    """The changed files, and all that include one, at any depth. It goes by names, so it may find too many."""
    includes = {file: {name.decode() for name in _INCLUDE.findall(file.read_bytes())} for file in files}
    reached, newest = set(changed), changed
    while newest:
        names = {file.name for file in newest}
        newest = {file for file in files - reached if includes[file] & names}
        reached |= newest
    return reached


class Variant:
    """Its `source` and `folder` are laid out like the course's and the build's."""

    def __init__(self, chapter: "BuiltChapter", root: Path) -> None:
        self.build = chapter.build
        self.source = root / "source"
        self.folder = root / "build"
        self.program = self.folder / "bin" / chapter.name
        self._chapter = chapter

    def make(self, changes: dict[Path, str]) -> None:
        for name in "chapters", "shaders":
            shutil.copytree(self.build.source / name, self.source / name)
        for file, text in changes.items():
            write_if_changed(self._own(file), text.encode())
        compiles = self._chapter.compiles_reached_by(set(changes))
        for compile in compiles:
            self._compile(compile)
        for link in self._chapter.links:
            objects = {compile.output: self._own(compile.output) for compile in compiles if link.takes(compile)}
            link.repeat_with(objects, self._own(link.output), "-Wl,-S")

    def test(self, name: str) -> Test:
        """The build's test of that name, on this variant's programs."""
        test = find_test(self.build, name)
        programs = {str(link.output): str(self._own(link.output)) for link in self._chapter.links}
        settings = {"STEPS_PROGRAM": str(self.program), "STEPS_PICTURES": str(self.folder / "failures")}
        return replace(test, words=[programs.get(word, word) for word in test.words],
                       environment=test.environment | settings)

    def _own(self, file: Path) -> Path:
        """Where this variant keeps its version of a file."""
        if file.is_relative_to(self.build.folder):
            return self.folder / file.relative_to(self.build.folder)
        return self.source / file.relative_to(self.build.source)

    def _compile(self, compile: Compile) -> None:
        source = compile.source
        if source.is_relative_to(self.build.folder):
            self._generate(source)
        # The tests are not copied, since no mistake changes them.
        if self._own(source).exists():
            source = self._own(source)
        compile.repeat([f"-I{self.source / 'chapters'}", *compile.arguments[:-1], "-g0", str(source)],
                       self._own(compile.output))

    def _generate(self, source: Path) -> None:
        """Makes again a source that the build made: a unity file, or the C file that holds a shader."""
        text = read_text(source).replace(f"{self.build.source}/chapters/", f"{self.source}/chapters/")
        write_if_changed(self._own(source), text.encode())
        if source.parent.name.startswith("steps_shaders_"):
            # As in cmake/Shaders.cmake.
            shaders = self.source / "shaders"
            shader = shaders / source.parent.name.removeprefix("steps_shaders_") / source.stem
            words = self._own(source).with_suffix(".words")
            run_step([self.build.cache["STEPS_GLSLANG"], "--quiet", "--target-env", "vulkan1.3", f"-I{shaders}",
                      "-x", "-o", str(words), str(shader)], shaders, words)


class BuiltChapter:
    """Brings a chapter and its tests up to date in a build, and knows the commands that made them."""

    def __init__(self, build: Build, name: str) -> None:
        build.make(name, f"{name}_test")
        self.build = build
        self.name = name
        self.links = link_commands(build, name)
        self._compiles = [compile for compile in compile_commands(build)
                          if any(link.takes(compile) for link in self.links)]

    def compiles_reached_by(self, changed: set[Path]) -> list[Compile]:
        files = {compile.source for compile in self._compiles}
        for folder in "chapters", "shaders", "tests/chapters":
            files.update(source_files(self.build.source / folder))
        reached = reached_by(changed, files)
        return [compile for compile in self._compiles if compile.source in reached]

    @contextmanager
    def variant(self, changes: dict[Path, str]) -> Iterator[Variant]:
        """`changes` maps files of the source to their new text."""
        with tempfile.TemporaryDirectory(prefix="mistake-") as root:
            variant = Variant(self, Path(root).resolve())
            variant.make(changes)
            yield variant
