"""Shows from outside, with `vksteps simulate`, what it takes to see a mistake."""

from mistakes.mistake import Mistake
from mistakes.variant import Variant
from scripting.build import Finished, last_lines, run


def words_for(how: list[str], program: str) -> list[str]:
    """`how` is a profile, and any flags that go with it."""
    return ["simulate", *how, "--frames", "8", "--same-picture", "--", program]


def simulate(variant: Variant, how: list[str]) -> Finished:
    build = variant.build
    build.make("vksteps")
    words = words_for([*how, "--patience", "8"], str(variant.program))
    return run([str(build.folder / "bin/vksteps"), *words, "--size", "200x150"], cwd=build.source)


def why_hidden(variant: Variant, mistake: Mistake) -> str | None:
    """Returns None if the mistake shows where its header says, and needs that to show."""
    exposed = simulate(variant, mistake.simulate)
    if exposed.code == 0 or f"\n{mistake.simulate[0]} " not in f"\n{exposed.output}":
        return f"`simulate {mistake.simulate[0]}` does not expose it:\n{last_lines(exposed.output)}"
    if mistake.simulate != ["plain"] and (plain := simulate(variant, ["plain"])).code != 0:
        return f"it needs no profile. Write 'simulate: plain':\n{last_lines(plain.output)}"
    return None
