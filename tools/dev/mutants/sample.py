"""Chooses which of a unit's mutants to try."""

import hashlib
from collections import defaultdict
from itertools import zip_longest

from dev.mutants.enums import Enums
from dev.mutants.operators import Mutant, mutants_of
from lib.scripting.solution import Solution


def in_order_of_trial(solution: Solution, enums: Enums, seed: int) -> list[Mutant]:
    """All of them: shuffled, and then dealt so that the first few reach every blank, with changes of every kind."""
    def shuffled(mutant: Mutant) -> bytes:
        return hashlib.sha256(f"{seed} {mutant.name}".encode()).digest()

    # The parts of a bug hunt may each be the whole file.
    blanks = {(blank.file, blank.lines): blank for blank in reversed(solution.blanks)}
    mutants = [one for blank in blanks.values() for one in mutants_of(blank, solution.files[blank.file], enums)]
    piles: dict[tuple[str, str], dict[str, list[Mutant]]] = defaultdict(lambda: defaultdict(list))
    for mutant in sorted(mutants, key=shuffled):
        piles[mutant.blank.file, mutant.blank.tag][mutant.kind].append(mutant)
    return _dealt([_dealt(list(kinds.values())) for kinds in piles.values()])


def _dealt(piles: list[list[Mutant]]) -> list[Mutant]:
    return [mutant for round_ in zip_longest(*piles) for mutant in round_ if mutant]
