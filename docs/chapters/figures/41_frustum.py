"""A view frustum from above, with spheres that the test against each plane keeps or culls."""

import math

from lib.pages.canvas import Canvas
from lib.pages.geometry import Plane

NEAR, FAR = 2, 10
DIAGONAL = math.sqrt(0.5)
# The normals point inward. Each plane is a * x + b * y + d, where y is the distance ahead of the eye.
PLANES = [(DIAGONAL, DIAGONAL, 0), (-DIAGONAL, DIAGONAL, 0), (0, 1, -NEAR), (0, -1, FAR)]


def draw() -> Canvas:
    canvas = Canvas(250)
    place = Plane((200, 218), 13, 13)
    canvas.line(place(-NEAR, NEAR), place(0, 0), place(NEAR, NEAR), stroke="grid", dashed=True)
    canvas.polygon(place(-NEAR, NEAR), place(NEAR, NEAR), place(FAR, FAR), place(-FAR, FAR), fill="blue-pale",
                   stroke="blue")
    canvas.line(place(-FAR, FAR), place(-14.5, 14.5), stroke="blue", dashed=True)
    canvas.line(place(-FAR, FAR), place(-14.5, FAR), stroke="blue", dashed=True)
    for x, y, radius in (1, 7, 1.3), (-5.2, 4.6, 1.3), (9, 3.5, 1.5), (-12.9, 11.2, 1.6), (4, 12.6, 1.3):
        kept = all(a * x + b * y + d >= -radius for a, b, d in PLANES)
        color = "green" if kept else "gray"
        canvas.circle(place(x, y), 13 * radius, fill=f"{color}-pale", stroke=color, opacity=0.8)
        canvas.dot(place(x, y), color, 2)
    foot = (9 + 3.5) / 2
    canvas.arrow(place(foot, foot), place(9, 3.5), stroke="orange", width=1.3)
    canvas.text((308, 146), "distance", color="orange", anchor="start")
    canvas.text(place(9, 1.1), "outside: culled", color="gray")
    canvas.text(place(4, 14.8), "too far: culled", color="gray")
    canvas.text(place(1, 4.9), "inside: kept", color="green")
    canvas.text(place(-7.6, 2.3), "partly inside: kept", color="green")
    canvas.text((46, 28), "outside, but kept:\nit touches both planes", color="green", anchor="start")
    canvas.dot(place(0, 0))
    canvas.text(place(0, -1.1), "eye")
    return canvas
