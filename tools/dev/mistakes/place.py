"""Decides whether `vksteps simulate` has pointed at the right function."""

import difflib
import re
from pathlib import Path

from dev.mistakes.mistake import Mistake, Outcome
from lib.scripting.project import read_text

# The first of these in the output is the line that a reader is sent to.
_PLACE = re.compile(r"(?m)^ +(?:in (?P<function>\S.*?) at|At) (?P<file>\S.*?):(?P<line>\d+)(?:$|, in the )")
_ROW = re.compile(r"(?m)^\S* +(finding|crash|hang|failure|different|skipped) ")
_NEED_A_LINE = ("finding", "crash", "hang")


def function_around(lines: list[str], number: int) -> range:
    """The numbers of its lines, from 1. It goes by the braces' columns, which the formatter has settled."""
    def block(indent: str) -> range:
        ends = [at for at, text in enumerate(lines, 1) if re.match(rf"{indent}}}|}}", text)]
        start = max((end for end in ends if end < number), default=0) + 1
        return range(start, min((end for end in ends if end >= number), default=len(lines)) + 1)

    whole = block("")
    openers = [text for text in lines[whole.start - 1:number] if re.match(r"(?!namespace|public|private)\w", text)]
    return block("    ") if openers and re.match(r"(class|struct) .*\{$", openers[-1]) else whole


def changed_lines(before: list[str], after: list[str]) -> set[int]:
    """By their numbers afterward. What was removed counts as the line that has taken its place."""
    changes = difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    return {number for kind, _, _, first, end in changes if kind != "equal"
            for number in range(first + 1, max(end, first + 1) + 1)}


def is_in_patched_function(mistake: Mistake, course: Path, patched: Path, file: str, line: int) -> bool:
    for name in mistake.files:
        # A shader goes by the path that its compiler was given, which for a patched one is its name alone.
        if f"/{file}".endswith(f"/{name}") or (name.startswith("shaders/") and file == Path(name).name):
            before, after = (read_text(root / name).splitlines() for root in (course, patched))
            return not changed_lines(before, after).isdisjoint(function_around(after, line))
    return False


def judge_place(mistake: Mistake, course: Path, patched: Path, output: str) -> Outcome:
    """`output` is that of the run that has exposed the mistake, and `patched` is the source of its program."""
    place = _PLACE.search(output)
    if not place:
        owed = [kind for kind in _ROW.findall(output) if kind in _NEED_A_LINE]
        if owed or mistake.offender:
            return Outcome(f"`simulate` gives no line for the {owed[0] if owed else 'mistake'}")
        # Nothing has happened that has a line: the picture is wrong, or the program has given up by itself.
        return Outcome()
    function = place["function"] or "the shader"
    found = f"{function} at {Path(place['file']).name}:{place['line']}"
    if is_in_patched_function(mistake, course, patched, place["file"], int(place["line"])):
        return Outcome(place=found)
    # With little debug information, a function may go by its last name alone.
    if mistake.offender and (f"::{function}".endswith(f"::{mistake.offender}")
                             or mistake.offender.endswith(f"::{function}")):
        return Outcome(place=found)
    wanted = f"nor {mistake.offender}" if mistake.offender else "and the header names no other under 'offender:'"
    return Outcome(f"`simulate` points at {found}, which is not the patched function, {wanted}")
