"""Combines C++ files into a few translation units.

In each unit, clang-tidy spends most of its time in parsing Vulkan-Hpp, Catch2 or nlohmann-json.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from dev.lint.database import is_c
from lib.scripting.project import read_text

# Larger units make a cold run faster, and the run after one edit slower.
MOST_FILES = 60

# clang-format indents nothing for a namespace, so whatever one declares starts in the first column.
_DECLARED = re.compile(r"^(?!using namespace|namespace|template|static_assert|TEST_CASE)"
                       r"[A-Za-z\[][^({=;\n]*?(?<![:\w])(\w+)\s*(?:[({=;\[]|: )", re.MULTILINE)
_OUR_NAMESPACE = re.compile(r"(?m)^(namespace steps[\w:]*) \{")


@dataclass(frozen=True)
class Source:
    path: Path
    flags: list[str]
    text: str

    @property
    def is_program(self) -> bool:
        """A main.cpp or a test. No other file uses what it defines, so it can move into a namespace."""
        if _OUR_NAMESPACE.search(self.text):
            return bool(re.search(r"(?m)^TEST_CASE", self.text)) and not self.path.with_suffix(".hpp").exists()
        return (bool(re.search(r"(?m)^(int main\(|TEST_CASE)", self.text))
                and not re.search(r"(?m)^(namespace \w[\w:]* \{|template <>)", self.text))

    @property
    def stands_alone(self) -> bool:
        """C is quick by itself, and a macro that configures a header has to come before its first use."""
        return is_c(self.path) or bool(re.search(r"(?ms)^#define (?!GLFW_INCLUDE_).*^#include", self.text))

    def shared_names(self) -> set[str]:
        return set() if self.is_program else set(_DECLARED.findall(self.text))


def read_source(path: Path, flags: list[str]) -> Source:
    return Source(path, flags, read_text(path))


def combine(root: Path, sources: list[Source]) -> list[list[Source]]:
    """Files share a unit if they are from one part of the project and declare different names."""
    units: list[tuple[object, set[str], list[Source]]] = []
    for source in sources:
        parts = source.path.relative_to(root).parent.parts
        if parts == ("tests", "challenges"):
            # Challenges may use the same names as each other, so each is apart, with its test.
            parts = ("challenges", source.path.stem.removesuffix("_challenge_test"))
        # A bug hunt's starter defines the same names as its solution.
        is_apart = source.stands_alone or parts[::2] == ("challenges", "starter")
        area = source.path if is_apart else parts[:1 if parts[:1] == ("chapters",) else 2]
        names = source.shared_names()
        for other_area, taken, members in units:
            if other_area == area and len(members) < MOST_FILES and not names & taken:
                taken.update(names)
                members.append(source)
                break
        else:
            units.append((area, names, [source]))
    return [members for _, _, members in units]


def unit_flags(unit: list[Source]) -> list[str]:
    return list(dict.fromkeys(flag for source in unit for flag in source.flags))


def renamed_texts(unit: list[Source]) -> dict[Path, str]:
    """A test in namespace steps cannot be wrapped from outside. It is read with a longer namespace instead."""
    return {source.path: _OUR_NAMESPACE.sub(rf"\1::part{number} {{", source.text)
            for number, source in enumerate(unit)
            if len(unit) > 1 and source.is_program and _OUR_NAMESPACE.search(source.text)}


def unit_text(unit: list[Source]) -> str:
    renamed = renamed_texts(unit)
    programs = [source for source in unit if source.is_program and len(unit) > 1 and source.path not in renamed]
    # Their headers come first, so that none is first read inside a namespace.
    lines = [line for source in programs for line in _directives(source)]
    for number, source in enumerate(programs):
        lines += [f"namespace program{number} {{", f'#include "{source.path}"', "}"]
    lines += [f'#include "{source.path}"' for source in unit if source not in programs]
    return "\n".join(["// NOLINTBEGIN", *lines, "// NOLINTEND", ""])


def _directives(source: Source) -> list[str]:
    def located(found: re.Match[str]) -> str:
        beside = source.path.parent / found[1]
        return f'#include "{beside}"' if beside.is_file() else found[0]

    wanted = r"(?m)^#(?:include|if|el|endif|define GLFW_INCLUDE_).*"
    return [re.sub(r'#include "(.*?)"', located, line) for line in re.findall(wanted, source.text)]
