"""Counts what became of mutants."""

from dataclasses import dataclass, fields

from dev.mutants.trial import Outcome

GOAL = 0.95
GOAL_OF_UNIT = 0.90


@dataclass
class Tally:
    caught: int = 0
    named: int = 0  # of the caught: the failure names the blank that was changed
    equivalent: int = 0
    wasteful: int = 0  # right, and passed with a note
    survived: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))

    @property
    def share(self) -> float:
        return self.caught / max(1, self.caught + self.survived)

    def __str__(self) -> str:
        count = self.caught + self.equivalent + self.wasteful + self.survived
        return (f"{count} mutants, {self.equivalent} equivalent, {self.wasteful} passed with a note, "
                f"{self.caught} of the other {self.caught + self.survived} caught ({self.share:.1%}), "
                f"{self.named} with their blank named")


def fate_of(outcome: Outcome, is_equivalent: bool) -> str:
    """A mutant that is right too has to pass. Where it does not, the tests or its reason are wrong."""
    if outcome.verdict == "failed":
        return "refused" if is_equivalent else "caught"
    if outcome.verdict == "passed" and (is_equivalent or outcome.message):
        return "equivalent" if is_equivalent else "wasteful"
    return "rejected" if outcome.verdict == "rejected" else "survived"
