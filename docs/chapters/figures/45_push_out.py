"""A circle that overlaps an obstacle moves along the line between the centers, until the two only touch."""

import math

from lib.pages.canvas import Canvas, Point

SCALE = 0.1


def place(x: float, z: float) -> Point:
    return 130 + SCALE * x, 145 - SCALE * z


def draw() -> Canvas:
    canvas = Canvas(220)
    factor = (600 + 450) / math.hypot(300, 400)
    before, after = place(300, 400), place(300 * factor, 400 * factor)
    canvas.circle(place(0, 0), 600 * SCALE, fill="gray-pale", stroke="gray")
    canvas.circle(before, 450 * SCALE, stroke="red", dashed=True)
    canvas.circle(after, 450 * SCALE, stroke="green", width=2)
    canvas.line(place(0, 0), before, stroke="gray")
    canvas.arrow(before, after, stroke="green")
    for point, color in (place(0, 0), "ink"), (before, "red"), (after, "green"):
        canvas.dot(point, color)
    canvas.text(place(-50, -200), "stone at (0, 0)\nradius 600", size=12)
    canvas.text((246, 46), f"pushed out to\n({300 * factor:.0f}, {400 * factor:.0f})", "green", anchor="start")
    canvas.text((212, 128), "player at (300, 400)\nradius 450", "red", anchor="start")
    return canvas
