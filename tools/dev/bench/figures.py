"""Takes a measurement, prints it, and holds it to its goal."""

import os
import resource
import statistics
import tempfile

from lib.scripting.project import ToolError


def report(name: str, samples: tuple[float, ...], unit: str = "s") -> float:
    median = statistics.median(samples)
    print(f"{name:<34}{median:6.2f} {unit}   ({min(samples):.2f} to {max(samples):.2f})")
    return median


def judge(name: str, value: float, goal: float, unit: str, at_least: bool = False) -> bool:
    met = value >= goal if at_least else value <= goal
    print(f"{name:<34}{value:6.2f} {unit}   goal {goal} {unit}: {'met' if met else 'MISSED'}")
    return met


def run_measured(words: list[str], environment: dict[str, str]) -> tuple[str, resource.struct_rusage]:
    """What a program printed, and what it used."""
    with tempfile.TemporaryFile("w+") as log:
        streams = [(os.POSIX_SPAWN_DUP2, log.fileno(), stream) for stream in (1, 2)]
        _, status, usage = os.wait4(os.posix_spawn(words[0], words, environment, file_actions=streams), 0)
        log.seek(0)
        if status != 0:
            raise ToolError(f"{' '.join(words)} failed:\n{log.read()}")
        return log.read(), usage
