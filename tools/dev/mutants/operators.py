"""The small changes that make a mutant. They rely on the layout that clang-format gives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from dev.mutants.enums import Enums
from lib.scripting.solution import Blank

# Only an operator has spaces on both sides: the brackets of a template and the star of a pointer have not.
_OPERATORS = {"+": "-", "-": "+", "*": "/", "/": "*", "%": "/", "<": "<=", "<=": "<", ">": ">=", ">=": ">",
              "==": "!=", "!=": "==", "&&": "||", "||": "&&", "+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=",
              "<<": ">>", ">>": "<<", "&": "|", "|=": "&="}
_PAIRS = [("true", "false"), ("VK_TRUE", "VK_FALSE"), ("min", "max"), ("width", "height"), ("sin", "cos"),
          ("floor", "ceil"), ("any_of", "all_of"), ("front", "back")]
_WORDS = dict(_PAIRS) | {second: first for first, second in _PAIRS}
_DECLARATION = re.compile(r"(?:using|return|case|default|else|static_assert|layout)\b|[\w:]+(?:<.*>)?[&*]? [\w\[]")


@dataclass(frozen=True)
class Mutant:
    blank: Blank
    kind: str
    lines: range
    new: tuple[str, ...]
    old: tuple[str, ...]
    repeat: int = 0  # how many earlier ones in its blank read the same

    @property
    def change(self) -> tuple[str, range, list[str]]:
        return self.blank.file, self.lines, list(self.new)

    @property
    def name(self) -> str:
        """It holds no line number, so that an edit elsewhere does not change it."""
        old, new = (" ".join(line.strip() for line in lines) for lines in (self.old, self.new))
        again = f" #{self.repeat + 1}" if self.repeat else ""
        return f"{self.blank.file}:{self.blank.tag}{again}: {old} => {new or '(dropped)'}"


def _code_of(line: str) -> str:
    """With its texts and its comment blanked out, so that columns stay where they are."""
    line = re.sub(r"\"(?:\\.|[^\"])*\"|'(?:\\.|[^'])'", lambda text: '"' * len(text[0]), line)
    return "" if line.lstrip().startswith("#") else line.partition("//")[0].rstrip()


def _other_number(number: str) -> str:
    if "." not in number:
        return "0" if number == "1" else str(int(number) + 1)
    return "1.0" if float(number) == 0 else repr(float(number) / 2)


def _changes(code: str, enums: Enums, used: list[str]) -> Iterator[tuple[str, int, int, str]]:
    """The kind, the columns and the new text of each change within a line."""
    for found in re.finditer(r"(?<= )[-+*/%<>=!&|]{1,2}(?= |$)", code):
        if found[0] in _OPERATORS:
            yield "operator", *found.span(), _OPERATORS[found[0]]
    for found in re.finditer(r"(?<=[ ({])[!-](?=[\w(])", code):
        yield "operator", *found.span(), ""
    for found in re.finditer(r"(?<![\w.'])\d+(?:\.\d+)?(?=[fu]?(?![\w.']))", code):
        yield "constant", *found.span(), _other_number(found[0])
    for found in re.finditer(r"\b\w+\b", code):
        if found[0] in _WORDS and not code[found.end():].startswith(" = "):
            yield "constant" if found[0].lower().endswith(("true", "false")) else "operator", \
                *found.span(), _WORDS[found[0]]
    for found in re.finditer(r"(?:(\w+)::)?\b(e[A-Z0-9]\w*)", code):
        if other := enums.neighbor(found[2], [found[1], *used] if found[1] else used):
            yield "enum", *found.span(2), other
    for found in re.finditer(r" \| [\w:.]+(?![\w:.(])|[\w:.]+ \|(?: |$)", code):
        yield "flag", *found.span(), ""
    for found in re.finditer(r"(?<= \| )[\w:.]+ \| |(?<=\w) \| [\w:.]+(?=[,;)}])", code):
        yield "flag", *found.span(), ""


def _droppable(codes: list[str], first: int) -> int | None:
    """Where a statement, or a field of a designated initializer, that starts on this line ends."""
    before = next((code for code in reversed(codes[:first]) if code), "{")
    text = codes[first].strip()
    is_field = text.startswith(".") and " = " in text and before.endswith(("{", ","))
    if not is_field and (not re.match(r"[\w(*+-]", text) or not before.endswith(("{", "}", ";", ":"))
                         or _DECLARATION.match(text) and not text.startswith("throw")):
        return None
    depth = 0
    for last in range(first, len(codes)):
        depth += sum(map(codes[last].count, "({[")) - sum(map(codes[last].count, ")}]"))
        if depth < 0 or depth == 0 and not is_field and codes[last].endswith(("}", ",")):
            return None
        if depth == 0 and codes[last].endswith("," if is_field else ";"):
            return last + 1
    return None


def mutants_of(blank: Blank, lines: list[str], enums: Enums) -> list[Mutant]:
    """`lines` is the whole of the blank's file."""
    codes = [_code_of(line) for line in lines]
    used = re.findall(r"using (?:enum|\w+ =) vk::(\w+)", "\n".join(reversed(codes[:blank.lines.stop])))
    found: list[tuple[str, range, tuple[str, ...]]] = []
    for at in blank.lines:
        if end := _droppable(codes[:blank.lines.stop], at):
            found.append(("drop", range(at, end), ()))
        for kind, start, stop, text in _changes(codes[at], enums, used):
            found.append((kind, range(at, at + 1), (lines[at][:start] + text + lines[at][stop:len(codes[at])],)))
    mutants: list[Mutant] = []
    for kind, place, new in dict.fromkeys(found):
        old = tuple(lines[at][:len(codes[at])] for at in place)
        same = [[line.strip() for line in other.old + other.new] for other in mutants]
        mutants.append(Mutant(blank, kind, place, new, old, same.count([line.strip() for line in old + new])))
    return mutants
