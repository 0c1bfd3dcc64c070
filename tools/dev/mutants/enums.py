"""Vulkan-Hpp's enumerators, so that a mutant can take a neighbor in place of one."""

import re
from pathlib import Path

from lib.scripting.build import Build
from lib.scripting.project import read_text


class Enums:
    def __init__(self, header: str) -> None:
        self._members: dict[str, list[str]] = {}
        for name, body in re.findall(r"enum class (\w+)[^{;]*\{([^}]*)\}", header):
            members = re.findall(r"\b(e\w+)\s*=", body)
            # An alias, such as eCopyKHR, would be no change.
            core = [member for member in members if not re.search(r"[A-Z]{2}$", member) and member != "eTransfer"]
            self._members[name] = core if len(core) > 1 else members

    @staticmethod
    def of(build: Build) -> "Enums":
        return Enums(read_text(Path(build.cache["Vulkan_INCLUDE_DIR"], "vulkan/vulkan_enums.hpp")))

    def neighbor(self, member: str, enums: list[str]) -> str | None:
        """The one that is declared before it, or else after it, in the first of `enums` that has it."""
        for members in (self._members.get(name, []) for name in enums):
            if member in members and len(members) > 1:
                place = members.index(member)
                return members[place - 1 if place else 1]
        return None
