"""What each of the courtyard's three steps does to each attachment of the one pass."""

from lib.pages.canvas import Canvas

STEPS = ["surfaces", "lamps", "exposure"]
# Each attachment, and its use by each step.
ROWS = [("0  light", "write", "add", "read"), ("1  albedo", "write", "read", ""), ("2  normal", "write", "read", ""),
        ("3  depth copy", "write", "read", ""), ("4  frame", "", "", "write"), ("depth", "test", "", "")]
LEFT, PITCH, TOP, HEIGHT = 106, 94, 62, 30


def draw() -> Canvas:
    bottom = TOP + HEIGHT * len(ROWS)
    canvas = Canvas(bottom + 52)
    right = LEFT + 3 * PITCH - 16
    canvas.line((LEFT, 32), (LEFT, 25), (right, 25), (right, 32), stroke="gray")
    canvas.text(((LEFT + right) / 2, 12), "one beginRendering and endRendering", size=12)
    for column, step in enumerate(STEPS):
        canvas.text((LEFT + column * PITCH + 39, 46), step, bold=True)
    for row, (name, *uses) in enumerate(ROWS):
        top = TOP + row * HEIGHT
        canvas.text((8, top + 12), name, anchor="start", size=12)
        for column, use in enumerate(uses):
            left = LEFT + column * PITCH
            color = "blue" if use == "read" else "green"
            canvas.rectangle((left, top), 78, 24, fill=f"{color}-pale" if use else None,
                             stroke=color if use else "grid", dashed=not use, radius=3)
            if use:
                canvas.text((left + 39, top + 12), use, size=12)
    for column in 1, 2:
        x = LEFT + column * PITCH - 8
        canvas.line((x, TOP - 4), (x, bottom + 4), stroke="orange", width=3)
        canvas.text((x, bottom + 16), "barrier", "orange", size=12)
    canvas.text((190, bottom + 38), "A step leaves the dashed ones alone.", "gray", size=12)
    return canvas
