"""A planted mistake: tests/mistakes/NN_name/slug.patch, a header and then a diff."""

import difflib
import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lib.scripting.project import ToolError, chapters, read_text

FORMAT = "1"
FOLDER = "tests/mistakes"
FEWEST = 2
DRIVERS = ("lavapipe", "swiftshader")
OTHER_TESTS = ("profiles", "newer")

_FILE = re.compile(r"(?m)^--- .*\n\+\+\+ b/([^\t\n]+).*\n")


@dataclass(frozen=True)
class Mistake:
    name: str  # NN_name/slug
    title: str
    expected: list[str]
    flags: list[str]
    driver: str
    simulate: list[str]  # the profile that exposes it, and any flags for that
    sometimes_plain: bool  # on some drivers it shows with no profile too
    other_test: str  # one of OTHER_TESTS, where the chapter's main test does not catch it
    diff: str
    offender: str = ""  # the function that makes the offending call, where that is not the patched one
    simulated_flags: tuple[str, ...] = ()  # the chapter's own flags, which follow "--" in the line 'simulate:'

    @property
    def chapter(self) -> str:
        return self.name.split("/")[0]

    @property
    def test(self) -> str:
        if self.other_test == "newer":
            return f"{self.chapter}.newer"
        return f"{self.chapter}{'.profiles' if self.other_test else ''}.{self.driver}"

    @property
    def files(self) -> list[str]:
        return _FILE.findall(self.diff)

    def hunks(self) -> Iterator[tuple[str, list[str]]]:
        """The file and the lines of each, for showing them."""
        for file, part in zip(self.files, _FILE.split(self.diff)[2::2]):
            yield from ((file, hunk.splitlines()) for hunk in re.split(r"(?m)^@@ .*\n", part)[1:])


@dataclass(frozen=True)
class Outcome:
    problem: str | None = None  # why a mistake does not count as caught
    place: str | None = None  # where `vksteps simulate` has rightly pointed


def patch_path(root: Path, name: str) -> Path:
    if not re.fullmatch(r"\w+/[\w-]+", name) or name.split("/")[0] not in chapters(root):
        raise ToolError(f"'{name}' must be a chapter's folder and a slug, as in 06_swapchain/no_limit.")
    return root / FOLDER / f"{name}.patch"


def names_in(root: Path, chapter: str = "*") -> list[str]:
    return sorted(f"{path.parent.name}/{path.stem}" for path in root.glob(f"{FOLDER}/{chapter}/*.patch"))


def load(root: Path, name: str) -> Mistake:
    path = patch_path(root, name)
    if not path.is_file():
        raise ToolError(f"there is no {FOLDER}/{name}.patch. Write it with the verb `new`.")
    return parse(name, read_text(path))


def parse(name: str, text: str) -> Mistake:
    header, _, diff = text.partition("\n\n")
    try:
        fields = _parse_header(header)
        if not _FILE.search(diff):
            raise ToolError("the diff is missing, or changes nothing")
        for file in _FILE.findall(diff):
            _require_patchable(file)
        flags = shlex.split(" ".join(fields["flags"]))
        how, _, chapters_flags = " ".join(fields["simulate"]).partition(" -- ")
        simulate, simulated_flags = shlex.split(how), tuple(shlex.split(chapters_flags))
    except (ToolError, ValueError) as error:
        raise ToolError(f"{FOLDER}/{name}.patch: {error}") from error
    driver = (fields["driver"] or DRIVERS)[0]
    return Mistake(name, fields["title"][0], fields["expect"], flags, driver, simulate,
                   bool(fields["plain"]), "".join(fields["test"]), diff, " ".join(fields["offender"]),
                   simulated_flags)


def compose(root: Path, header: list[tuple[str, str]], edits: list[list[str]]) -> str:
    """The text of a patch that makes each edit, which is a file, its old text and the new text."""
    edited: dict[str, str] = {}
    for file, old, new in edits:
        _require_patchable(file)
        text = edited[file] if file in edited else read_text(root / file)
        if text.count(old) != 1:
            raise ToolError(f"{file} has {old!r} {text.count(old)} times. Give text that it has once.")
        edited[file] = text.replace(old, new)
    fields = "".join(f"{key}: {value}\n" for key, value in [("format", FORMAT), *header] if value)
    return fields + "\n" + "".join(line for file, text in edited.items() for line in difflib.unified_diff(
        read_text(root / file).splitlines(True), text.splitlines(True), f"a/{file}", f"b/{file}", n=2))


def _require_patchable(file: str) -> None:
    if not file.startswith(("chapters/", "shaders/")) or ".." in Path(file).parts:
        raise ToolError(f"a mistake may change only files in chapters/ and shaders/, not {file}")
    if file.endswith((".c", ".h")):
        raise ToolError(f"a mistake may not change a C twin, as in {file}. Make it in the C++.")


def _parse_header(header: str) -> dict[str, list[str]]:
    keys = ("format", "title", "expect", "flags", "driver", "simulate", "plain", "test", "offender")
    fields: dict[str, list[str]] = {key: [] for key in keys}
    for line in header.splitlines():
        key, _, value = line.partition(":")
        if key not in fields or not value.strip():
            raise ToolError(f"'{line}' is not 'key: value' with one of the keys {', '.join(fields)}")
        fields[key].append(value.strip())
    if fields["format"] != [FORMAT]:
        raise ToolError(f"the header needs 'format: {FORMAT}', the only format that this tool reads")
    if len(fields["title"]) != 1 or not fields["expect"]:
        raise ToolError("the header needs one 'title:' and at least one 'expect:'")
    if not set(fields["driver"]) <= set(DRIVERS):
        raise ToolError(f"the driver must be {' or '.join(DRIVERS)}")
    if fields["test"] and " ".join(fields["test"]) not in OTHER_TESTS:
        raise ToolError(f"the test must be {' or '.join(OTHER_TESTS)}")
    if len(fields["offender"]) > min(1, len(fields["simulate"])):
        raise ToolError("there may be one 'offender:', and only with 'simulate:'")
    return fields
