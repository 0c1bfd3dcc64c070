"""Vulkan's calls, and how to recognize each in C and in Vulkan-Hpp."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

Objects = frozenset[tuple[str, str]]  # the class and the name of each


@dataclass(frozen=True)
class Call:
    name: str  # in C
    owner: str  # its class in vk::raii
    member: str  # the class's own name for a constructor, and with a "~" for a destructor
    info: str  # the struct that a constructor takes, without "Vk"

    @property
    def in_hpp(self) -> str:
        return f"{self.owner}::{self.member}"


class Calls:
    def __init__(self, vk_xml: Path) -> None:
        xml = ElementTree.parse(vk_xml).getroot()
        parents = {handle.findtext("name", ""): handle.get("parent", "")
                   for handle in xml.iterfind("types/type[@category='handle'][name]")}
        commands = {command.findtext("proto/name", ""): command for command in xml.iterfind("commands/command[proto]")
                    if "vulkan" in command.get("api", "vulkan").split(",")}
        self.by_name = {name: _describe(name, command, parents) for name, command in commands.items()}
        self._by_member: dict[str, list[Call]] = {}
        self._by_info = {call.info: call for call in self.by_name.values() if call.info}
        for call in self.by_name.values():
            self._by_member.setdefault(call.member, []).append(call)
        # Vulkan-Hpp also has this one in the singular, which is the name of a rarer call too.
        self._by_member["getResult"] = self._by_member["getResults"]

    def destructor(self, name: str) -> list[str]:
        """The call that undoes this one, if it is a constructor."""
        call = self.by_name[name]
        return [each.name for each in self._by_member.get(f"~{call.member}", [])]

    def in_code(self, code: str, objects: Objects = frozenset()) -> set[str]:
        """Where a member's name leaves doubt, its object has to be among `objects`, or be named after its class."""
        code = re.sub(r'"(?:\\.|[^"\\\n])*"|//.*', "", code)
        found = set(re.findall(r"\b(vk[A-Z]\w+)\(", code)) & self.by_name.keys()
        for receiver, member in re.findall(r"(\w+)(?:\(\)|\[[^\]]*\])?\s*(?:\.|->)(\w+)\s*[(<]", code):
            calls = self._by_member.get(member, [])
            if len(calls) > 1 or member.islower():
                calls = [call for call in calls if (call.owner, receiver) in objects or _suggests(receiver, call.owner)]
            found.update(call.name for call in calls[:1])
        found.update(self._by_info[info].name for info in re.findall(r"\bvk::(\w+)", code) if info in self._by_info)
        # An object that is held, and not only referred to, has been made.
        for pair in re.findall(r"\bvk::raii::(\w+)\b(?![&*:])|(?:\.|->)create(\w+)\(", code):
            calls = [call for call in self._by_member.get("".join(pair), []) if call.info]
            if len(calls) == 1:
                found.add(calls[0].name)
        return found

    def in_prose(self, prose: str) -> set[str]:
        found = set(re.findall(r"\bvk[A-Z]\w+", prose)) & self.by_name.keys()
        for span in re.findall("`([^`]+)`", prose):
            found |= self.in_code(span if "(" in span else f"{span}(")
            calls = self._by_member.get(re.split(r"[(<]", span)[0], [])
            if len(calls) == 1 and not span.islower() and span[0].islower():
                found.add(calls[0].name)
        return found


def declared_objects(code: str) -> Objects:
    return frozenset(re.findall(r"\bvk::raii::(\w+)&? (\w+)", code))


def _describe(name: str, command: ElementTree.Element, parents: dict[str, str]) -> Call:
    """By Vulkan-Hpp's rules for names."""
    parameters = command.findall("param")
    types = [parameter.findtext("type", "") for parameter in parameters]
    handles = [kind for kind in types if kind in parents]
    if name.startswith(("vkCreate", "vkAllocate")) and types[-1] in parents:
        info = next((kind[2:] for kind in types if re.search("(Create|Allocate)Info", kind)), "")
        return Call(name, types[-1][2:], types[-1][2:], "" if "Shared" in name else info)
    if name.startswith(("vkDestroy", "vkFree")):
        return Call(name, handles[-1][2:], "~" + handles[-1][2:], "")
    owner = types[0][2:] if types[0] in parents else "Context"
    if owner == "Device" and len(types) > 1 and types[1] in parents and "*" not in "".join(parameters[1].itertext()):
        if parameters[1].get("optional") != "true":
            owner = types[1][2:]
    stem, tag = _without_tag(owner)
    member = name[2:].removeprefix("Cmd") if name.startswith("vkCmd") else name[2:].replace(stem, "", 1)
    member = member.removesuffix(tag)
    return Call(name, owner, member[0].lower() + member[1:], "")


def noun(owner: str) -> str:
    """What a heading or a variable would call an object of this class: "view" for ImageView."""
    return re.sub(".*(?=[A-Z])", "", _without_tag(owner)[0]).lower()


def _without_tag(name: str) -> tuple[str, str]:
    stem = re.sub("[A-Z]{2,}$", "", name)
    return stem, name[len(stem):]


def _suggests(receiver: str, owner: str) -> bool:
    words = {"CommandBuffer": "commands|commandbuffer|secondary", "PhysicalDevice": "physical|gpu",
             "Device": "(?<!physical)device", "CommandPool": "(?<!descriptor)(?<!query)pool"}
    last_word = noun(owner)
    return bool(re.search(words.get(owner, owner.lower() if last_word == "pool" else last_word), receiver.lower()))
