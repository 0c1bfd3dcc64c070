"""Shows from outside, with `vksteps simulate`, what it takes to see a mistake."""

from functools import cache
from pathlib import Path

from dev.mistakes.mistake import Mistake, Outcome
from dev.mistakes.place import judge_place
from dev.mistakes.variant import Variant
from lib.scripting.build import Build, Finished, last_lines, run

# These draw what they measure, so their pictures differ between GPUs with no mistake.
MEASURING = ("33_allocators", "35_profiling")


def words_for(how: list[str], program: Path, flags: tuple[str, ...]) -> list[str]:
    """`how` is a profile, and any flags that go with it. `flags` are the program's own."""
    same_picture = [] if program.name in MEASURING else ["--same-picture"]
    return ["simulate", *how, "--frames", "8", *same_picture, "--", program.as_posix(), *flags]


def simulate(build: Build, program: Path, how: list[str], flags: tuple[str, ...]) -> Finished:
    build.make("vksteps")
    words = words_for([*how, "--patience", "8"], program, flags)
    return run([str(build.folder / "bin/vksteps"), *words, "--size", "200x150"], cwd=build.source)


@cache
def _without_mistake(build: Build, chapter: str, flags: tuple[str, ...], *how: str) -> Finished:
    return simulate(build, build.folder / "bin" / chapter, list(how), flags)


def expose(variant: Variant, mistake: Mistake) -> Outcome:
    """It has no problem if the mistake shows where its header says, needs that to show, and is rightly placed."""
    build, profile, flags = variant.build, mistake.simulate[0], mistake.simulated_flags
    if (clean := _without_mistake(build, mistake.chapter, flags, *mistake.simulate)).code != 0:
        return Outcome(f"`simulate {profile}` fails with no mistake too:\n{last_lines(clean.output)}")
    exposed = simulate(build, variant.program, mistake.simulate, flags)
    if exposed.code == 0 or f"\n{profile} " not in f"\n{exposed.output}":
        return Outcome(f"`simulate {profile}` does not expose it:\n{last_lines(exposed.output)}")
    needs_profile = mistake.simulate != ["plain"] and not mistake.sometimes_plain
    if needs_profile and (plain := simulate(build, variant.program, ["plain"], flags)).code != 0:
        return Outcome(f"it needs no profile. Write 'simulate: plain':\n{last_lines(plain.output)}")
    return judge_place(mistake, build.source, variant.source, exposed.output)
