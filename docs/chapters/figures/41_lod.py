"""The outlines of a fir's four levels of detail, each over the finest one."""

from lib.pages.canvas import Canvas, Point

# The tiers and the sides of each level, as in plants.cpp.
LEVELS = [(7, 16), (7, 9), (3, 6), (1, 4)]
COLORS = ["red", "orange", "green", "blue"]
SCALE = 15


def outline(tiers: int) -> list[Point]:
    points = [(0.0, 1.9)]
    for tier in range(tiers):
        up = tier / tiers
        if tier:
            points.append((1.2 * (1 - up), 1.7 + 8.5 * up))
        points.append(((1.9 if tiers == 1 else 2.2) * (1 - up), 1.4 + 8.5 * up))
    return [*points, (0, 10.2)]


def silhouette(tiers: int, middle: float) -> list[Point]:
    half = outline(tiers)
    return [(middle + SCALE * x, 182 - SCALE * y) for x, y in half + [(-x, y) for x, y in reversed(half)]]


def draw() -> Canvas:
    canvas = Canvas(232)
    for level, ((tiers, sides), color) in enumerate(zip(LEVELS, COLORS)):
        middle = 52 + 92 * level
        canvas.text((middle, 15), f"level {level}", color=color, bold=True)
        canvas.rectangle((middle - 4, 152), 8, 30, fill="gray-pale", stroke="gray")
        canvas.polygon(*silhouette(tiers, middle), fill=f"{color}-pale", stroke=color)
        if tiers != LEVELS[0][0]:
            canvas.polygon(*silhouette(LEVELS[0][0], middle), stroke="gray", width=0.7)
        triangles = sides * (4 * tiers - 2) + 2 * max(sides // 2, 3)
        canvas.text((middle, 198), f"{sides} sides\n{triangles} triangles")
    return canvas
