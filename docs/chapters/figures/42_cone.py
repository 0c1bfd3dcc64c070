"""A curved meshlet from the side, its normal cone, and the region from which only its back can be seen."""

import math

from lib.pages.canvas import Canvas
from lib.pages.geometry import arc, between, polar, steps

SPREAD = 25


def draw() -> Canvas:
    canvas = Canvas(300)
    middle = (128, 190)
    corners = [polar(middle, 92, 90 + degrees) for degrees in steps(-1.25 * SPREAD, 1.25 * SPREAD, 5)]
    # The outermost triangles' planes cross here.
    apex = (middle[0], middle[1] - 92 * math.cos(math.radians(SPREAD / 4)) / math.cos(math.radians(SPREAD)))
    left, right = polar(apex, 132, 180 + SPREAD), polar(apex, 262, -SPREAD)
    canvas.polygon(*corners, left, (left[0], 290), (right[0], 290), right, fill="blue-pale", stroke=None)
    canvas.line(left, apex, right, stroke="blue", dashed=True)
    canvas.line(*corners, width=3)
    for start, end, degrees in zip(corners, corners[1:], steps(-SPREAD, SPREAD, 4)):
        canvas.arrow(between(start, end), polar(between(start, end), 44, 90 + degrees), stroke="green")
    canvas.text((128, 34), "a meshlet's normals", "green")

    tip = (300, 112)
    canvas.polygon(tip, *arc(tip, 70, 90 - SPREAD, 90 + SPREAD), fill="green-pale", stroke="green")
    canvas.arrow(tip, polar(tip, 84, 90))
    canvas.line(*arc(tip, 42, 90 - SPREAD, 90))
    canvas.text(polar(tip, 53, 90 - SPREAD / 2), "α")
    canvas.text((300, 17), "axis")
    canvas.text((300, 126), "their cone", "green")

    canvas.line(apex, polar(apex, 110, -90), stroke="gray", dashed=True)
    canvas.line(*arc(apex, 76, -90, -SPREAD), stroke="blue")
    canvas.text(polar(apex, 100, -55), "90° − α", "blue")
    canvas.text((186, 246), "An eye in this region sees only back faces,\nso the meshlet can be culled.")
    return canvas
