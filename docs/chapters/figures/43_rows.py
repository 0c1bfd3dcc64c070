"""A rectangle of 3x2 pixels within a picture that is 8 wide, and where its rows lie in memory."""

from lib.pages.canvas import Canvas

ACROSS, DOWN, CELL, LEFT, TOP = 8, 4, 32, 62, 44
X, Y, WIDTH, HEIGHT = 2, 1, 3, 2


def draw() -> Canvas:
    canvas = Canvas(TOP + DOWN * CELL + 48)
    for y in range(DOWN):
        for x in range(ACROSS):
            inside = X <= x < X + WIDTH and Y <= y < Y + HEIGHT
            corner = LEFT + x * CELL, TOP + y * CELL
            canvas.rectangle(corner, CELL, CELL, fill="blue-pale" if inside else None, stroke="grid")
            canvas.text((corner[0] + CELL / 2, corner[1] + CELL / 2), str(y * ACROSS + x),
                        "ink" if inside else "gray", size=12, bold=(x, y) == (X, Y))
    canvas.rectangle((LEFT + X * CELL, TOP + Y * CELL), WIDTH * CELL, HEIGHT * CELL, stroke="blue", width=2)
    canvas.arrow((LEFT, TOP - 12), (LEFT + ACROSS * CELL, TOP - 12), both=True)
    canvas.text((190, TOP - 28), f"memoryRowLength = {ACROSS}", code=True, size=12)
    below = TOP + DOWN * CELL + 12
    canvas.arrow((LEFT + X * CELL, below), (LEFT + (X + WIDTH) * CELL, below), stroke="blue", both=True)
    canvas.text((LEFT + (X + WIDTH / 2) * CELL, below + 18), f"imageExtent.width = {WIDTH}", "blue", code=True, size=12)
    return canvas
