"""Looks up names such as vk::Format::eR8Unorm.

Vulkan-Hpp is generated from the registry and installed with it. Reading its headers is exact, where
repeating its naming rules would not be.
"""

import re
from functools import cached_property
from pathlib import Path

from lib.scripting.project import read_text

_TYPE = re.compile(r"\b(?:class|struct|union) (\w+)\b[^;{}()]*\{")
_ALIAS = re.compile(r"\busing (\w+) +=\s*([^;]*);")
_VALUE = re.compile(r"\b(\w+)\s*[(=]")


class _Namespace:
    def __init__(self, files: list[Path]) -> None:
        self.text = re.sub(r"//.*", "", "\n".join(read_text(file) for file in files))
        self.types: dict[str, int] = {}
        for found in _TYPE.finditer(self.text):
            self.types.setdefault(found[1], found.end())
        self.aliases: dict[str, str] = dict(_ALIAS.findall(self.text))

    @cached_property
    def names(self) -> set[str]:
        # Members count as free functions here: telling them apart would take a parser.
        functions = {name for name in _VALUE.findall(self.text) if not re.match("e[A-Z0-9]", name)}
        return {*self.types, *self.aliases, *functions}

    def members(self, name: str) -> set[str]:
        if name not in self.types and name in self.aliases:
            name = re.sub("<.*", "", self.aliases[name]).split("::")[-1].strip()
        if name not in self.types:
            return set()
        start = self.types[name]
        depth = 1
        for brace in re.compile("[{}]").finditer(self.text, start):
            depth += 1 if brace[0] == "{" else -1
            if depth == 0:
                return set(re.findall(r"\w+", self.text[start:brace.start()]))
        return set()


class HppNames:
    def __init__(self, headers: Path) -> None:
        parts = ("", "_enums", "_handles", "_structs", "_format_traits", "_to_string")
        self._plain = _Namespace([headers / f"vulkan{part}.hpp" for part in parts])
        self._raii = _Namespace([headers / "vulkan_raii.hpp"])

    def has(self, name: str, as_prefix: bool = False) -> bool:
        _, *parts = name.split("::")
        space = self._plain
        if parts[0] == "raii":
            space, parts = self._raii, parts[1:]
        if not parts:
            return True
        if len(parts) > 2:
            return False
        if len(parts) == 2:
            known = space.members(parts[0])
        elif space is self._raii:
            known = {*space.types, *space.aliases}
        else:
            known = space.names
        return any(each.startswith(parts[-1]) for each in known) if as_prefix else parts[-1] in known
