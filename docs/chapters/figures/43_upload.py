"""The way of a texture's pixels through a staging buffer, and by a host copy."""

from lib.pages.canvas import Canvas


def box(canvas: Canvas, left: float, top: float, words: str) -> None:
    canvas.rectangle((left, top), 70, 44, fill="gray-pale", stroke="gray", radius=4)
    canvas.text((left + 35, top + 15), words, size=12)


def step(canvas: Canvas, start: float, end: float, y: float, who: str, how: str, color: str) -> None:
    canvas.arrow((start, y), (end, y), stroke=color, width=2)
    canvas.text(((start + end) / 2, y - 13), who, color, size=12, bold=True)
    canvas.text(((start + end) / 2, y + 15), how, color, size=12)


def draw() -> Canvas:
    canvas = Canvas(214)
    for top, title in (32, "With a staging buffer"), (158, "With host image copy"):
        canvas.text((6, top - 16), title, bold=True, anchor="start")
        box(canvas, 6, top, "rows of\npixels")
        box(canvas, 304, top, "optimal\nimage")
    box(canvas, 155, 32, "staging\nbuffer")
    step(canvas, 78, 153, 54, "CPU", "copies", "blue")
    step(canvas, 227, 302, 54, "GPU", "rearranges", "green")
    canvas.text((374, 94), "a command buffer, two barriers,\na submission and a wait", "orange", size=12, anchor="end")
    step(canvas, 78, 302, 180, "CPU", "copies and rearranges", "blue")
    return canvas
