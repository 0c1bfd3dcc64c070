"""The three bindings of the blocks' shaders, and where each one's mapping leads."""

from lib.pages.canvas import Canvas, Point


def box(canvas: Canvas, center: Point, across: float, words: str, color: str = "gray") -> None:
    canvas.rectangle((center[0] - across / 2, center[1] - 13), across, 26, fill=f"{color}-pale", stroke=color)
    canvas.text(center, words, size=12)


def draw() -> Canvas:
    canvas = Canvas(272)
    view, picture, sampler = 66, 200, 322
    for x, number, name, color in ((view, 0, "view", "blue"), (picture, 2, "picture", "green"),
                                   (sampler, 1, "sampler", "purple")):
        box(canvas, (x, 46), 100, f"set {number}: {name}", color)
    canvas.text((12, 16), "The shaders' bindings", anchor="start", bold=True)

    canvas.rectangle((12, 96), 244, 46, stroke="gray", radius=4)
    canvas.text((133, 84), "push data", bold=True)
    box(canvas, (view, 119), 80, "view = 1", "blue")
    box(canvas, (picture, 119), 90, "picture = 2", "green")
    canvas.arrow((view, 59), (view, 105), stroke="blue")
    canvas.arrow((picture, 59), (picture, 105), stroke="green")

    for index in range(2):
        box(canvas, (27 + 26 * index, 212), 26, str(index), "blue")
    for index in range(5):
        box(canvas, (83 + 34 * index, 212), 34, str(index), "green")
    box(canvas, (245, 212), 18, "…", "green")
    canvas.arrow((view, 132), (27 + 26, 198), stroke="blue")
    canvas.arrow((picture, 132), (83 + 34 * 2, 198), stroke="green")
    canvas.text((40, 236), "buffers", size=12, color="blue")
    canvas.text((160, 236), "images", size=12, color="green")
    canvas.text((133, 257), "resource heap", bold=True)

    box(canvas, (sampler, 212), 30, "0", "purple")
    canvas.arrow((sampler, 59), (sampler, 198), stroke="purple")
    canvas.text((sampler - 5, 160), "constant\noffset", size=12, anchor="end")
    canvas.text((sampler, 257), "sampler heap", bold=True)
    return canvas
