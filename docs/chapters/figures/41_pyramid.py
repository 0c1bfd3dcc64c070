"""One row of a depth buffer with an odd width, and the levels of its pyramid."""

from lib.pages.canvas import Canvas

DEPTHS = [8, 8, 7, 7, 7, 6, 0, 3, 3, 4, 5]
CELL, LEFT = 19, 66


def draw() -> Canvas:
    canvas = Canvas(232)
    row, size = DEPTHS, 16
    for level in range(-1, 4):
        y, width = 52 + 36 * level + 14, CELL << (level + 1)
        canvas.text((LEFT - 8, y + 12), "pixels" if level < 0 else f"level {level}", anchor="end")
        for index, depth in enumerate(row):
            padding = index * width >= len(DEPTHS) * CELL
            color = "gray" if padding else "blue" if depth == 0 else "green"
            canvas.rectangle((LEFT + index * width, y), width, 24, fill=None if padding else f"{color}-pale",
                             stroke=color, dashed=padding)
            canvas.text((LEFT + (index + 0.5) * width, y + 12), str(depth), color="gray" if padding else "ink")
        size //= 2
        row = [min(row[min(2 * index + side, len(row) - 1)] for side in (0, 1)) for index in range(size)]
    canvas.text((LEFT + 6.5 * CELL, 17), "a gap to the sky", color="blue")
    canvas.text((LEFT + 14 * CELL, 54), "padding", color="gray")
    canvas.text((190, 216), "Depth in tenths. Smaller is farther.", color="gray")
    return canvas
