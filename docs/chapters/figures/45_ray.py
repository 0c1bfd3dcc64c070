"""The right triangle that gives the point at which a ray enters a sphere."""

import math

from lib.pages.canvas import Canvas

RADIUS = 85
ASIDE = 51


def draw() -> Canvas:
    canvas = Canvas(244)
    origin, center, nearest = (24.0, 150.0), (262.0, 150.0 - ASIDE), (262.0, 150.0)
    entry = (nearest[0] - math.sqrt(RADIUS**2 - ASIDE**2), nearest[1])
    canvas.circle(center, RADIUS, fill="blue-pale", stroke="blue")
    canvas.arrow(origin, (372, 150), stroke="gray")
    canvas.line(center, entry, stroke="blue", width=2)
    canvas.line(center, nearest, stroke="green", width=2)
    canvas.line(entry, nearest, stroke="orange", width=3)
    canvas.rectangle((nearest[0] - 8, nearest[1] - 8), 8, 8, stroke="gray")
    for point in origin, center, entry:
        canvas.dot(point)
    canvas.text((origin[0] + 6, 134), "origin")
    canvas.text((center[0], center[1] - 14), "center")
    canvas.text((222, 114), "radius", "blue", anchor="end")
    canvas.text((268, 124), "aside", "green", anchor="start")
    canvas.text((247, 163), "half chord", "orange", size=12)
    for end, y, name in (entry[0], 196, "distance to the hit"), (nearest[0], 228, "along"):
        canvas.line((end, 174), (end, y), stroke="grid", dashed=True)
        canvas.arrow((origin[0], y), (end, y), both=True)
        canvas.text(((origin[0] + end) / 2, y - 11), name)
    return canvas
