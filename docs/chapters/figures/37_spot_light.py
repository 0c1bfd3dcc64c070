"""A spot light's two cones, and how its light fades with the angle and with the distance."""

import math
from collections.abc import Callable

from lib.pages.canvas import Canvas
from lib.pages.geometry import Plane

INNER, OUTER, RANGE = 20, 40, 4


def cone(degrees: float) -> float:
    here, inner, outer = (math.cos(math.radians(angle)) for angle in (degrees, INNER, OUTER))
    return min(max((here - outer) / (inner - outer), 0), 1) ** 2


def window(distance: float) -> float:
    return max(1 - (distance / RANGE) ** 4, 0)


def plot(canvas: Canvas, left: float, name: str, curve: Callable[[float], float], end: float,
         marks: dict[float, str]) -> None:
    place = Plane((left, 320), 145 / end, 80)
    canvas.line(place(0, 1.1), place(0, 0), place(end, 0))
    canvas.line(*(place(end * step / 100, curve(end * step / 100)) for step in range(101)), stroke="orange", width=2.2)
    canvas.text((left + 72, 218), name, bold=True)
    for height in 0, 1:
        canvas.text((left - 10, place(0, height)[1]), str(height), size=12)
    for at, label in marks.items():
        canvas.line(place(at, 0), place(at, -0.06))
        canvas.text((place(at, 0)[0], 337), label, size=12)


def draw() -> Canvas:
    canvas = Canvas(352)
    light = (190, 30)

    def toward(degrees: float, length: float = 145) -> tuple[float, float]:
        angle = math.radians(degrees)
        return light[0] + length * math.sin(angle), light[1] + length * math.cos(angle)

    canvas.polygon(light, *(toward(angle) for angle in range(-INNER, INNER + 1)), fill="orange", stroke="orange",
                   opacity=0.25)
    canvas.line(light, *(toward(angle) for angle in range(-OUTER, OUTER + 1)), light, dashed=True)
    canvas.arrow(light, toward(0, 85))
    canvas.dot(light, "orange", 5)
    canvas.text((190, 13), "spot light")
    canvas.text((190, 133), "inner cone", size=12)
    canvas.text((190, 149), f"{INNER}°", size=12)
    canvas.text((258, 92), f"outer cone, {OUTER}°", anchor="start", size=12)
    canvas.text((190, 189), f"range, {RANGE}", size=12)
    plot(canvas, 28, "cone, by angle", cone, 50, {0: "0°", INNER: f"{INNER}°", OUTER: f"{OUTER}°"})
    plot(canvas, 222, "window, by distance", window, 5, {0: "0", 2: "2", RANGE: str(RANGE)})
    return canvas
