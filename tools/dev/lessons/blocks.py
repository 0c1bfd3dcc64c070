"""What each directive generates."""

import hashlib
import os
import re
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path

from lib.pages.page import FRAMES, Directive, Page
from dev.lessons.animation import film
from dev.lessons.programs import Outcome, clean_output, inspect_chapter, run_chapter, run_example
from dev.lessons.transcript import shorten
from dev.mistakes.mistake import load, names_in
from dev.mistakes.simulation import simulate, words_for
from dev.mistakes.variant import BuiltChapter, Variant
from lib.scripting.build import Build, last_lines
from lib.scripting.project import ToolError, find_chapter, read_text, write_if_changed
from dev.lessons.regions import excerpt, find_regions, is_marker, language_of

PICTURES = "docs/chapters/pictures"
FRAME_SIZE = "160x120"
FILTERS = ("match", "from", "lines")


class CannotRunHere(ToolError):
    """The driver or the build lacks what a chapter teaches, so its block stays as it is."""


def fence(language: str, text: str) -> str:
    ticks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{ticks}{language}\n{text}\n{ticks}"


class Block(ABC):
    """A directive's first word is its subject. Options are key=value, and the other words are its own."""

    keys: tuple[str, ...] = ()

    def __init__(self, page: Page, directive: Directive) -> None:
        if not directive.words:
            raise ToolError(f"{directive.kind} needs a subject. See docs/writing-lessons.md.")
        self.page = page
        self.directive = directive
        self.subject, *words = directive.words
        self.options = dict(word.split("=", 1) for word in words if re.match("[a-z]+=", word))
        self.words = [word for word in words if not re.match("[a-z]+=", word)]
        for key, value in self.options.items():
            _require_valid_option(key, value, self.keys)

    @abstractmethod
    def render(self, build: Callable[[], Build]) -> str:
        """Returns the body, and writes its picture. `build` is a function since code needs no build."""

    def inputs(self) -> str:
        return shlex.join(self.directive.words)

    def stamp(self, body: str) -> str:
        """Output cannot be compared across machines. The stamp shows that it was made for this directive."""
        return hashlib.sha256(f"{self.inputs()}\n{body}".encode()).hexdigest()[:8]

    def is_stale(self) -> bool:
        pictures = re.findall(r"(?m)^!\[.*\]\((.*)\)$", self.directive.body)
        return (self.directive.stamp != self.stamp(self.directive.body)
                or not all((self.page.path.parent / picture).is_file() for picture in pictures))

    def verify(self, build: Callable[[], Build]) -> None:
        """Raises if running the program contradicts the page."""

    def link(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.page.path.parent)).as_posix()

    def filtered(self, output: str) -> str:
        limit = int(self.options["lines"]) if "lines" in self.options else None
        return shorten(output, self.options.get("match"), self.options.get("from"), limit)

    def console(self, chapter: str, flags: list[str], outcome: Outcome) -> str:
        lines = [shlex.join(["./vksteps", "run", chapter, *flags]), self.filtered(outcome.output),
                 f"[{outcome.ending()}]" if outcome.code != 0 else ""]
        return fence("console", "$ " + "\n".join(line for line in lines if line))

    def image(self, name: str, alt: str, outcome: Outcome) -> str:
        if outcome.picture is None:
            raise ToolError(f"the program saved no picture ({outcome.ending()}):\n{last_lines(outcome.output)}")
        path = self.page.root / PICTURES / f"{name}.png"
        write_if_changed(path, outcome.picture)
        return f"![{alt}]({self.link(path)})"


class Code(Block):
    def render(self, build: Callable[[], Build]) -> str:
        return self._body()

    def stamp(self, body: str) -> str:
        return ""

    def is_stale(self) -> bool:
        return self.directive.body != self._body()

    def _body(self) -> str:
        path = self.page.root / self.subject
        inside = path.resolve().is_relative_to(self.page.root.resolve()) and not self.subject.startswith("docs/")
        if not inside or not (language := language_of(path)) or not path.is_file():
            raise ToolError(f"{self.subject} is not a C, C++ or GLSL source. Give its path from the top folder.")
        if language == "c" and self.page.is_lesson and not self.directive.folded:
            raise ToolError("C code belongs inside <details>, folded away beside the C++")
        text = read_text(path)
        regions = find_regions(text, self.subject)
        region = " ".join(self.words)
        if region and region not in regions:
            raise ToolError(f"{self.subject} has no region '{region}'. It has: {', '.join(regions) or 'none'}")
        code = fence(language, regions[region] if region else excerpt(text.splitlines()))
        return f"{code}\n<sub>[`{self.subject}`]({self.link(path)})</sub>"


