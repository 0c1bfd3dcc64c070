"""Shows from outside, with `vksteps simulate`, what it takes to see a mistake."""

from mistakes.mistake import Mistake
from scripting.build import Build, Finished, last_lines, run


def words_for(how: list[str], program: str) -> list[str]:
    """`how` is a profile, and any flags that go with it."""
    return ["simulate", *how, "--frames", "8", "--same-picture", "--", program]


def simulate(original: Build, scratch: Build, chapter: str, how: list[str]) -> Finished:
    """The command comes from the original build, and the chapter from the one with the mistake."""
    original.make("vksteps")
    words = words_for([*how, "--patience", "8"], str(scratch.folder / "bin" / chapter))
    return run([str(original.folder / "bin/vksteps"), *words, "--size", "200x150"], cwd=original.source)


def why_hidden(original: Build, scratch: Build, mistake: Mistake) -> str | None:
    """Returns None if the mistake shows where its header says, and needs that to show."""
    exposed = simulate(original, scratch, mistake.chapter, mistake.simulate)
    if exposed.code == 0 or f"\n{mistake.simulate[0]} " not in f"\n{exposed.output}":
        return f"`simulate {mistake.simulate[0]}` does not expose it:\n{last_lines(exposed.output)}"
    if mistake.simulate != ["plain"] and (plain := simulate(original, scratch, mistake.chapter, ["plain"])).code != 0:
        return f"it needs no profile. Write 'simulate: plain':\n{last_lines(plain.output)}"
    return None
