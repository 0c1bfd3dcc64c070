"""Makes small changes to the solutions of exercises and assignments, and shows that the tests catch them."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path

from dev.mutants.enums import Enums
from dev.mutants.equivalents import equivalents_of
from dev.mutants.sample import in_order_of_trial
from dev.mutants.tally import GOAL, GOAL_OF_UNIT, Tally, fate_of
from dev.mutants.trial import Outcome, try_mutants
from lib.scripting.build import Build
from lib.scripting.project import ROOT, ToolError, chapters, find_chapter, job_count, write_if_changed
from lib.scripting.solution import Solution


def select(root: Path, names: list[str]) -> list[str]:
    """Challenges are tried only where they are named."""
    assignments = sorted(manifest.parent.name for manifest in root.glob("assignments/*/assignment.toml"))
    units = []
    for name in names:
        chapter = find_chapter(root, name.removesuffix("_challenge"))
        if not chapter and name not in assignments:
            raise ToolError(f"there is no chapter or assignment '{name}'. Run 'vksteps list' to see them all.")
        units.append(chapter + "_challenge" * name.endswith("_challenge") if chapter else name)
    return units or chapters(root) + assignments


def kept_outcomes(file: Path, equivalents: dict[str, str]) -> dict[str, Outcome]:
    if not file.exists():
        return {}
    outcomes = {name: Outcome(**fields) for name, fields in json.loads(file.read_text()).items()}
    return {name: outcome for name, outcome in outcomes.items()
            if fate_of(outcome, name in equivalents) not in ("survived", "refused")}


def try_unit(build: Build, unit: str, enums: Enums, options: argparse.Namespace) -> tuple[Tally, bool]:
    """Also returns whether the unit meets its goal."""
    solution = Solution(build, unit)
    mutants = {mutant.name: mutant for mutant in in_order_of_trial(solution, enums, options.seed)}
    equivalents = equivalents_of(build.source, unit)
    file = build.folder / "mutants" / f"{unit}.json"
    known = kept_outcomes(file, equivalents) if options.again else {}
    build.make(f"{unit}_test")
    # An assignment's mutant takes longer to judge.
    count = options.count or (20 if (build.source / "assignments" / unit).is_dir() else 24)
    outcomes = try_mutants(build, unit, solution, list(mutants.values()), count, options.jobs, known)
    kept = {name: asdict(outcome) for name, outcome in (known | outcomes).items()}
    write_if_changed(file, json.dumps(kept, indent=1).encode())

    problems = [f"STALE in tests/mutants/{unit}.toml: {name}" for name in equivalents if name not in mutants]
    tally = Tally()
    for name, outcome in outcomes.items():
        fate = fate_of(outcome, name in equivalents)
        if fate == "refused":
            problems.append(f"REFUSED, though listed as equivalent: {name}\n{outcome.message}")
        elif fate != "rejected":
            setattr(tally, fate, getattr(tally, fate) + 1)
            blank = mutants[name].blank
            names = {called for one in solution.blanks if (one.file, one.lines) == (blank.file, blank.lines)
                     for called in (one.tag, f"{one.file}:{one.tag}")}
            tally.named += fate == "caught" and bool(names & set(outcome.about))
        if fate == "survived" or options.verbose and fate in ("caught", "wasteful"):
            print(f"{fate.upper()} {name}", *(f"    {line}" for line in outcome.message.splitlines()), sep="\n")
    print(*problems, f"{unit}: {tally}", sep="\n", flush=True)
    return tally, tally.share >= GOAL_OF_UNIT and not problems


def main(arguments: list[str] | None = None, root: Path = ROOT) -> int:
    parser = argparse.ArgumentParser(prog="vksteps mutants", description=__doc__)
    parser.add_argument("--build", type=Path, default=root / "build", help="the build folder (default: build)")
    parser.add_argument("units", nargs="*", metavar="UNIT", help="default: every exercise and assignment")
    parser.add_argument("--count", type=int, help="how many to try in each unit (default: 24, or 20 in an assignment)")
    parser.add_argument("--seed", type=int, default=1, help="which ones (default: 1)")
    parser.add_argument("--jobs", type=int, default=job_count(), help="how many at a time")
    parser.add_argument("--again", action="store_true", help="keep the last run's results, but for the survivors")
    parser.add_argument("--verbose", action="store_true", help="show what a learner would read about each")
    options = parser.parse_args(arguments)
    if options.jobs < 1 or options.count is not None and options.count < 1:
        parser.error("--count and --jobs have to be 1 or more")
    build = Build(options.build)
    enums = Enums.of(build)
    results = [try_unit(build, unit, enums, options) for unit in select(build.source, options.units)]
    total = sum((tally for tally, _ in results), Tally())
    if len(results) > 1:
        print(f"all: {total}")
    return 0 if all(is_met for _, is_met in results) and (options.units or total.share >= GOAL) else 1