class Listing(Code):
    """One part of a file that a page shows whole. It ends where the page's next part of that file begins."""

    keys = ("from",)

    def _body(self) -> str:
        path = self.page.root / self.subject
        language = "cmake" if path.name == "CMakeLists.txt" else language_of(path)
        if not self.subject.startswith("examples/") or not language or not path.is_file():
            raise ToolError(f"{self.subject} is not a source of an example. Give its path from the top folder.")
        lines = read_text(path).splitlines()
        parts = [each for each in self.page.directives if each.kind == "listing" and each.words[:1] == [self.subject]]
        starts: list[int] = []
        for part in parts:
            pattern = Listing(self.page, part).options.get("from")
            if bool(pattern) != bool(starts):
                raise ToolError(f"each listing of {self.subject} but the first needs from=, and the first has none")
            later = range(starts[-1] + 1 if starts else 0, len(lines))
            start = next((at for at in later if re.search(pattern or "", lines[at])), None)
            if start is None:
                raise ToolError(f"no line of {self.subject} after the previous listing's first matches '{pattern}'")
            starts.append(start)
        index = parts.index(self.directive)
        first, end = starts[index], [*starts, len(lines)][index + 1]
        code = fence(language, "\n".join(lines[first:end]).rstrip("\n"))
        part_number = f", part {index + 1} of {len(parts)}" if len(parts) > 1 else ""
        return f"{code}\n<sub>[`{self.subject}`]({self.link(path)}){part_number}</sub>"


class Output(Block):
    keys: tuple[str, ...] = ("exit", *FILTERS)

    def __init__(self, page: Page, directive: Directive) -> None:
        super().__init__(page, directive)
        self.is_example = self.subject.startswith("examples/") and (page.root / self.subject / "main.cpp").is_file()
        chapter = self.subject if self.is_example else find_chapter(page.root, self.subject)
        if not chapter:
            raise ToolError(f"there is no chapter '{self.subject}'. Name a folder of chapters/, or examples/NAME.")
        self.chapter = chapter
        self.targets = [Path(chapter).name, "vksteps"] if self.is_example else [chapter]

    def render(self, build: Callable[[], Build]) -> str:
        build().make(*self.targets)
        return self.show(self.run(build()))

    def verify(self, build: Callable[[], Build]) -> None:
        self.show(self.run(build()))

    def show(self, outcome: Outcome) -> str:
        return self.console(self.chapter, self.words, outcome)

    def run(self, build: Build, with_picture: bool = False) -> Outcome:
        program = build.folder / (self.chapter if self.is_example else "bin") / self.targets[0]
        if not program.is_file():
            raise ToolError(f"{self.chapter} is not built. Build it, or check with --no-run.")
        outcome = (run_example(build, program, with_picture) if self.is_example
                   else run_chapter(build, self.chapter, self.words, with_picture))
        expected = int(self.options.get("exit", 0))
        if outcome.code == 77 and expected != 77:
            raise CannotRunHere(f"not run: {outcome.output.strip()}")
        if outcome.code != expected:
            raise ToolError(f"expected exit code {expected}, got {outcome.ending()}:\n{last_lines(outcome.output)}")
        return outcome


class Picture(Output):
    keys: tuple[str, ...] = ("exit", "name", "alt")

    def __init__(self, page: Page, directive: Directive) -> None:
        super().__init__(page, directive)
        if "alt" not in self.options:
            raise ToolError('a picture needs alt="what it shows", for readers who cannot see it')

    @property
    def file_name(self) -> str:
        stem = self.chapter.replace("examples/", "example_")
        return "-".join([stem, self.options["name"]]) if "name" in self.options else stem

    def render(self, build: Callable[[], Build]) -> str:
        build().make(*self.targets)
        return self.image(self.file_name, self.options["alt"], self.run(build(), with_picture=True))

    def verify(self, build: Callable[[], Build]) -> None:
        self.run(build(), with_picture=True)


class Animation(Picture):
    keys = ("alt",)

    @property
    def file_name(self) -> str:
        return f"{self.chapter}-moving"

    def render(self, build: Callable[[], Build]) -> str:
        build().make(*self.targets)
        path = self.page.root / PICTURES / f"{self.file_name}.webp"
        write_if_changed(path, film(build(), self.chapter, self.words))
        return f"![{self.options['alt']}]({self.link(path)})"


class Frame(Output):
    """A link to the page that `vksteps inspect` writes."""

    keys = ("number", "simulate")

    @property
    def path(self) -> Path:
        return self.page.root / FRAMES / f"{self.chapter}.html"

    def command(self) -> list[str]:
        profile = ["--simulate", self.options["simulate"]] if "simulate" in self.options else []
        return ["inspect", self.chapter[:2], "--frame", self.options.get("number", "1"), *profile,
                "--", "--size", FRAME_SIZE, *self.words]

    def render(self, build: Callable[[], Build]) -> str:
        build().make(self.chapter, "vksteps")
        write_if_changed(self.path, inspect_chapter(build(), self.command()))
        return (f"[Look inside frame {self.options.get('number', '1')} of this chapter]({self.link(self.path)}), or "
                f"make that page yourself: `./vksteps {shlex.join(self.command())}`")

    def is_stale(self) -> bool:
        return super().is_stale() or not self.path.is_file()

    def verify(self, build: Callable[[], Build]) -> None:
        """The test inspect.programs makes a page of every chapter."""


