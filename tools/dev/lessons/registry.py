"""Every Vulkan name and VUID of one version."""

import re
from functools import cached_property
from pathlib import Path
from xml.etree import ElementTree

from dev.lessons.hpp import HppNames
from lib.scripting.project import ToolError, read_text


class Registry:
    def __init__(self, folder: Path) -> None:
        """`folder` is <prefix>/share/vulkan/registry. Vulkan-Hpp is in <prefix>/include."""
        self.folder = folder.resolve()
        self.headers = (self.folder / "../../../include/vulkan").resolve()
        for file in self.folder / "vk.xml", self.folder / "validusage.json", self.headers / "vulkan_raii.hpp":
            if not file.is_file():
                raise ToolError(f"there is no {file}. Install libvulkan-dev, or name a folder with --registry.")

    def __str__(self) -> str:
        return f"Vulkan {self._version}"

    @cached_property
    def pages(self) -> set[str]:
        """The names that have a reference page: all but the values of enumerations."""
        return self._names("types/type", "commands/command", "feature", "extensions/extension",
                           "enums[@name='API Constants']/enum")

    def is_at_least(self, version: str) -> bool:
        return [*map(int, self._version.split("."))] >= [*map(int, version.split("."))]

    def has(self, name: str) -> bool:
        if name.startswith("vk::"):
            return self._hpp.has(name)
        return name in (self._vuids if name.startswith("VUID-") else self._c_names)

    def has_prefix(self, prefix: str) -> bool:
        if prefix.startswith("vk::"):
            return self._hpp.has(prefix, as_prefix=True)
        return any(name.startswith(prefix) for name in self._c_names | self._vuids)

    def _names(self, *paths: str) -> set[str]:
        return {element.get("name") or element.findtext("name") or element.findtext("proto/name") or ""
                for path in paths for element in self._xml.iterfind(path)
                if element.get("supported") != "disabled"}

    @cached_property
    def _xml(self) -> ElementTree.Element:
        return ElementTree.parse(self.folder / "vk.xml").getroot()

    @cached_property
    def _c_names(self) -> set[str]:
        return self.pages | self._names(".//enum")

    @cached_property
    def _rules(self) -> str:
        return read_text(self.folder / "validusage.json")

    @cached_property
    def _vuids(self) -> set[str]:
        return set(re.findall(r'"vuid": "([^"]+)"', self._rules))

    @cached_property
    def _version(self) -> str:
        found = re.search(r'"api version": "([^"]+)"', self._rules)
        return found[1] if found else str(self.folder)

    @cached_property
    def _hpp(self) -> HppNames:
        return HppNames(self.headers)
