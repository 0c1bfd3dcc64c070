"""The commands that a build has compiled and linked with, for repeating them on other files."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path

from scripting.build import Build, BuildFailed, last_lines, run
from scripting.project import ToolError, read_text


@dataclass(frozen=True)
class Command:
    directory: Path
    tool: str
    arguments: list[str]  # with none that writes to the build folder
    output: Path

    def repeat(self, arguments: list[str], output: Path) -> None:
        output.parent.mkdir(parents=True, exist_ok=True)
        run_step([self.tool, *arguments, "-o", str(output)], self.directory, output)


class Compile(Command):
    @property
    def source(self) -> Path:
        return Path(self.arguments[-1])

    @property
    def target(self) -> str:
        """CMake keeps a target's objects in CMakeFiles/TARGET.dir."""
        return next(folder.stem for folder in self.output.parents if folder.parent.name == "CMakeFiles")


class Link(Command):
    def takes(self, compile: Compile) -> bool:
        """Whether the object is on the command line, by itself or in its library."""
        library = f"lib{compile.target}.a"
        return compile.target == self.output.name or any(Path(word).name == library for word in self.arguments)

    def repeat_with(self, objects: dict[Path, Path], output: Path, *flags: str) -> None:
        """`objects` maps the build's to those that replace them. Coming first, they win over a library's members."""
        kept = [word for word in self.arguments if self.directory / word not in objects]
        self.repeat([*map(str, objects.values()), *kept, *flags], output)


def run_step(words: list[str], directory: Path, output: Path) -> None:
    done = run(words, cwd=directory)
    if done.code != 0:
        raise BuildFailed(f"{output.name} did not build:\n{last_lines(done.output)}")


def compile_commands(build: Build) -> list[Compile]:
    entries = json.loads(read_text(build.folder / "compile_commands.json"))
    return [Compile(*_parts(entry["directory"], shlex.split(entry["command"]))) for entry in entries]


def link_commands(build: Build, chapter: str) -> list[Link]:
    """For the chapter's program and its tests, as cmake/Exercises.cmake recorded them."""
    records = [build.folder / "exercises" / chapter / name for name in ("link.command", "test/link.command")]
    if not all(record.is_file() for record in records):
        raise ToolError(f"{build.folder} has no record of how {chapter} and its tests were linked. "
                        f"Delete bin/{chapter} and tests/{chapter}_test there, and try again.")
    return [Link(*_parts(directory, words))
            for directory, *words, _ in (read_text(record).split("\0") for record in records)]


def _parts(directory: str, words: list[str]) -> tuple[Path, str, list[str], Path]:
    arguments: list[str] = []
    rest = iter(words[1:])
    for word in rest:
        if word == "-o":
            output = Path(directory, next(rest))
        elif "--dependency-file" in word:
            if arguments[-1:] == ["-Xlinker"]:
                arguments.pop()
        # Warnings stay warnings, as they are for a learner: a mistake often leaves a variable unused.
        elif word != "-Werror":
            arguments.append(word)
    return Path(directory), words[0], arguments, output
