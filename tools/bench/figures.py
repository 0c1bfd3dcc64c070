"""Prints a measurement, and holds it to its goal."""

import statistics


def report(name: str, samples: tuple[float, ...], unit: str = "s") -> float:
    median = statistics.median(samples)
    print(f"{name:<34}{median:6.2f} {unit}   ({min(samples):.2f} to {max(samples):.2f})")
    return median


def judge(name: str, value: float, goal: float, unit: str) -> bool:
    print(f"{name:<34}{value:6.2f} {unit}   goal {goal} {unit}: {'met' if value <= goal else 'MISSED'}")
    return value <= goal
