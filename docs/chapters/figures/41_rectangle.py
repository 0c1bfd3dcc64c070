"""A box's rectangle on the screen, and the texels of the pyramid's level that it touches."""

from lib.pages.canvas import Canvas
from lib.pages.geometry import Plane

FIRST, LAST = (37, 20), (50, 29)
SCALE = 4


def draw() -> Canvas:
    canvas = Canvas(250)
    place = Plane((40, 28), SCALE, -SCALE)
    shift = max(LAST[0] - FIRST[0], LAST[1] - FIRST[1]).bit_length()
    side = 1 << shift
    for column in range(5):
        canvas.text(place(column * side, -3.5), str(column * side), color="gray", size=12)
        for row in range(3):
            touched = FIRST[0] >> shift <= column <= LAST[0] >> shift and FIRST[1] >> shift <= row <= LAST[1] >> shift
            canvas.rectangle(place(column * side, row * side), side * SCALE, side * SCALE,
                             fill="green-pale" if touched else None, stroke="grid")
    for row in range(3):
        canvas.text(place(-2, row * side), str(row * side), color="gray", size=12, anchor="end")
    (left, top), (right, bottom) = FIRST, (LAST[0] + 1, LAST[1] + 1)
    front = [(left, top + 3), (right - 4, top + 3), (right - 4, bottom), (left, bottom)]
    back = [(x + 4, y - 3) for x, y in front]
    for face in back, front:
        canvas.polygon(*(place(*corner) for corner in face), stroke="blue")
    for near, far in zip(front, back):
        canvas.line(place(*near), place(*far), stroke="blue")
    canvas.rectangle(place(left, top), (right - left) * SCALE, (bottom - top) * SCALE, stroke="orange", width=2)
    canvas.text(place(44, 8), "the box's nearest depth: 0.004", color="blue", halo=True)
    canvas.arrow(place(44, 11), place(44, 19), stroke="blue", width=1.1)
    for column, depth in (2, "0.010"), (3, "0.008"):
        canvas.text(place((column + 0.5) * side, 35.5), depth, color="green")
    canvas.text((200, 236), f"Level {shift - 1}: each texel covers {side} × {side} pixels")
    return canvas