class PlantedMistake(Block):
    keys = ("show", "alt", *FILTERS)

    def __init__(self, page: Page, directive: Directive) -> None:
        super().__init__(page, directive)
        self.mistake = load(page.root, self.subject)
        self.shown = self.options.get("show", "output").split(",")
        if self.words:
            raise ToolError("a mistake's flags belong in its patch, after 'flags:'")

    def inputs(self) -> str:
        simulated = [*self.mistake.simulate, *self.mistake.simulated_flags] if "simulate" in self.shown else []
        return "\n".join([super().inputs(), self._diff(), *self.mistake.flags, self.mistake.driver, *simulated])

    def render(self, build: Callable[[], Build]) -> str:
        mistake = self.mistake
        parts = [self._diff()]
        with BuiltChapter(build(), mistake.chapter).variant(mistake) as variant:
            for shown in self.shown:
                if shown == "test":
                    parts.append(self._test_failure(variant))
                    continue
                if shown == "simulate":
                    parts.append(self._simulation(variant))
                    continue
                outcome = run_chapter(build(), mistake.chapter, mistake.flags, shown == "picture", mistake.driver,
                                      variant)
                if shown == "picture":
                    alt = self.options.get("alt", f"The picture with this mistake: {mistake.title}")
                    parts.append(self.image(mistake.name.replace("/", "-mistake-"), alt, outcome))
                else:
                    parts.append(self.console(mistake.chapter, mistake.flags, outcome))
        return "\n\n".join(parts)

    def _diff(self) -> str:
        lines = []
        for file, hunk in self.mistake.hunks():
            shown = [line for line in hunk if not is_marker(line[1:])]
            margin = min((len(line) - len(line[1:].lstrip()) for line in shown if line[1:].strip()), default=1)
            lines += [f"@@ {file} @@", *((line[:1] + line[margin:]).rstrip() for line in shown)]
        return fence("diff", "\n".join(lines))

    def _simulation(self, variant: Variant) -> str:
        if not self.mistake.simulate:
            raise ToolError("show=simulate needs a 'simulate:' line in the mistake's patch")
        how, flags = self.mistake.simulate, self.mistake.simulated_flags
        done = simulate(variant.build, variant.program, how, flags)
        command = shlex.join(["./vksteps", *words_for(how, Path("build/bin", self.mistake.chapter), flags)])
        rows = [line for line in done.output.splitlines() if line.startswith(f"{self.mistake.simulate[0]} ")]
        if not rows:
            raise ToolError(f"{command} gave no row for the profile:\n{done.output}")
        row = shorten(clean_output(variant.build, rows[0], variant), None, None, None)
        return fence("console", f"$ {command}\n{row}")

    def _test_failure(self, variant: Variant) -> str:
        result = variant.test(self.mistake.test).run()
        if result.status != "failed":
            raise ToolError(f"{self.mistake.test} {result.status} with the mistake, so has no failure to show")
        output = self.filtered(clean_output(variant.build, result.output, variant))
        return fence("console", f"$ ./vksteps test {self.mistake.chapter}\n{output}")


class MistakeTable(Block):
    """Every mistake, by what it takes to see it."""

    def render(self, build: Callable[[], Build]) -> str:
        return self._body()

    def _body(self) -> str:
        rows = ["| chapter | mistake | seen by |", "| --- | --- | --- |"]
        for name in names_in(self.page.root):
            mistake = load(self.page.root, name)
            words = shlex.join(mistake.simulate)
            seen = {"": "its tests only", "plain": "validation alone"}.get(words, f"`{words}`")
            if mistake.simulated_flags:
                seen += f", with `{shlex.join(mistake.simulated_flags)}`"
            rows.append(f"| {mistake.chapter[:2]} | {mistake.title} | {seen} |")
        return "\n".join(rows)

    def stamp(self, body: str) -> str:
        return ""

    def is_stale(self) -> bool:
        return self.directive.body != self._body()


def make_block(page: Page, directive: Directive) -> Block:
    kinds: dict[str, Callable[[Page, Directive], Block]] = {
        "code": Code, "listing": Listing, "output": Output, "picture": Picture, "animation": Animation,
        "frame": Frame, "mistake": PlantedMistake, "table": MistakeTable}
    return kinds[directive.kind](page, directive)


def _require_valid_option(key: str, value: str, keys: tuple[str, ...]) -> None:
    if key not in keys:
        raise ToolError(f"{key}= is not an option here. The options are: {', '.join(keys) or 'none'}")
    pattern, meaning = {
        "exit": (r"\d+", "a number"),
        "lines": (r"[1-9]\d*", "a number from 1 up"),
        "number": (r"[1-9]\d*", "a number from 1 up"),
        "simulate": (r"[a-z-]+", "a profile's name"),
        "name": (r"[\w-]+", "letters, digits, _ and -"),
        "alt": (r"[^\[\]]+", "text without square brackets"),
        "show": (r"((output|picture|test|simulate)(,(?!$)|$))+", "some of output,picture,test,simulate"),
    }.get(key, (".+", "a regular expression"))
    if not re.fullmatch(pattern, value):
        raise ToolError(f"{key}= takes {meaning}, not '{value}'")
    if key in ("match", "from"):
        try:
            re.compile(value)
        except re.error as error:
            raise ToolError(f"{key}= takes {meaning}: {error}") from error
